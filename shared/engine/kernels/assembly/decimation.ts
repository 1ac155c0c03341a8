/** Changes of sample rate by a whole factor. */
import { addScaled, dot } from "./vectors";

/** out[n] = Σ taps[k]·x[n·factor + k]. */
export function decimate(out: usize, count: i32, x: usize, factor: i32, taps: usize, length: i32): void {
  for (; count > 0; count--, out += 8, x += (<usize>factor) << 3) store<f64>(out, dot(x, taps, length));
}

/** The transpose, times `gain`: out[n·factor + k] += gain·taps[k]·x[n]. Zeros cost nothing. */
export function addExpanded(
  out: usize,
  count: i32,
  x: usize,
  factor: i32,
  taps: usize,
  length: i32,
  gain: f64,
): void {
  for (; count > 0; count--, out += (<usize>factor) << 3, x += 8) {
    if (load<f64>(x) !== 0) addScaled(out, taps, gain * load<f64>(x), length);
  }
}
