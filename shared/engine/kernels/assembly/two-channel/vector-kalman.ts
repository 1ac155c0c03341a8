/**
 * The variable-order Kalman filter (Niedźwiecki, Ciołek & Cisowski, section III.D), on interleaved frames.
 *
 * Its state is every sample since the alarm began. Only a doubted sample has a covariance, and only those among
 * the last order + 1 frames bear on what follows, so `covariance` holds one column for each of these, in a ring.
 */
import { addScaled, at, dot } from "../arithmetic/vectors";

/** Bit j of a frame's mark is set while channel j is doubted. */
function isDoubted(marks: usize, sample: i32): bool {
  return ((load<u8>(marks + (sample >> 1)) >> (<u8>(sample & 1))) & 1) !== 0;
}

/**
 * Filters the frames from `y` on, until `order` in a row are accepted or `count` are seen, and returns how many
 * lie up to the last doubted one. Samples marked in `marks` are doubted untested. Any other is doubted, and marked,
 * if its error exceeds `threshold` deviations. `noise` holds ρ₁², ρ₁₂ and ρ₂².
 *
 * `state` is room for order + count frames. With `smooth`, those after the first `order` end as the interpolated
 * signal; without, samples that have left the model's view are no longer corrected.
 * `covariance` is room for 2·order + 2 columns of 2·count values.
 */
export function followVectorAlarm(
  y: usize,
  count: i32,
  marks: usize,
  filters: usize,
  order: i32,
  noise: usize,
  threshold: f64,
  smooth: bool,
  state: usize,
  covariance: usize,
): i32 {
  const past = 2 * order;
  const ring = past + 2;
  const height = 2 * count;
  memory.copy(state, at(y, -past), (<usize>past) << 3);
  const estimates = at(state, past);
  let length = 0;
  for (let frame = 0; frame < count && frame < max(length, 1) + order; frame++) {
    const now = 2 * frame;
    const oldest = max(0, now - past);
    const top = smooth ? 0 : oldest;

    // Time update: H = P·Θ, and Σ = Θᵀ·H + ρ.
    for (let j = 0; j < 2; j++) {
      const filter = at(filters, j * ring);
      const fresh = at(covariance, ((now + j) % ring) * height);
      store<f64>(at(estimates, now + j), -dot(at(state, now), filter, past));
      memory.fill(at(fresh, top), 0, (<usize>(now - top)) << 3);
      for (let s = oldest; s < now; s++) {
        if (!isDoubted(marks, s)) continue;
        const weight = -load<f64>(at(filter, s - now + past));
        addScaled(at(fresh, top), at(covariance, (s % ring) * height + top), weight, now - top);
      }
      for (let s = oldest; s < now; s++)
        store<f64>(at(covariance, (s % ring) * height + now + j), load<f64>(at(fresh, s)));
      for (let i = 0; i <= j; i++) {
        const carried = -dot(at(fresh, oldest), at(filters, i * ring + oldest - now + past), now - oldest);
        const shared = load<f64>(at(noise, i + j)) + (i === j ? max(0, carried) : carried);
        store<f64>(at(fresh, now + i), shared);
        store<f64>(at(covariance, ((now + i) % ring) * height + now + j), shared);
      }
    }

    // Each channel is judged by itself (equation 28), before either corrects the other.
    let mark: i32 = load<u8>(marks + frame);
    for (let j = 0; j < 2; j++) {
      const error = load<f64>(at(y, now + j)) - load<f64>(at(estimates, now + j));
      const variance = load<f64>(at(covariance, ((now + j) % ring) * height + now + j));
      if (!(abs(error) <= threshold * sqrt(variance))) mark |= 1 << j;
    }
    store<u8>(marks + frame, mark);
    if (mark !== 0) length = frame + 1;

    // Measurement update. Two scalar updates make case 1, and invert no matrix, which equal channels would break.
    for (let sample = now; sample < now + 2; sample++) {
      if (isDoubted(marks, sample)) continue;
      const column = at(covariance, (sample % ring) * height);
      const variance = load<f64>(at(column, sample));
      const error = load<f64>(at(y, sample)) - load<f64>(at(estimates, sample));
      const inverse = variance > 0 ? 1 / variance : 0;
      addScaled(at(estimates, top), at(column, top), error * inverse, now + 2 - top);
      for (let s = oldest; s < now + 2; s++) {
        if (s <= sample && !isDoubted(marks, s)) continue;
        const other = at(covariance, (s % ring) * height);
        addScaled(at(other, top), at(column, top), -load<f64>(at(column, s)) * inverse, now + 2 - top);
        // The paper rounds to keep an accepted sample's covariance at zero. Here it is set so.
        store<f64>(at(other, sample), 0);
      }
      store<f64>(at(estimates, sample), load<f64>(at(y, sample)));
    }
  }
  return length;
}
