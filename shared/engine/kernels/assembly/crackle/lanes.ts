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

export function scalePoint(address: usize, gain: v128): void {
  const re = v128.load(address);
  const im = v128.load(address, 16);
  v128.store(address, f32x4.mul(re, gain));
  v128.store(address, f32x4.mul(im, gain), 16);
}

/** One of a table of constants. A literal vector would be rebuilt at every use, which costs more than a load. */
export function term(terms: usize, index: i32): v128 {
  return v128.load32_splat(terms + 4 * index);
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

/** The same of 16-bit integers, as singles. */
export function gatherShorts(first: usize, stride: usize): v128 {
  const two = v128.load16_lane(first + stride, v128.load16_splat(first), 3);
  const four = v128.load16_lane(first + 3 * stride, v128.load16_lane(first + 2 * stride, two, 5), 7);
  return f32x4.convert_i32x4_s(i32x4.shr_s(four, 16));
}

/** Stores the low 16 bits of each lane. */
export function scatterShorts(first: usize, stride: usize, values: v128): void {
  v128.store16_lane(first, values, 0);
  v128.store16_lane(first + stride, values, 2);
  v128.store16_lane(first + 2 * stride, values, 4);
  v128.store16_lane(first + 3 * stride, values, 6);
}
