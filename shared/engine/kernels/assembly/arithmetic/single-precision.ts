/** Sums of products in single precision, which takes half the time, for where seven digits are enough. */

/**
 * out[i] = Σ weights[k·weightStride]·x[i + k·stride], as `weightedSum`, but all its arrays hold singles and
 * `count` is rounded up to a multiple of 16.
 */
export function singleSum(
  out: usize,
  count: i32,
  x: usize,
  stride: i32,
  weights: usize,
  weightStride: i32,
  terms: i32,
): void {
  const step = (<usize>stride) << 2;
  const weightStep = (<usize>weightStride) << 2;
  for (; count > 0; count -= 32, out += 128, x += 128) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let k = terms, p = x, w = weights; k > 0; k--, p += step, w += weightStep) {
      const weight = v128.load32_splat(w);
      s0 = f32x4.add(s0, f32x4.mul(weight, v128.load(p)));
      s1 = f32x4.add(s1, f32x4.mul(weight, v128.load(p, 16)));
      s2 = f32x4.add(s2, f32x4.mul(weight, v128.load(p, 32)));
      s3 = f32x4.add(s3, f32x4.mul(weight, v128.load(p, 48)));
      s4 = f32x4.add(s4, f32x4.mul(weight, v128.load(p, 64)));
      s5 = f32x4.add(s5, f32x4.mul(weight, v128.load(p, 80)));
      s6 = f32x4.add(s6, f32x4.mul(weight, v128.load(p, 96)));
      s7 = f32x4.add(s7, f32x4.mul(weight, v128.load(p, 112)));
    }
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
    if (count <= 16) return;
    v128.store(out, s4, 64);
    v128.store(out, s5, 80);
    v128.store(out, s6, 96);
    v128.store(out, s7, 112);
  }
}

/** x[i] = max(0, x[i]), with `count` rounded up to a multiple of 4. */
export function rectify(x: usize, count: i32): void {
  for (; count > 0; count -= 4, x += 16) v128.store(x, f32x4.pmax(v128.load(x), f32x4.splat(0)));
}

/** Adding and taking away this rounds smaller values to zero: sums of denormal singles are very slow. */
const FLUSH: f32 = 1e-11;

/** Two values from an array of singles. */
export function twoDoubles(x: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(x));
}

/** `count` is rounded up to a multiple of 4. */
export function toSingles(out: usize, x: usize, count: i32): void {
  const flush = f32x4.splat(FLUSH);
  for (; count > 0; count -= 4, out += 16, x += 32) {
    const low = f32x4.demote_f64x2_zero(v128.load(x));
    const high = f32x4.demote_f64x2_zero(v128.load(x, 16));
    v128.store(out, f32x4.sub(f32x4.add(v128.shuffle<f64>(low, high, 0, 2), flush), flush));
  }
}

/** `count` is rounded up to a multiple of 2. */
export function toDoubles(out: usize, x: usize, count: i32): void {
  for (; count > 0; count -= 2, out += 16, x += 8) v128.store(out, inline.always(twoDoubles(x)));
}

/** y[i] += x[i], with `count` rounded up to a multiple of 4. */
export function addSingles(y: usize, x: usize, count: i32): void {
  for (; count > 0; count -= 4, y += 16, x += 16) v128.store(y, f32x4.add(v128.load(y), v128.load(x)));
}

/** y[i] -= x[i], with `count` rounded up to a multiple of 4. */
export function subtractSingles(y: usize, x: usize, count: i32): void {
  for (; count > 0; count -= 4, y += 16, x += 16) v128.store(y, f32x4.sub(v128.load(y), v128.load(x)));
}

const MOST_UNITS = 256;
const units = memory.data(2 * 4 * MOST_UNITS, 64);

/**
 * The first output of a perceptron with rectified hidden units. `sizes` (i32) holds the numbers of its inputs and of
 * each layer's units. For each layer `weights` holds a row for each input, and then a row of biases.
 * It is read up to 32 values past its last row.
 */
export function perceptron(input: usize, weights: usize, sizes: usize, layers: i32): f32 {
  for (let depth = 0; depth < layers; depth++, sizes += 4) {
    const inputs = load<i32>(sizes);
    const width = load<i32>(sizes, 4);
    const out = units + 4 * MOST_UNITS * (depth & 1);
    singleSum(out, width, weights, width, input, 1, inputs);
    weights += 4 * inputs * width;
    for (let i = 0; i < 4 * width; i += 16)
      v128.store(out + i, f32x4.add(v128.load(out + i), v128.load(weights + i)));
    weights += 4 * width;
    if (depth + 1 < layers) rectify(out, width);
    input = out;
  }
  return load<f32>(input);
}
