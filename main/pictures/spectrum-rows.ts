/** What both kinds of spectrogram share: reading past the ends, the window, and from bins to rows of bytes. */
import {
  SPECTROGRAM_FLOOR_DB as FLOOR_DB,
  SPECTROGRAM_ROWS as ROWS,
} from "../../shared/contract/api/audio.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { type FrequencyAxis, frequencyOn } from "../../shared/contract/frequency-axis.ts";
import { binPower } from "../../shared/engine/dsp/fft.ts";

export async function readPadded(
  source: AudioSource,
  start: number,
  frames: number,
): Promise<Float64Array[]> {
  const first = Math.min(source.info.frames, Math.max(0, start));
  const channels = await source.read(first, Math.max(0, start + frames - first));
  return channels.map((samples) => {
    const padded = new Float64Array(frames);
    if (samples.length > 0) padded.set(samples, first - start);
    return padded;
  });
}

export const hannWindow = (width: number): Float64Array =>
  Float64Array.from({ length: width }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / width) ** 2);

/** The bin at which each row starts, from the lowest, and then the one at which the last ends. */
export function rowEdges(axis: FrequencyAxis, size: number, sampleRate: number): Int32Array {
  return Int32Array.from({ length: ROWS + 1 }, (_, row) =>
    Math.round((frequencyOn(axis, row / ROWS) * size) / sampleRate),
  );
}

/** Raises each row's power to that of its strongest bin. */
export function raiseRows(powers: Float64Array, spectrum: Float64Array, edges: Int32Array): void {
  for (let row = 0; row < ROWS; row++) {
    const end = Math.max(edges[row] + 1, edges[row + 1]);
    for (let k = edges[row]; k < end; k++) powers[row] = Math.max(powers[row], binPower(spectrum, k));
  }
}

/** A sine at full scale, under a Hann window this wide, gives 255. */
export function levelOf(power: number, width: number): number {
  return 255 * (1 - (10 * Math.log10(power / (width / 4) ** 2)) / FLOOR_DB);
}
