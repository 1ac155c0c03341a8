/** The values that samples may take, on the way into the engine and out of it. */
import type { SampleFormat } from "../../contract/audio.ts";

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

/** Fills `rounded` with the format's nearest values to those from `start` on. False if one is not finite. */
export function roundSamples(
  samples: Float64Array,
  start: number,
  { kind, bits, validBits }: SampleFormat,
  rounded: Float64Array,
): boolean {
  const scale = 2 ** (validBits - 1);
  const isInteger = kind === "int";
  for (let i = 0; i < rounded.length; i++) {
    const value = samples[start + i];
    if (!Number.isFinite(value)) return false;
    if (isInteger) {
      // Math.round is slower, and gives -0, which an integer file does not hold.
      const whole = Math.floor(value * scale + 0.5);
      rounded[i] = (whole >= scale ? scale - 1 : whole < -scale ? -scale : whole) / scale;
    } else rounded[i] = bits === 32 ? Math.fround(value) : value;
  }
  return true;
}

/** Frees arrays now, where the runtime can. The collector lets tens of megabytes pile up in each thread first. */
export function release(channels: ArrayBufferView[]): void {
  for (const { buffer } of channels) {
    if (buffer.byteLength > 0) (buffer as { transfer?(length: number): unknown }).transfer?.(0);
  }
}
