/** The deviation of the music's residual around each cell, against which a pulse there is scored. */
import { roughMedian } from "../../arithmetic/extremes";
import { Singles } from "../../memory/records";

/** The level is measured over this many cells on each side, and the larger counts: an onset raises one side. */
const SIDE_CELLS = 10;
/** Of a standard normal: √(2/π). */
const MEAN_MAGNITUDE: f32 = 0.7978845608;
const LARGER_SIDE_IN_CRACKLE: f32 = 0.7;

function sideSums(first: usize): v128 {
  let sums = v128.load(first);
  for (let c = 1; c < SIDE_CELLS; c++) sums = f32x4.add(sums, v128.load(first + 4 * c));
  return sums;
}

/**
 * Fills `deviations` from cell `first` to `end`, rounded up to four cells. Infinities follow the `count` cells' `magnitudes`.
 * Crackle raises the level around each of its ticks; where there may be `crackle`, a raised level is drawn 5/8 of the
 * way to the median.
 */
export function localDeviations(
  deviations: Singles,
  magnitudes: Singles,
  count: i32,
  first: i32,
  end: i32,
  least: f32,
  crackle: bool,
): void {
  const typical = f32x4.splat(crackle ? roughMedian(magnitudes.at(0), count) : Infinity);
  const share: f32 = crackle ? LARGER_SIDE_IN_CRACKLE : 1;
  const ofLarger = f32x4.splat(share / <f32>SIDE_CELLS);
  const ofSmaller = f32x4.splat((1 - share) / <f32>SIDE_CELLS);
  for (let c = first; c < end; c += 4) {
    const before = sideSums(magnitudes.at(c - 1 - SIDE_CELLS));
    const after = sideSums(magnitudes.at(c + 3));
    const level = f32x4.add(
      f32x4.mul(ofLarger, f32x4.pmax(before, after)),
      f32x4.mul(ofSmaller, f32x4.pmin(before, after)),
    );
    const root = f32x4.sqrt(f32x4.div(typical, level));
    const drawn = f32x4.mul(level, f32x4.mul(root, f32x4.sqrt(f32x4.sqrt(root))));
    const magnitude = v128.bitselect(drawn, level, f32x4.gt(level, typical));
    const deviation = f32x4.mul(magnitude, f32x4.splat(1 / MEAN_MAGNITUDE));
    v128.store(deviations.at(c), f32x4.pmax(f32x4.splat(least), deviation));
  }
}
