/**
 * The normal equations of a two-channel model, exponentially weighted. Samples are interleaved, and the matrix is
 * laid out as in `ewls.ts`: index p stands for sample p of the last order + 1 frames.
 */
import { slideTaps } from "../one-channel/ewls";
import { at } from "../arithmetic/vectors";

/**
 * Takes the `count` frames at `y` into `sums`. `powers` holds λ^count down to λ^0.
 * Only the last two rows cost time per frame: each other row is the one two below it, a frame earlier.
 * `work` is room for 2·(count + order) + 18 values.
 */
export function vectorEwlsAccumulate(
  sums: usize,
  stride: i32,
  order: i32,
  y: usize,
  count: i32,
  powers: usize,
  work: usize,
): void {
  const weighted = at(work, 2 * order + 18);
  const first = at(y, -2 * order);
  const last = at(first, 2 * count);
  const decay = f64x2.splat(load<f64>(powers));
  const undo = f64x2.splat(1 / load<f64>(at(powers, count - 1)));
  for (let channel = 0; channel < 2; channel++) {
    for (let k = 0; k < count; k++) {
      store<f64>(
        at(weighted, 2 * k + channel),
        load<f64>(at(y, 2 * k + channel)) * load<f64>(at(powers, k + 1)),
      );
      store<f64>(at(weighted, 2 * k + 1 - channel), 0);
    }
    slideTaps(work, first, 2 * order + 2, at(weighted, channel), 2 * count - 1);
    for (let p = 2 * order + channel, row = work; p >= 0; p -= 2, row += 16) {
      const target = at(sums, p * stride);
      for (let q: usize = 0; q <= (<usize>p) << 3; q += 16) {
        v128.store(target + q, f64x2.add(f64x2.mul(decay, v128.load(target + q)), v128.load(row + q)));
      }
      if (p < 2) break;
      const entering = f64x2.splat(load<f64>(at(first, p - 2)) * load<f64>(powers, 8));
      const leaving = v128.load64_splat(at(last, p - 2));
      for (let q: usize = 0; q <= (<usize>(p - 2)) << 3; q += 16) {
        const kept = f64x2.sub(v128.load(row + q, 16), f64x2.mul(leaving, v128.load(last + q)));
        v128.store(row + q, f64x2.add(f64x2.mul(kept, undo), f64x2.mul(entering, v128.load(first + q))), 16);
      }
    }
  }
}

/**
 * The prediction errors of the `count` frames at `y`, interleaved. `filters` holds each channel's whitening
 * filter over order + 1 frames, oldest first, one after the other.
 */
export function whitenFrames(errors: usize, y: usize, count: i32, filters: usize, order: i32): void {
  const bytes = (<usize>order + 1) << 4;
  for (
    let oldest = at(y, -2 * order), end = at(errors, 2 * count);
    errors < end;
    errors += 16, oldest += 16
  ) {
    let left = f64x2.splat(0);
    let right = left;
    for (let p: usize = 0; p < bytes; p += 16) {
      const frame = v128.load(oldest + p);
      left = f64x2.add(left, f64x2.mul(frame, v128.load(filters + p)));
      right = f64x2.add(right, f64x2.mul(frame, v128.load(filters + bytes + p)));
    }
    v128.store(errors, f64x2.add(v128.shuffle<f64>(left, right, 0, 2), v128.shuffle<f64>(left, right, 1, 3)));
  }
}
