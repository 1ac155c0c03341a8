/** How loud any stretch of a lane is. Stretches are counted in cells. */
import { CELL } from "../../../auto-sizes";
import { singleCellMagnitudes } from "../../signal/cells";
import { Doubles, log, record, Singles, values } from "../../memory/records";

/** Cells beyond either end of the lane that may be asked about. */
const BEYOND = 200;
/** A level is even if it changes by less than these ratios at a cell, and from before it to after it. */
const NEAR = 3;
const FAR = 16;
const EVEN_AT = 2.5;
const EVEN_AFTER = 1.4;

function isWithin(ratio: f64, most: f64): bool {
  return ratio < most && ratio > 1 / most;
}

@unmanaged
export class Levels {
  /** Running sums of the cells' mean magnitudes. */
  private sums!: Doubles;
  private floor!: f64;
  private first!: i32;
  private last!: i32;

  /** Of the signal from `start` to `end`, or of its `slopes` from sample to sample. */
  static of(signal: Singles, start: i32, end: i32, floor: f64, slopes: bool): Levels {
    const levels = record<Levels>();
    const first = start / CELL;
    const last = max(first, end / CELL - 1);
    const sums = values<f64>(last + BEYOND + 2);
    const magnitudes = values<f32>(last + BEYOND + 1);
    singleCellMagnitudes(magnitudes.at(first), signal.at(start), last + 1 - first, slopes);
    // Beyond the ends, levels mirror those within.
    for (let n = 1; n <= BEYOND; n++) {
      magnitudes[first - n] = magnitudes[min(last, first + n + 3)];
      magnitudes[last + n] = magnitudes[max(first, last - n - 3)];
    }
    for (let cell = 0, sum = 0.0; cell <= last + BEYOND; cell++) sums[cell + 1] = sum += magnitudes[cell];
    levels.sums = sums;
    levels.floor = floor;
    levels.first = first;
    levels.last = last;
    return levels;
  }

  /** The mean magnitude. */
  mean(start: i32, end: i32): f64 {
    return this.floor + (this.sums[end] - this.sums[start]) / (end - start);
  }

  log(start: i32, end: i32): f64 {
    return log(this.mean(start, end));
  }

  isEven(cell: i32): bool {
    const before = this.mean(cell - FAR, cell - NEAR);
    return (
      isWithin(this.mean(cell - NEAR, cell + NEAR) / before, EVEN_AT) &&
      isWithin(this.mean(cell + NEAR, cell + FAR) / before, EVEN_AFTER)
    );
  }

  /** The log level of the whole lane. */
  overall(): f64 {
    return this.log(this.first, this.last + 1);
  }
}
