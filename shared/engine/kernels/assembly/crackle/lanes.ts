/** Arithmetic on four singles at a time. It uses only operations that give the same bits on every machine. */

/** The byte address of the `index`th vector. */
export function vector(array: usize, index: i32): usize {
  return array + ((<usize>index) << 4);
}

/** a·b + c. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** Re(u·v*), of the complex points at two addresses. */
export function product(u: usize, v: usize): v128 {
  return mulAdd(v128.load(u), v128.load(v), f32x4.mul(v128.load(u, 16), v128.load(v, 16)));
}

/** A literal vector would be rebuilt at every use, which costs more than a load. */
const LOG_TERMS = memory.data<f32>([0.69314718, 1, 0.9999, -0.4897, 0.2838, -0.1301, 0.0302, -127]);
const EXP_TERMS = memory.data<f32>([1.44269504, 0.69314718, 0.2402, 0.0558, 0.0097, 1, 30, -30, 12583039]);

function term(terms: usize, index: i32): v128 {
  return v128.load32_splat(terms + 4 * index);
}

/** Of a positive number, to within 0.001: its exponent, and a polynomial in its mantissa. */
export function log(x: v128): v128 {
  const exponent = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(x, 23)), term(LOG_TERMS, 7));
  const one = term(LOG_TERMS, 1);
  const m = f32x4.sub(v128.or(i32x4.shr_u(i32x4.shl(x, 9), 9), one), one);
  let sum = mulAdd(m, term(LOG_TERMS, 6), term(LOG_TERMS, 5));
  sum = mulAdd(m, mulAdd(m, mulAdd(m, sum, term(LOG_TERMS, 4)), term(LOG_TERMS, 3)), term(LOG_TERMS, 2));
  return mulAdd(exponent, term(LOG_TERMS, 0), f32x4.mul(m, sum));
}

/** Of x kept within ±30. Adding 1.5·2²³ + 127 rounds x/ln 2, and leaves its power's exponent in the low bits. */
export function exp(x: v128): v128 {
  const kept = f32x4.pmax(f32x4.pmin(x, term(EXP_TERMS, 6)), term(EXP_TERMS, 7));
  const power = f32x4.mul(kept, term(EXP_TERMS, 0));
  const rounded = f32x4.add(power, term(EXP_TERMS, 8));
  const f = f32x4.sub(power, f32x4.sub(rounded, term(EXP_TERMS, 8)));
  let sum = mulAdd(f, term(EXP_TERMS, 4), term(EXP_TERMS, 3));
  sum = mulAdd(f, mulAdd(f, mulAdd(f, sum, term(EXP_TERMS, 2)), term(EXP_TERMS, 1)), term(EXP_TERMS, 5));
  return f32x4.mul(sum, i32x4.shl(rounded, 23));
}

export function sigmoid(x: v128): v128 {
  const one = term(EXP_TERMS, 5);
  return f32x4.div(one, f32x4.add(one, inline.always(exp(f32x4.neg(x)))));
}

/** For each lane of `own`, the median of it and its two neighbours on either side. */
export function medianOfFive(before: v128, own: v128, after: v128): v128 {
  const a = v128.shuffle<f32>(before, own, 2, 3, 4, 5);
  const b = v128.shuffle<f32>(before, own, 3, 4, 5, 6);
  const c = v128.shuffle<f32>(own, after, 1, 2, 3, 4);
  const d = v128.shuffle<f32>(own, after, 2, 3, 4, 5);
  const low = f32x4.pmax(f32x4.pmin(a, b), f32x4.pmin(c, d));
  const high = f32x4.pmin(f32x4.pmax(a, b), f32x4.pmax(c, d));
  return f32x4.pmax(f32x4.pmin(low, high), f32x4.pmin(f32x4.pmax(low, high), own));
}

/** One single from each of four rows, `stride` bytes apart. */
export function gather(first: usize, stride: usize): v128 {
  const two = v128.load32_lane(first + stride, v128.load32_zero(first), 1);
  return v128.load32_lane(first + 3 * stride, v128.load32_lane(first + 2 * stride, two, 2), 3);
}

export function scatter(first: usize, stride: usize, values: v128): void {
  v128.store32_lane(first, values, 0);
  v128.store32_lane(first + stride, values, 1);
  v128.store32_lane(first + 2 * stride, values, 2);
  v128.store32_lane(first + 3 * stride, values, 3);
}
