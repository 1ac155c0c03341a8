/** Spectrograms of a library's recordings. Those of whole sides gather from all over the master, and so are kept. */
import { join } from "node:path";
import { framesPerColumn, SPECTROGRAM_COLUMNS, type TakeName } from "../../shared/contract/api/audio.ts";
import { renditionOf, withAudio } from "../library/audio.ts";
import type { Library } from "../library/library.ts";
import { getRecording } from "../library/catalogue/recordings.ts";
import { readCacheFile, writeCacheFile } from "./cache-file.ts";
import { folderOf, pyramidsOf, type Subject } from "./library-peaks.ts";
import { spectrogramTile } from "./spectrogram.ts";
import { pageAt } from "../../shared/rendition/pages/page.ts";

/** From here up, a half-hour side at 96 kHz has about 45 tiles of each take. */
const FIRST_KEPT_LEVEL = 15;

export async function spectrogramOf(
  library: Library,
  { take, level, index, ...subject }: Subject & { take: TakeName; level: number; index: number },
): Promise<Uint8Array<ArrayBuffer>> {
  const { id } = subject;
  const restorationId = subject.restorationId ?? getRecording(library, id).restorationId ?? undefined;
  let isFinal = false;
  async function sharpness() {
    const { original, restored, progress } = await pyramidsOf(library, { id, restorationId });
    isFinal = progress === 1;
    return (take === "restored" ? restored : original)[original.length - 1];
  }
  return withAudio(library, { recordingId: id, restorationId, signal: take }, async (audio) => {
    if (level < FIRST_KEPT_LEVEL) return spectrogramTile(audio, level, index, sharpness);
    const { sha256 } = getRecording(library, id);
    const frames = SPECTROGRAM_COLUMNS * framesPerColumn(level);
    const span = { start: index * frames, end: (index + 1) * frames };
    // Named by the samples, so that an edit costs only the tile that it lies in.
    const stampNow = (): string => {
      const rendition = take === "original" ? undefined : renditionOf(library, id, restorationId);
      return JSON.stringify([sha256, rendition?.digestsIn(pageAt(span.start), pageAt(span.end - 1))]);
    };
    const path = join(folderOf(library), `${sha256}.${take}-${level}-${index}.tile`);
    const stamp = stampNow();
    const kept = await readCacheFile(path, stamp);
    if (kept) return new Uint8Array(kept);
    const tile = await spectrogramTile(audio, level, index, sharpness);
    const isWorthKeeping =
      isFinal && span.start < audio.info.frames && library.isOpen && stamp === stampNow();
    if (isWorthKeeping) await writeCacheFile(path, stamp, [tile]);
    return tile;
  });
}
