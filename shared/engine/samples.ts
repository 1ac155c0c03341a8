/** The values that samples may take, on the way into the engine and out of it. */
import type { SampleFormat } from "../contract/audio.ts";

/** Some tools store floats at integer scale. Anything beyond that is not sound. */
const LARGEST_SAMPLE = 2 ** 32;

/** The same array, or a copy with zeros for NaN, infinities and absurd values. */
export function finiteSamples(samples: Float64Array): Float64Array {
  for (let i = 0; i < samples.length; i++) {
    if (!(Math.abs(samples[i]) <= LARGEST_SAMPLE)) {
      return samples.map((value) => (Math.abs(value) <= LARGEST_SAMPLE ? value : 0));
    }
  }
  return samples;
}

/** The step between sample values. Floats count as 24 bits, the most that a converter delivers. */
export function quantumOf(format: SampleFormat): number {
  return 2 ** (1 - (format.kind === "int" ? format.validBits : 24));
}

/** Rounds to the nearest value that the format holds. */
export function rounderFor(format: SampleFormat): (value: number) => number {
  if (format.kind === "float") return format.bits === 32 ? Math.fround : (value) => value;
  const scale = 2 ** (format.validBits - 1);
  // Adding zero turns -0 into the 0 that an integer file holds.
  return (value) => Math.max(-scale, Math.min(scale - 1, Math.round(value * scale))) / scale + 0;
}

/** Frees arrays now, where the runtime can. The collector lets tens of megabytes pile up in each thread first. */
export function release(channels: Float64Array[]): void {
  for (const { buffer } of channels) {
    if (buffer.byteLength > 0) (buffer as { transfer?(length: number): unknown }).transfer?.(0);
  }
}
