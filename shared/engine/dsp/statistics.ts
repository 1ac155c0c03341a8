/** Order statistics, which clicks do not disturb. */

import { scratch, withKernels } from "../kernels/kernels.ts";

/** The median of |x| for a standard normal x. */
const NORMAL_MEDIAN_MAGNITUDE = 0.6745;

/** The value that sorting would put at `rank`. Leaves none larger before it, and none smaller after. */
export function select(values: Float64Array, rank: number): number {
  return withKernels((kernels) => {
    const copy = scratch(Float64Array, values);
    kernels.ranked(copy.byteOffset, copy.length, rank, false);
    values.set(copy);
    return values[rank];
  });
}

/** The same value, of a copy or of its magnitudes. */
function ranked(values: ArrayLike<number>, rank: number, magnitudes: boolean): number {
  return withKernels((kernels) =>
    kernels.ranked(scratch(Float64Array, values).byteOffset, values.length, rank, magnitudes),
  );
}

/** The value with `share` of the others below it; 0 for no values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (values.length === 0) return 0;
  return ranked(values, Math.min(values.length - 1, Math.floor(share * values.length)), false);
}

/** Of an even number of values, the upper of the middle two. */
export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The standard deviation of zero-mean Gaussian noise, from its median magnitude. */
export function robustDeviation(values: Float64Array): number {
  if (values.length === 0) return 0;
  return ranked(values, values.length >> 1, true) / NORMAL_MEDIAN_MAGNITUDE;
}
