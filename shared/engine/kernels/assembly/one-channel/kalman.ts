/** Follows an alarm to its end with a Kalman filter (Niedźwiecki & Ciołek, template matching, section IV.A). */
import { addScaled, at, dot } from "../arithmetic/vectors";

/**
 * Tests the samples from `y` on against their predictions, until `order` in a row pass or `count` are seen.
 * Returns how many samples lie up to the last that failed. The first `doubted` fail untested.
 * With `feedback`, a sample that passes corrects the predictions; without, they run open-loop from before `y`.
 *
 * The state is the last `order` samples. It slides along `state`, room for count + order values, and its
 * covariance slides down the diagonal of `covariance`, room for (count + order + 1)·(order + 2), so nothing moves.
 */
export function followAlarm(
  y: usize,
  count: i32,
  doubted: i32,
  filter: usize,
  order: i32,
  variance: f64,
  threshold: f64,
  feedback: bool,
  state: usize,
  covariance: usize,
): i32 {
  const stride = order + 1;
  memory.copy(state, at(y, -order), (<usize>order) << 3);
  memory.fill(covariance, 0, (<usize>(order * stride)) << 3);
  let length = 0;
  for (let n = 0; n < count && n < max(length, 1) + order; n++) {
    // The new sample's covariance with the state. A sample that passed is known exactly, and has none.
    const newest = at(covariance, order * stride);
    for (let k = 0; k < order; k++) {
      const row = at(covariance, k * stride);
      store<f64>(at(newest, k), load<f64>(at(row, k)) > 0 ? -dot(row, filter, order) : 0);
    }
    const spread = variance + max(0, -dot(newest, filter, order));
    const prediction = -dot(state, filter, order);
    const error = load<f64>(at(y, n)) - prediction;
    const passes = n >= doubted && error * error <= threshold * threshold * spread;
    if (!passes) length = n + 1;

    if (passes && feedback) {
      addScaled(state, newest, error / spread, order);
      for (let k = 1; k < order; k++) {
        const shared = load<f64>(at(newest, k));
        if (shared !== 0) addScaled(at(covariance, k * stride), newest, -shared / spread, order);
      }
      memory.fill(newest, 0, (<usize>stride) << 3);
      store<f64>(at(state, order), load<f64>(at(y, n)));
    } else {
      store<f64>(at(newest, order), spread);
      store<f64>(at(state, order), prediction);
    }
    for (let k = 1; k < order; k++) {
      store<f64>(at(covariance, k * stride + order), load<f64>(at(newest, k)));
    }
    state += 8;
    covariance = at(covariance, stride + 1);
  }
  return length;
}
