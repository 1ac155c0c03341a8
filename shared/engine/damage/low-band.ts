/** A signal's low band at a fraction of its rate, and the way back. Low sample n lies at sample n·factor. */
import { scratch, withKernels } from "../kernels/kernels.ts";

/** Zero crossings on each side of the filter, which is flat to half the band. Short, it keeps a blow short. */
export const LOW_REACH = 4;

const knownTaps = new Map<string, Float64Array>();

/** A sinc under a cos³ window. Each phase sums to one, so a constant comes back without ripple. */
function tapsOf(factor: number, crossings: number): Float64Array {
  let taps = knownTaps.get(`${factor} ${crossings}`);
  if (!taps) {
    const shape = Float64Array.from({ length: 2 * crossings * factor + 1 }, (_, k) => {
      const phase = Math.PI * (k / factor - crossings);
      return (phase === 0 ? 1 : Math.sin(phase) / phase) * Math.cos(phase / (2 * crossings)) ** 3;
    });
    const sums = new Float64Array(factor);
    shape.forEach((tap, k) => (sums[k % factor] += tap));
    knownTaps.set(`${factor} ${crossings}`, (taps = shape.map((tap, k) => tap / sums[k % factor] / factor)));
  }
  return taps;
}

/** Past either end the signal goes on as its image through the last sample, which keeps its level and slope. */
export function lowBandOf(samples: Float64Array, factor: number, crossings = LOW_REACH): Float64Array {
  if (factor === 1) return samples.slice();
  return withKernels((kernels) => {
    const taps = scratch(Float64Array, tapsOf(factor, crossings));
    const reach = crossings * factor;
    const last = samples.length - 1;
    const padded = scratch(Float64Array, samples.length + 2 * reach, reach);
    padded.set(samples, reach);
    for (let k = 1; k <= reach; k++) {
      padded[reach - k] = 2 * samples[0] - samples[Math.min(k, last)];
      padded[reach + last + k] = 2 * samples[last] - samples[Math.max(0, last - k)];
    }
    const low = scratch(Float64Array, Math.ceil(samples.length / factor));
    kernels.decimate(low.byteOffset, low.length, padded.byteOffset, factor, taps.byteOffset, taps.length);
    return low.slice();
  });
}

/** The first `length` samples at the full rate. */
export function fromLowBand(
  low: Float64Array,
  factor: number,
  length: number,
  crossings = LOW_REACH,
): Float64Array {
  if (factor === 1) return low.slice(0, length);
  return withKernels((kernels) => {
    const taps = scratch(Float64Array, tapsOf(factor, crossings));
    const held = scratch(Float64Array, low.length + 2 * crossings);
    held
      .fill(low[0], 0, crossings)
      .fill(low[low.length - 1], crossings)
      .set(low, crossings);
    const full = scratch(Float64Array, held.length * factor + taps.length);
    kernels.addExpanded(
      full.byteOffset,
      held.length,
      held.byteOffset,
      factor,
      taps.byteOffset,
      taps.length,
      factor,
    );
    return full.slice(2 * crossings * factor, 2 * crossings * factor + length);
  });
}
