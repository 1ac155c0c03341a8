/** Block estimation of a two-channel model. Frames are interleaved; a 2×2 matrix is four values, row by row. */
import { at } from "../arithmetic/vectors";

function storeLag(out: usize, straight: v128, crossed: v128): void {
  v128.store(out, v128.shuffle<f64>(straight, crossed, 0, 2));
  v128.store(out, v128.shuffle<f64>(crossed, straight, 1, 3), 16);
}

/**
 * out[k] = Σ x(t+k)·x(t)ᵀ for k below `lags`, rounded up to a multiple of 4.
 * x must be followed by 4 frames of zeros.
 */
export function correlateFrames(out: usize, x: usize, frames: i32, lags: i32): void {
  for (let lag = 0; lag < lags; lag += 4, out += 128) {
    let straight0 = f64x2.splat(0);
    let straight1 = straight0;
    let straight2 = straight0;
    let straight3 = straight0;
    let crossed0 = straight0;
    let crossed1 = straight0;
    let crossed2 = straight0;
    let crossed3 = straight0;
    const end = at(x, 2 * max(frames - lag, 0));
    for (let p = x, q = at(x, 2 * lag); p < end; p += 16, q += 16) {
      const frame = v128.load(p);
      const swapped = v128.shuffle<f64>(frame, frame, 1, 0);
      straight0 = f64x2.add(straight0, f64x2.mul(frame, v128.load(q)));
      crossed0 = f64x2.add(crossed0, f64x2.mul(swapped, v128.load(q)));
      straight1 = f64x2.add(straight1, f64x2.mul(frame, v128.load(q, 16)));
      crossed1 = f64x2.add(crossed1, f64x2.mul(swapped, v128.load(q, 16)));
      straight2 = f64x2.add(straight2, f64x2.mul(frame, v128.load(q, 32)));
      crossed2 = f64x2.add(crossed2, f64x2.mul(swapped, v128.load(q, 32)));
      straight3 = f64x2.add(straight3, f64x2.mul(frame, v128.load(q, 48)));
      crossed3 = f64x2.add(crossed3, f64x2.mul(swapped, v128.load(q, 48)));
    }
    storeLag(out, straight0, crossed0);
    storeLag(out + 32, straight1, crossed1);
    storeLag(out + 64, straight2, crossed2);
    storeLag(out + 96, straight3, crossed3);
  }
}

/** The row of two values at `row`, times the matrix with rows `upper` and `lower`. */
function rowTimes(row: usize, upper: v128, lower: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load64_splat(row), upper), f64x2.mul(v128.load64_splat(row, 8), lower));
}

/** target += left·right, where `right` is given by its rows. */
function addProduct(target: usize, left: usize, upper: v128, lower: v128): void {
  v128.store(target, f64x2.add(v128.load(target), rowTimes(left, upper, lower)));
  v128.store(target, f64x2.add(v128.load(target, 16), rowTimes(left + 16, upper, lower)), 16);
}

/** gain = -mismatch·variance⁻¹, for a symmetric `variance`, by elimination. */
function storeGain(gain: usize, upper: v128, lower: v128, variance: usize): void {
  const first = load<f64>(variance);
  const slope = load<f64>(variance, 8) / first;
  const second = load<f64>(variance, 24) - slope * load<f64>(variance, 8);
  for (let row = 0; row < 2; row++) {
    const values = row === 0 ? upper : lower;
    const x = f64x2.extract_lane(values, 0);
    const right = (f64x2.extract_lane(values, 1) - slope * x) / second;
    store<f64>(at(gain, 2 * row), slope * right - x / first);
    store<f64>(at(gain, 2 * row + 1), -right);
  }
}

function isPositiveDefinite(matrix: usize): bool {
  const first = load<f64>(matrix);
  return first > 0 && first * load<f64>(matrix, 24) > load<f64>(matrix, 8) * load<f64>(matrix, 8);
}

/**
 * Whittle-Wiggins-Robinson: for the correlations r[0..order], the matrices a[0..order] of the whitening filter
 * Σ a[i]·y(t-i), and its residual's `energy`. `a` and `work`, room for order + 6 matrices, start as zeros.
 */
export function whittle(a: usize, energy: usize, r: usize, order: i32, work: usize): void {
  const forwardGain = work;
  const backwardGain = work + 32;
  const backwardEnergy = work + 64;
  const nextEnergy = work + 96;
  // The backward filter slides down its room, so that its matrix i always meets the forward one's.
  let backward = at(work, 4 * (order + 4));
  for (let k = 0; k < 4; k += 3) {
    store<f64>(at(a, k), 1);
    store<f64>(at(backward, k), 1);
  }
  memory.copy(energy, r, 32);
  memory.copy(backwardEnergy, r, 32);
  memory.copy(nextEnergy, r, 32);
  for (let m = 1; m <= order; m++) {
    let upper = f64x2.splat(0);
    let lower = upper;
    for (let tap = a, lag = at(r, 4 * m); lag > r; tap += 32, lag -= 32) {
      upper = f64x2.add(upper, rowTimes(tap, v128.load(lag), v128.load(lag, 16)));
      lower = f64x2.add(lower, rowTimes(tap + 16, v128.load(lag), v128.load(lag, 16)));
    }
    const left = v128.shuffle<f64>(upper, lower, 0, 2);
    const right = v128.shuffle<f64>(upper, lower, 1, 3);
    storeGain(forwardGain, upper, lower, backwardEnergy);
    storeGain(backwardGain, left, right, energy);
    addProduct(nextEnergy, forwardGain, left, right);
    addProduct(backwardEnergy, backwardGain, upper, lower);
    // Rounding has used up the precision: a lower order is the best that can be had.
    if (!isPositiveDefinite(nextEnergy) || !isPositiveDefinite(backwardEnergy)) break;
    memory.copy(energy, nextEnergy, 32);
    backward -= 32;
    for (let i: usize = 0; i <= (<usize>m) << 5; i += 32) {
      const forwardUpper = v128.load(a + i);
      const forwardLower = v128.load(a + i, 16);
      addProduct(a + i, forwardGain, v128.load(backward + i), v128.load(backward + i, 16));
      addProduct(backward + i, backwardGain, forwardUpper, forwardLower);
    }
  }
}
