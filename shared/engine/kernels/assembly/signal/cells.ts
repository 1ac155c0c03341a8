/** Summaries of a signal in cells of 16 samples. */
import { laneMaximum, laneTotal } from "../arithmetic/extremes";

/** out[cell] = the mean of |x|. Both hold doubles. */
export function cellMagnitudes(out: usize, x: usize, cells: i32): void {
  for (; cells > 0; cells--, out += 8) {
    let sum = f64x2.splat(0);
    for (const end = x + 128; x < end; x += 16) sum = f64x2.add(sum, f64x2.abs(v128.load(x)));
    store<f64>(out, (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)) / 16);
  }
}

function magnitudes(x: usize, slopes: bool): v128 {
  return f32x4.abs(slopes ? f32x4.sub(v128.load(x), v128.load(x - 4)) : v128.load(x));
}

/** out[cell] = the mean of |x|, or with `slopes` of |x[t] - x[t - 1]|. Both hold singles. */
export function singleCellMagnitudes(out: usize, x: usize, cells: i32, slopes: bool): void {
  for (; cells > 0; cells--, out += 4, x += 64) {
    const early = f32x4.add(inline.always(magnitudes(x, slopes)), inline.always(magnitudes(x + 16, slopes)));
    const late = f32x4.add(
      inline.always(magnitudes(x + 32, slopes)),
      inline.always(magnitudes(x + 48, slopes)),
    );
    store<f32>(out, inline.always(laneTotal(f32x4.add(early, late))) * 0.0625);
  }
}

/** 1/√3 and 1/√8, in memory because a literal vector would be rebuilt at every use. */
const BOX_SCALES = memory.data<f32>([0.57735027, 0.35355339], 16);
/** Likewise: the first four indices; their step; all bits but the sign and the last four. */
const INDEXING = memory.data<i32>([0, 1, 2, 3, 4, i32.MAX_VALUE - 15], 16);

/**
 * The largest in each cell of four views of a click, each scaled to the deviation of the white residual e:
 * e itself, its sums over 3 and over 8 samples, and the matched residual b times `matchedScale`. All are singles.
 * The last four bits of each of the `peaks` are its index in the cell.
 */
export function cellPeaks(peaks: usize, e: usize, b: usize, matchedScale: f32, cells: i32): void {
  const scale = f32x4.splat(matchedScale);
  const overThree = v128.load32_splat(BOX_SCALES);
  const overEight = v128.load32_splat(BOX_SCALES, 4);
  const four = v128.load32_splat(INDEXING, 16);
  const valueBits = v128.load32_splat(INDEXING, 20);
  for (; cells > 0; cells--, peaks += 4) {
    let most = f32x4.splat(0);
    let index = v128.load(INDEXING);
    for (const end = e + 64; e < end; e += 16, b += 16) {
      const p = e - 12;
      const one = v128.load(p, 12);
      const three = f32x4.add(one, f32x4.add(v128.load(p, 8), v128.load(p, 16)));
      const before = f32x4.add(v128.load(p), v128.load(p, 4));
      const after = f32x4.add(v128.load(p, 20), f32x4.add(v128.load(p, 24), v128.load(p, 28)));
      const eight = f32x4.add(three, f32x4.add(before, after));
      const sharp = i32x4.max_s(
        v128.and(one, valueBits),
        v128.and(f32x4.mul(v128.load(b), scale), valueBits),
      );
      const soft = i32x4.max_s(
        v128.and(f32x4.mul(three, overThree), valueBits),
        v128.and(f32x4.mul(eight, overEight), valueBits),
      );
      most = i32x4.max_s(most, v128.or(i32x4.max_s(sharp, soft), index));
      index = i32x4.add(index, four);
    }
    store<f32>(peaks, inline.always(laneMaximum(most)));
  }
}
