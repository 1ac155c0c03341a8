/** The cue sheet of one copy. */
import { formatCueSheet } from "../../../shared/formats/write-cue-sheet.ts";
import type { AudioFile } from "../copies/work.ts";
import type { Dossier } from "../dossier.ts";
import { describeKind, SOFTWARE, UNAPPROVED } from "./wording.ts";

export function cueSheet({ recording }: Dossier, files: AudioFile[]): string {
  const [{ copy, info }] = files;
  // Players want tracks numbered without gaps, whichever are left out.
  let number = 0;
  return formatCueSheet({
    title: recording.album || recording.title,
    artist: recording.artist,
    sampleRate: info.sampleRate,
    remark: `${describeKind(copy)} of ${recording.fileName}, made with ${SOFTWARE}`,
    files: files.map(({ name, part, tracks, timeline }) => ({
      name,
      tracks: tracks.map((track) => ({
        number: ++number,
        title: track.title || (part.tracks.length === 1 && part.title) || `Track ${track.number}`,
        artist: track.artist || recording.artist,
        start: timeline.frameOf(track.start),
        remark: track.status === "approved" ? undefined : UNAPPROVED,
      })),
    })),
  });
}
