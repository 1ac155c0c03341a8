/**
 * Zero mean and unit norm (Niedźwiecki & Ciołek, template matching, equation 3).
 * A constant has no shape, and becomes zeros.
 */
export function normalized(pulse: ArrayLike<number>): Float64Array {
  const values = Float64Array.from(pulse);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const norm = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0));
  return norm > 1e-9 * Math.abs(mean) ? values.map((value) => (value - mean) / norm) : values.fill(0);
}
