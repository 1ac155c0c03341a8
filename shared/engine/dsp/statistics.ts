/** Order statistics, which clicks do not disturb. */

/** The median of |x| for a standard normal x. */
const NORMAL_MEDIAN_MAGNITUDE = 0.6745;

/** The value that sorting would put at `rank` (Hoare's selection). Leaves none larger before it, and none smaller after. */
export function select(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** The value with `share` of the others below it; 0 for no values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (values.length === 0) return 0;
  return select(new Float64Array(values), Math.min(values.length - 1, Math.floor(share * values.length)));
}

/** Of an even number of values, the upper of the middle two. */
export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The standard deviation of zero-mean Gaussian noise, from its median magnitude. */
export function robustDeviation(values: Float64Array): number {
  if (values.length === 0) return 0;
  const magnitudes = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) magnitudes[i] = Math.abs(values[i]);
  return select(magnitudes, values.length >> 1) / NORMAL_MEDIAN_MAGNITUDE;
}
