/** Summaries of a signal in cells of 16 samples. */

/** out[cell] = the mean of |x|. */
export function cellMagnitudes(out: usize, x: usize, cells: i32): void {
  for (; cells > 0; cells--, out += 8) {
    let sum = f64x2.splat(0);
    for (const end = x + 128; x < end; x += 16) sum = f64x2.add(sum, f64x2.abs(v128.load(x)));
    store<f64>(out, (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)) / 16);
  }
}

/** out[cell] = the mean of |x[t] - x[t - 1]|. */
export function cellSlopes(out: usize, x: usize, cells: i32): void {
  for (; cells > 0; cells--, out += 8) {
    let sum = f64x2.splat(0);
    for (const end = x + 128; x < end; x += 16)
      sum = f64x2.add(sum, f64x2.abs(f64x2.sub(v128.load(x), v128.load(x - 8))));
    store<f64>(out, (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)) / 16);
  }
}

/** 1/√3 and 1/√8, in memory because a literal vector would be rebuilt at every use. */
const BOX_SCALES = memory.data<f64>([0.5773502691896258, 0.35355339059327373], 16);
/** Likewise: all bits but the sign and the last four; the first two indices; their step. */
const INDEXING = memory.data<i64>([i64.MAX_VALUE - 15, i64.MAX_VALUE - 15, 0, 1, 2, 2], 16);

/**
 * The largest in each cell of four views of a click, each scaled to the deviation of the white residual e:
 * e itself, its sums over 3 and over 8 samples, and the matched residual b times `matchedScale`.
 * `peaks` takes the value, and `places` (i32) its index in the cell. The index travels in the value's last four bits.
 */
export function cellPeaks(
  peaks: usize,
  places: usize,
  e: usize,
  b: usize,
  matchedScale: f64,
  cells: i32,
): void {
  const scale = f64x2.splat(matchedScale);
  const overThree = v128.load64_splat(BOX_SCALES);
  const overEight = v128.load64_splat(BOX_SCALES, 8);
  const valueBits = v128.load(INDEXING);
  const two = v128.load(INDEXING, 32);
  for (; cells > 0; cells--, peaks += 8, places += 4) {
    let most = f64x2.splat(0);
    let index = v128.load(INDEXING, 16);
    for (const end = e + 128; e < end; e += 16, b += 16) {
      const one = v128.load(e);
      const three = f64x2.add(one, f64x2.add(v128.load(e - 8), v128.load(e, 8)));
      const before = f64x2.add(v128.load(e - 24), v128.load(e - 16));
      const after = f64x2.add(v128.load(e, 16), f64x2.add(v128.load(e, 24), v128.load(e, 32)));
      const eight = f64x2.add(three, f64x2.add(before, after));
      const sharp = f64x2.pmax(v128.and(one, valueBits), v128.and(f64x2.mul(v128.load(b), scale), valueBits));
      const soft = f64x2.pmax(
        v128.and(f64x2.mul(three, overThree), valueBits),
        v128.and(f64x2.mul(eight, overEight), valueBits),
      );
      most = f64x2.pmax(most, v128.or(f64x2.pmax(sharp, soft), index));
      index = i64x2.add(index, two);
    }
    const bits = max(i64x2.extract_lane(most, 0), i64x2.extract_lane(most, 1));
    store<i64>(peaks, bits & ~15);
    store<i32>(places, (<i32>bits) & 15);
  }
}

/** The largest of x & mask, or 0, over a multiple of 8 values. Clearing the sign bit gives magnitudes. */
function largestMasked(x: usize, count: i32, mask: v128): f64 {
  let most = f64x2.splat(0);
  for (; count > 0; count -= 8, x += 64) {
    const first = f64x2.pmax(v128.and(v128.load(x), mask), v128.and(v128.load(x, 16), mask));
    const second = f64x2.pmax(v128.and(v128.load(x, 32), mask), v128.and(v128.load(x, 48), mask));
    most = f64x2.pmax(most, f64x2.pmax(first, second));
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

export function largest(x: usize, count: i32): f64 {
  return largestMasked(x, count, i64x2.splat(-1));
}

export function largestMagnitude(x: usize, count: i32): f64 {
  return largestMasked(x, count, i64x2.splat(i64.MAX_VALUE));
}
