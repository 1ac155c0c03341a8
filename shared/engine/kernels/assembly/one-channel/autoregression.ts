/** Block estimation of an autoregressive model. */
import { dot } from "../arithmetic/vectors";

/** out[i] = (x[i] - mean)·window[i], where the mean is weighted by the window. Returns the mean. */
export function taper(out: usize, x: usize, window: usize, length: i32, windowSum: f64): f64 {
  const mean = dot(x, window, length) / windowSum;
  const offset = f64x2.splat(mean);
  const bytes = (<usize>length) << 3;
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) {
    v128.store(out + i, f64x2.mul(f64x2.sub(v128.load(x + i), offset), v128.load(window + i)));
  }
  if (i < bytes) store<f64>(out + i, (load<f64>(x + i) - mean) * load<f64>(window + i));
  return mean;
}

function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/**
 * out[k] = Σ x[i]·x[i+k] for k below `lags`, rounded up to a multiple of 8.
 * x must be followed by 8 zeros. Eight lags at a time share each load of x[i].
 */
export function autocorrelate(out: usize, x: usize, length: i32, lags: i32): void {
  for (let lag = 0; lag < lags; lag += 8, out += 64) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    const end = x + ((<usize>max(length - lag, 0)) << 3);
    for (let p = x, q = x + ((<usize>lag) << 3); p < end; p += 16, q += 16) {
      const value = v128.load(p);
      s0 = f64x2.add(s0, f64x2.mul(value, v128.load(q)));
      s1 = f64x2.add(s1, f64x2.mul(value, v128.load(q, 8)));
      s2 = f64x2.add(s2, f64x2.mul(value, v128.load(q, 16)));
      s3 = f64x2.add(s3, f64x2.mul(value, v128.load(q, 24)));
      s4 = f64x2.add(s4, f64x2.mul(value, v128.load(q, 32)));
      s5 = f64x2.add(s5, f64x2.mul(value, v128.load(q, 40)));
      s6 = f64x2.add(s6, f64x2.mul(value, v128.load(q, 48)));
      s7 = f64x2.add(s7, f64x2.mul(value, v128.load(q, 56)));
    }
    store<f64>(out, laneSum(s0));
    store<f64>(out, laneSum(s1), 8);
    store<f64>(out, laneSum(s2), 16);
    store<f64>(out, laneSum(s3), 24);
    store<f64>(out, laneSum(s4), 32);
    store<f64>(out, laneSum(s5), 40);
    store<f64>(out, laneSum(s6), 48);
    store<f64>(out, laneSum(s7), 56);
  }
}

/** Replaces each of `bins` complex values with its squared magnitude. */
export function squareMagnitudes(spectrum: usize, bins: i32): void {
  for (const end = spectrum + ((<usize>bins) << 4); spectrum < end; spectrum += 16) {
    const bin = v128.load(spectrum);
    v128.store(spectrum, f64x2(laneSum(f64x2.mul(bin, bin)), 0));
  }
}

/** Raises a filter and its mirror image, which has just grown a zero at its start, to order m. */
export function reflect(a: usize, reversed: usize, reflection: f64, m: i32): void {
  const k = f64x2.splat(reflection);
  // For even m this runs one value past both filters, where both hold zero.
  const end = a + ((<usize>m) << 3);
  for (; a + 16 <= end; a += 32, reversed += 32) {
    const forward0 = v128.load(a);
    const forward1 = v128.load(a, 16);
    const backward0 = v128.load(reversed);
    const backward1 = v128.load(reversed, 16);
    v128.store(a, f64x2.add(forward1, f64x2.mul(k, backward1)), 16);
    v128.store(a, f64x2.add(forward0, f64x2.mul(k, backward0)));
    v128.store(reversed, f64x2.add(backward1, f64x2.mul(k, forward1)), 16);
    v128.store(reversed, f64x2.add(backward0, f64x2.mul(k, forward0)));
  }
  if (a > end) return;
  const forward = v128.load(a);
  const backward = v128.load(reversed);
  v128.store(a, f64x2.add(forward, f64x2.mul(k, backward)));
  v128.store(reversed, f64x2.add(backward, f64x2.mul(k, forward)));
}

/** Fills `count` samples with their predictions, from `x` on and `step` bytes apart, which may be backwards. */
export function extrapolate(x: usize, count: i32, step: i32, filter: usize, order: i32): void {
  for (; count > 0; count--, x += step) {
    let prediction = 0.0;
    for (let k = 1; k <= order; k++) prediction -= load<f64>(filter + 8 * k) * load<f64>(x - k * step);
    store<f64>(x, prediction);
  }
}

/**
 * Levinson-Durbin: the whitening filter a[0..order], with a[0] = 1, for the autocorrelation r[0..order].
 * Returns the residual energy. `mirror` is room for order + 1 values: it holds the filter back to front,
 * which lets both inner loops run forwards in vectors.
 */
export function levinson(a: usize, mirror: usize, r: usize, order: i32): f64 {
  const bytes = (<usize>order + 1) << 3;
  memory.fill(a, 0, bytes);
  memory.fill(mirror, 0, bytes);
  let reversed = mirror + bytes - 8;
  store<f64>(a, 1);
  store<f64>(reversed, 1);
  let energy = load<f64>(r);
  for (let m = 1; m <= order; m++) {
    const reflection = -dot(reversed, r + 8, m) / energy;
    // Rounding has used up the precision: a lower order is the best that can be had.
    if (!(abs(reflection) < 1)) break;
    reversed -= 8;
    inline.always(reflect(a, reversed, reflection, m));
    energy *= 1 - reflection * reflection;
  }
  return energy;
}
