/** Tiles of peaks, laid out as the API's contract says. */
import { framesPerBin, PEAK_TILE_BINS, PEAK_VALUES } from "../../shared/contract/api/audio.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { measurePeaks, type Pyramid } from "../../shared/engine/dsp/peak-pyramid.ts";
import { openRendition, type Patched } from "../../shared/rendition/rendition.ts";

function interleave(original: Float32Array[], restored: Float32Array[]): Float32Array<ArrayBuffer> {
  const tile = new Float32Array(original.length * PEAK_TILE_BINS * PEAK_VALUES);
  original.forEach((peaks, channel) => {
    for (let from = 0, at = channel * PEAK_TILE_BINS * PEAK_VALUES; from < peaks.length; from += 2) {
      tile[at++] = peaks[from];
      tile[at++] = peaks[from + 1];
      tile[at++] = restored[channel][from];
      tile[at++] = restored[channel][from + 1];
    }
  });
  return tile;
}

export function tileOfPyramids(
  original: Pyramid[],
  restored: Pyramid[],
  level: number,
  index: number,
): Float32Array<ArrayBuffer> {
  const read = (pyramid: Pyramid): Float32Array =>
    pyramid.read(level, index * PEAK_TILE_BINS, PEAK_TILE_BINS);
  return interleave(original.map(read), restored.map(read));
}

export async function tileOfSamples(
  master: AudioSource,
  rendition: Patched,
  level: number,
  index: number,
): Promise<Float32Array<ArrayBuffer>> {
  const frames = PEAK_TILE_BINS * framesPerBin(level);
  const start = index * frames;
  const channels = await master.read(start, frames);
  const measure = (): Float32Array[] => channels.map((samples) => measurePeaks(samples, framesPerBin(level)));
  const original = measure();
  // Reading the rendition patches these very arrays, and spares reading the master twice.
  await openRendition(rendition, { info: master.info, read: async () => channels }).read(start, frames);
  return interleave(original, measure());
}
