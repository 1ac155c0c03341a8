/** Least-squares interpolation under a two-channel model: what the Kalman smoother gives, at any order. */
import { addScaled, at, dot } from "../arithmetic/vectors";

function entry(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

/**
 * Replaces the interleaved, zero-mean x at `count` ascending `positions` (i32) with the values that minimise xᵀRx.
 * `precision` holds R's row for a sample of each channel, from `reach` samples before it to `reach` after; x must
 * extend that far. Solves R_GG·δ = (Rx)_G as L·D·Lᵀ. `work` is room for count·(min(count, reach + 1) + 3) values.
 */
export function interpolateFramesAt(
  x: usize,
  positions: usize,
  count: i32,
  precision: usize,
  reach: i32,
  work: usize,
): void {
  const band = min(count - 1, reach);
  const changes = work;
  const reciprocals = at(work, count);
  const unscaled = at(work, 2 * count);
  // Column m of L's row n is at lower + n·band + m.
  const lower = at(work, 3 * count + band);
  for (let n = 0, nearest = 0; n < count; n++) {
    const sample = entry(positions, n);
    while (sample - entry(positions, nearest) > reach) nearest++;
    const weights = at(precision, (sample & 1) * (2 * reach + 1));
    const row = at(lower, n * band + nearest);
    for (let m = nearest; m < n; m++) {
      const coupling = load<f64>(at(weights, reach + entry(positions, m) - sample));
      const value = coupling - dot(unscaled, at(lower, m * band + nearest), m - nearest);
      store<f64>(at(unscaled, m - nearest), value);
      store<f64>(at(row, m - nearest), value * load<f64>(at(reciprocals, m)));
    }
    const diagonal = load<f64>(at(weights, reach));
    // The floor keeps rounding from making a pivot negative.
    store<f64>(at(reciprocals, n), 1 / max(diagonal - dot(unscaled, row, n - nearest), diagonal * 1e-14));
    const gradient = dot(weights, at(x, sample - reach), 2 * reach + 1);
    store<f64>(at(changes, n), gradient - dot(row, at(changes, nearest), n - nearest));
  }

  for (let n = 0; n < count; n++)
    store<f64>(at(changes, n), load<f64>(at(changes, n)) * load<f64>(at(reciprocals, n)));
  for (let n = count - 1, nearest = n; n >= 0; n--) {
    const sample = entry(positions, n);
    while (nearest > 0 && sample - entry(positions, nearest - 1) <= reach) nearest--;
    const change = load<f64>(at(changes, n));
    addScaled(at(changes, nearest), at(lower, n * band + nearest), -change, n - nearest);
    store<f64>(at(x, sample), load<f64>(at(x, sample)) - change);
  }
}
