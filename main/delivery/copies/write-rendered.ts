/** Writes the copies that are finished, or have another rate, other bits or a lossy format. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { FinishPlan } from "../../../shared/contract/finish.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import { describeCopy, describePlan } from "../../../shared/engine/finish/describe.ts";
import { NEWEST_REVISIONS } from "../../../shared/engine/finish/revisions.ts";
import { openRendition } from "../../../shared/rendition/rendition.ts";
import { renderFinish } from "../../workers/finish/render.ts";
import { checkUnchanged } from "../dossier.ts";
import { audioName, type Copy } from "./copies.ts";
import type { ToldPart, Work, WrittenFile } from "./work.ts";
import { writeFile } from "./write-file.ts";

/** Rendering a side takes about as long as this many passes of writing it. */
export const RENDERING_PASSES = 4;

function plainPlan(tracks: Span[]): FinishPlan {
  const pieces = tracks.map(({ start, end }) => ({ start, end, fadeIn: 0, fadeOut: 0 }));
  return { revision: NEWEST_REVISIONS.output, steps: [], pieces };
}

/** `copies` share a rendering. A part that the trim leaves empty gets no file. */
export async function writeRenderedCopies(
  work: Work,
  copies: Copy[],
  parts: ToldPart[],
): Promise<WrittenFile[]> {
  const { library, dossier, master, folder, signal } = work;
  const [{ hasFinish, rate }] = copies;
  const plan = hasFinish && work.planned ? work.planned.plan : plainPlan(dossier.tracks);
  let told = 0;
  function onProgress(share: number): void {
    work.advance((share - told) * RENDERING_PASSES * master.info.frames);
    told = share;
  }
  const restored = openRendition(dossier.rendition, master);
  const rendered = await renderFinish(restored, plan, rate, {
    pool: library.workers("requests"),
    folder,
    onProgress,
    signal,
  });
  try {
    onProgress(1);
    const files: WrittenFile[] = [];
    for (const copy of copies) {
      for (const part of parts) {
        checkUnchanged(library, dossier);
        const pieces = part.tracks.map((track) => dossier.tracks.findIndex(({ id }) => id === track.id));
        const made = rendered.copy({ pieces, bits: copy.bits, lossy: copy.format === "mp3" });
        const { audio, timeline, gainsDb, loudness, warnings } = made;
        const tracks = part.tracks.filter((_, i) => spanLength(timeline.placed[i].at) > 0);
        if (tracks.length === 0) {
          work.advance(2 * spanLength(part));
          continue;
        }
        const finish = hasFinish ? describePlan(plan, master.info, pieces) : [];
        const processing = {
          finish,
          output: describeCopy(plan, master.info, made),
          gainsDb,
          loudness,
          warnings,
        };
        const file = {
          part,
          copy,
          name: audioName(part.stem, copy),
          tracks,
          info: audio.info,
          timeline,
          processing,
        };
        files.push(await writeFile(work, file, (start, frames) => audio.read(start, frames)));
        for (const warning of warnings) work.warn(`${file.name}: ${warning}`);
      }
    }
    return files;
  } finally {
    await rendered.close();
  }
}
