/** Spectrograms of a library's recordings. Those of whole sides gather from all over the master, and so are kept. */
import { join } from "node:path";
import {
  framesPerColumn,
  SPECTROGRAM_COLUMNS,
  type SpectrogramChoice,
  type TakeName,
} from "../../shared/contract/api/audio.ts";
import { RunoutError } from "../../shared/errors.ts";
import { renditionOf, withAudio } from "../library/audio.ts";
import type { Library } from "../library/library.ts";
import { getRecording } from "../library/catalogue/recordings.ts";
import { readCacheFile, writeCacheFile } from "./cache-file.ts";
import { folderOf, pyramidsOf, type Subject } from "./library-peaks.ts";
import { spectrogramTile } from "./spectrogram.ts";
import { pageAt } from "../../shared/rendition/pages/page.ts";

/** From here up, a half-hour side at 96 kHz has about 45 tiles of each take. */
const FIRST_KEPT_LEVEL = 15;

/** The standard tiles have none. */
function suffixOf({ scale, lowHz, highHz, windowMs }: SpectrogramChoice): string {
  const parts = [scale, lowHz, highHz, windowMs];
  return parts.every((part) => part === undefined) ? "" : `-${parts.join("_")}`;
}

export async function spectrogramOf(
  library: Library,
  {
    take,
    level,
    index,
    scale,
    lowHz,
    highHz,
    windowMs,
    ...subject
  }: Subject & SpectrogramChoice & { take: TakeName; level: number; index: number },
): Promise<Uint8Array<ArrayBuffer>> {
  if ((lowHz ?? 0) >= (highHz ?? Infinity))
    throw new RunoutError("usage", `lowHz (${lowHz}) must be below highHz (${highHz}).`);
  const choice = { scale, lowHz, highHz, windowMs };
  const { id } = subject;
  const restorationId = subject.restorationId ?? getRecording(library, id).restorationId ?? undefined;
  let isProvisional = false;
  async function sharpness() {
    const { original, restored, progress } = await pyramidsOf(library, { id, restorationId });
    isProvisional = progress < 1;
    return (take === "restored" ? restored : original)[original.length - 1];
  }
  return withAudio(library, { recordingId: id, restorationId, signal: take }, async (audio) => {
    if (level < FIRST_KEPT_LEVEL) return spectrogramTile(audio, level, index, sharpness, choice);
    const { sha256 } = getRecording(library, id);
    const frames = SPECTROGRAM_COLUMNS * framesPerColumn(level);
    const span = { start: index * frames, end: (index + 1) * frames };
    const reach = Math.ceil(((windowMs ?? 0) / 1000) * audio.info.sampleRate);
    const pages = [pageAt(Math.max(0, span.start - reach)), pageAt(span.end - 1 + reach)] as const;
    // Named by the samples, so that an edit costs only the tile that it lies in.
    const stampNow = (): string => {
      const rendition = take === "original" ? undefined : renditionOf(library, id, restorationId);
      return JSON.stringify([sha256, rendition?.digestsIn(...pages)]);
    };
    const path = join(folderOf(library), `${sha256}.${take}-${level}-${index}${suffixOf(choice)}.tile`);
    const stamp = stampNow();
    const kept = await readCacheFile(path, stamp);
    if (kept) return new Uint8Array(kept);
    const tile = await spectrogramTile(audio, level, index, sharpness, choice);
    const isWorthKeeping =
      !isProvisional && span.start < audio.info.frames && library.isOpen && stamp === stampNow();
    if (isWorthKeeping) await writeCacheFile(path, stamp, [tile]);
    return tile;
  });
}
