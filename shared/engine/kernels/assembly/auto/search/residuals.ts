/** One frame as the search sees it: its two residuals, and each cell's level and peak. All are singles. */
import { CELL, LONGEST_SPAN } from "../../../auto-sizes";
import { cellPeaks, singleCellMagnitudes } from "../../signal/cells";
import { largestSingle, placeOf } from "../../arithmetic/extremes";
import { FILTER_STEP } from "../../arithmetic/filters";
import { subtractSingles, toSingles } from "../../arithmetic/single-precision";
import { localDeviations } from "./deviations";
import { Model } from "../fitting/model";
import { Doubles, record, Singles, values } from "../../memory/records";

/** Peaks this far into the next frame are tried too, so that a click's faint forerunner is not fitted alone. */
const LOOKAHEAD = 96;
/** Places count from this far before the frame's start. */
export const MARGIN = 224;
const FIRST_CELL = MARGIN / CELL;
/** A frame is touched by no pulse that starts further from it than this. */
export const LONGEST_REACH = MARGIN + LOOKAHEAD + 2 * LONGEST_SPAN;

function differ(x: usize, y: usize): bool {
  let bits = i32x4.splat(0);
  for (let i: usize = 0; i < 4 * FILTER_STEP; i += 16)
    bits = v128.or(bits, v128.xor(v128.load(x + i), v128.load(y + i)));
  return v128.any_true(bits);
}

@unmanaged
export class Residuals {
  /** A peak of this many deviations is examined. */
  trigger!: f32;
  /** A·y for what is left of the frame. */
  white!: Singles;
  /** R·y, likewise. */
  matched!: Singles;
  deviations!: Singles;
  /** 0 where it is below the trigger. */
  peaks!: Singles;
  cells!: i32;
  /** The pulse that was subtracted last. Has the model's order of zeros on each side. */
  wave!: Singles;
  private model!: Model;
  private hop!: i32;
  private length!: i32;
  private endCell!: i32;
  private magnitudes!: Singles;
  private filtered!: Singles;
  private spliced!: Singles;

  static make(model: Model, hop: i32): Residuals {
    const residuals = record<Residuals>();
    const taps = model.taps;
    const length = (hop + LOOKAHEAD + 2 * MARGIN + model.order + FILTER_STEP - 1) & -FILTER_STEP;
    const cells = length / CELL;
    residuals.model = model;
    residuals.hop = hop;
    residuals.length = length;
    residuals.cells = cells;
    residuals.endCell = (MARGIN + hop + LOOKAHEAD) / CELL;
    residuals.white = values<f32>(length + taps + FILTER_STEP);
    residuals.matched = values<f32>(length);
    residuals.magnitudes = values<f32>(cells + 8);
    for (let c = cells; c < cells + 8; c++) residuals.magnitudes[c] = Infinity;
    residuals.deviations = values<f32>(cells);
    residuals.peaks = values<f32>(cells);
    residuals.wave = values<f32>(LONGEST_SPAN + 2 * taps + FILTER_STEP).from(taps);
    residuals.filtered = values<f32>(LONGEST_SPAN + taps + FILTER_STEP);
    residuals.spliced = values<f32>(MARGIN + length).from(MARGIN);
    return residuals;
  }

  /** For the frame of `rest` at `start`. The model and the music's level come from `estimate`. */
  load(rest: Singles, start: i32, estimate: Singles, crackle: bool): void {
    const model = this.model;
    model.fit<f32>(estimate, start + this.hop / 2);
    model.whiten(this.white.at(0), estimate.at(start - MARGIN), this.length);
    singleCellMagnitudes(this.magnitudes.at(0), this.white.at(0), this.cells, false);
    const least = <f32>sqrt(model.noiseVariance);
    localDeviations(this.deviations, this.magnitudes, this.cells, FIRST_CELL, this.endCell, least, crackle);
    if (estimate !== rest) this.putPulsesBack(rest.from(start - MARGIN), estimate.from(start - MARGIN));
    // No pulse reaches further than this from a peak.
    const first = MARGIN - LONGEST_SPAN;
    model.match(this.matched.at(first), this.white.at(first), this.hop + LOOKAHEAD + 2 * LONGEST_SPAN);
    this.findPeaks(FIRST_CELL, this.endCell);
  }

  /** Of those above the trigger; or -1. */
  strongestCell(): i32 {
    const peaks = this.peaks.at(FIRST_CELL);
    const most = largestSingle(peaks, this.endCell - FIRST_CELL);
    return most > 0 ? FIRST_CELL + placeOf(peaks, most) : -1;
  }

  placeOfPeak(cell: i32): i32 {
    return cell * CELL + (reinterpret<i32>(this.peaks[cell]) & (CELL - 1));
  }

  /** Takes a waveform, which zeros follow up to the longest span's length, out of both residuals. */
  subtract(wave: Doubles, start: i32, length: i32): void {
    const model = this.model;
    const order = model.order;
    toSingles(this.wave.at(0), wave.at(0), LONGEST_SPAN);
    model.whiten(this.filtered.at(0), this.wave.at(0), length + order);
    subtractSingles(this.white.at(start), this.filtered.at(0), length + order);
    model.match(this.matched.at(start - order), this.white.at(start - order), length + 2 * order);
    this.findPeaks(max(FIRST_CELL, start / CELL - 1), min(this.endCell, (start + length) / CELL + 3));
  }

  /**
   * Whitens `rest` where it differs from `estimate`, but only up to the last cell. A loud click beyond is out of
   * reach, and would spoil the pulses that are fitted just before it.
   */
  private putPulsesBack(rest: Singles, estimate: Singles): void {
    const spliced = this.spliced;
    const order = this.model.order;
    const cut = this.endCell * CELL;
    memory.copy(spliced.at(-MARGIN), rest.at(-MARGIN), 4 * (MARGIN + cut));
    memory.copy(spliced.at(cut), estimate.at(cut), 4 * (this.length - cut));
    for (let t = -order & -FILTER_STEP, changedUntil = 0; t < this.length; t += FILTER_STEP) {
      if (differ(spliced.at(t), estimate.at(t))) changedUntil = t + FILTER_STEP + order;
      if (t >= 0 && t < changedUntil) this.model.whiten(this.white.at(t), spliced.at(t), FILTER_STEP);
    }
  }

  /** R·y foretells a click by up to the model's order, so past the frame's end it may show one that is out of reach. */
  private findPeaks(first: i32, end: i32): void {
    const split = max(first, min(end, (MARGIN + this.hop) / CELL));
    this.findPeaksIn(first, split, <f32>(1 / sqrt(this.model.lags[this.model.order])));
    this.findPeaksIn(split, end, 0);
    const trigger = f32x4.splat(this.trigger);
    for (let c = first; c < end; c += 4) {
      const peaks = v128.load(this.peaks.at(c));
      const least = f32x4.mul(trigger, v128.load(this.deviations.at(c)));
      v128.store(this.peaks.at(c), v128.and(peaks, f32x4.gt(peaks, least)));
    }
  }

  private findPeaksIn(first: i32, end: i32, matchedScale: f32): void {
    const e = this.white.at(first * CELL);
    cellPeaks(this.peaks.at(first), e, this.matched.at(first * CELL), matchedScale, end - first);
  }
}
