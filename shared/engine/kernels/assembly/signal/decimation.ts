/** Changes of sample rate by a whole factor. */
import { addScaled, dot } from "../arithmetic/vectors";

/** The sums of the lanes of a and of b. */
function laneSums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** Passing through memory lets the compiler pair the accumulators up: see docs/architecture.md. */
const sums = memory.data(128, 64);

/** Eight outputs for a factor of 2, where neighbouring outputs read neighbouring vectors. */
function halveEight(out: usize, x: usize, taps: usize, end: usize): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let s6 = s0;
  let s7 = s0;
  for (; taps < end; taps += 16, x += 16) {
    const weights = v128.load(taps);
    s0 = f64x2.add(s0, f64x2.mul(weights, v128.load(x)));
    s1 = f64x2.add(s1, f64x2.mul(weights, v128.load(x, 16)));
    s2 = f64x2.add(s2, f64x2.mul(weights, v128.load(x, 32)));
    s3 = f64x2.add(s3, f64x2.mul(weights, v128.load(x, 48)));
    s4 = f64x2.add(s4, f64x2.mul(weights, v128.load(x, 64)));
    s5 = f64x2.add(s5, f64x2.mul(weights, v128.load(x, 80)));
    s6 = f64x2.add(s6, f64x2.mul(weights, v128.load(x, 96)));
    s7 = f64x2.add(s7, f64x2.mul(weights, v128.load(x, 112)));
  }
  v128.store(sums, s0);
  v128.store(sums, s1, 16);
  v128.store(sums, s2, 32);
  v128.store(sums, s3, 48);
  v128.store(sums, s4, 64);
  v128.store(sums, s5, 80);
  v128.store(sums, s6, 96);
  v128.store(sums, s7, 112);
  for (let i: usize = 0; i < 64; i += 16)
    v128.store(out + i, inline.always(laneSums(v128.load(sums + 2 * i), v128.load(sums + 2 * i, 16))));
}

/** out[n] = Σ taps[k]·x[n·factor + k]. A zero must follow the taps. Four outputs at a time share each load of them. */
export function decimate(out: usize, count: i32, x: usize, factor: i32, taps: usize, length: i32): void {
  const step = (<usize>factor) << 3;
  const end = taps + ((<usize>length) << 3);
  for (; factor === 2 && count >= 8; count -= 8, out += 64, x += 128)
    inline.always(halveEight(out, x, taps, end));
  for (; count >= 4; count -= 4, out += 32, x += 4 * step) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let w = taps, p = x; w < end; w += 16, p += 16) {
      const weights = v128.load(w);
      s0 = f64x2.add(s0, f64x2.mul(weights, v128.load(p)));
      s1 = f64x2.add(s1, f64x2.mul(weights, v128.load(p + step)));
      s2 = f64x2.add(s2, f64x2.mul(weights, v128.load(p + 2 * step)));
      s3 = f64x2.add(s3, f64x2.mul(weights, v128.load(p + 3 * step)));
    }
    v128.store(out, inline.always(laneSums(s0, s1)));
    v128.store(out, inline.always(laneSums(s2, s3)), 16);
  }
  for (; count > 0; count--, out += 8, x += step) store<f64>(out, dot(x, taps, length));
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
