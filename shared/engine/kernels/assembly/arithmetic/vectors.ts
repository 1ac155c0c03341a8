/** Double-precision vector arithmetic. Every array is a byte address in the module's memory. */

/** The address of array[index]. */
export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

/** Passing through memory lets the compiler pair the accumulators up: see docs/architecture.md. */
const sums = memory.data(64, 64);

/** Σ x[i]·y[i]. Four accumulators hide the latency of addition. */
export function dot(x: usize, y: usize, length: i32): f64 {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = x + ((<usize>length) << 3);
  for (; x + 64 <= end; x += 64, y += 64) {
    a = f64x2.add(a, f64x2.mul(v128.load(x), v128.load(y)));
    b = f64x2.add(b, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
    c = f64x2.add(c, f64x2.mul(v128.load(x, 32), v128.load(y, 32)));
    d = f64x2.add(d, f64x2.mul(v128.load(x, 48), v128.load(y, 48)));
  }
  v128.store(sums, a);
  v128.store(sums, b, 16);
  v128.store(sums, c, 32);
  v128.store(sums, d, 48);
  a = v128.load(sums);
  for (; x + 16 <= end; x += 16, y += 16) a = f64x2.add(a, f64x2.mul(v128.load(x), v128.load(y)));
  a = f64x2.add(f64x2.add(a, v128.load(sums, 16)), f64x2.add(v128.load(sums, 32), v128.load(sums, 48)));
  const sum = f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
  return x < end ? sum + load<f64>(x) * load<f64>(y) : sum;
}

/** y[i] += scale·x[i]. */
export function addScaled(y: usize, x: usize, scale: f64, length: i32): void {
  const factor = f64x2.splat(scale);
  const end = x + ((<usize>length) << 3);
  for (; x + 32 <= end; x += 32, y += 32) {
    const low = f64x2.add(v128.load(y), f64x2.mul(factor, v128.load(x)));
    const high = f64x2.add(v128.load(y, 16), f64x2.mul(factor, v128.load(x, 16)));
    v128.store(y, high, 16);
    v128.store(y, low);
  }
  if (x + 16 <= end) {
    v128.store(y, f64x2.add(v128.load(y), f64x2.mul(factor, v128.load(x))));
    x += 16;
    y += 16;
  }
  if (x < end) store<f64>(y, load<f64>(y) + scale * load<f64>(x));
}

/** x[i] -= the mean of x. The value after x must be zero. */
export function removeMean(x: usize, length: i32): void {
  const end = at(x, length);
  let total = f64x2.splat(0);
  for (let p = x; p < end; p += 16) total = f64x2.add(total, v128.load(p));
  const mean = f64x2.splat((f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1)) / length);
  for (let p = x; p < end; p += 16) v128.store(p, f64x2.sub(v128.load(p), mean));
  store<f64>(end, 0);
}
