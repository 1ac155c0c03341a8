/** Plays on from where audio stops. */
import type { Random } from "../../dsp/random.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { fitBurg } from "./burg.ts";

/** Together, a likely course of the audio. */
export interface Continuation {
  /** What the past foretells: its partials ring on, and die away as their phases grow uncertain. */
  expected: Float64Array;
  /** The model's answer to random innovations. It has the past's partials and noise, and grows as the other dies. */
  chance: Float64Array;
}

/** The next `length` samples after `past`, from a model of `order`. */
export function continuation(
  past: Float64Array,
  length: number,
  order: number,
  random: Random,
): Continuation {
  if (length === 0) return { expected: new Float64Array(0), chance: new Float64Array(0) };
  const mean = past.reduce((sum, sample) => sum + sample, 0) / past.length;
  const centred = past.map((sample) => sample - mean);
  const { filter, variance } = fitBurg(centred, order);
  const taps = filter.length - 1;
  return withKernels((kernels) => {
    const weights = scratch(Float64Array, filter.subarray(1)).reverse();
    function play(state: Float64Array, innovation: () => number): Float64Array {
      const x = scratch(Float64Array, taps + length);
      x.set(state);
      for (let t = 0; t < length; t++)
        x[taps + t] = innovation() - kernels.dot(weights.byteOffset, x.byteOffset + 8 * t, taps);
      return x.slice(taps);
    }
    const deviation = Math.sqrt(variance);
    return {
      expected: play(centred.subarray(past.length - taps), () => 0).map((sample) => sample + mean),
      chance: play(new Float64Array(taps), () => deviation * random.normal()),
    };
  });
}
