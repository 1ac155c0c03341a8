/** Finds the pulses of one frame, strongest first: each is scored, subtracted, and leaves room to see the next. */
import { CELL, LONGEST_SPAN, ONLY_SPANS, SPAN } from "../../../auto-sizes";
import { cellMagnitudes, cellPeaks } from "../../signal/cells";
import { addScaled } from "../../arithmetic/vectors";
import { Chooser } from "./chooser";
import { localDeviations } from "./deviations";
import { Findings } from "./findings";
import { Model } from "../fitting/model";
import { Pulse } from "../fitting/pulse";
import { Doubles, record, Values, values } from "../../memory/records";
import { Solver } from "../fitting/solver";

/** Peaks this far into the next frame are tried too, so that a click's faint forerunner is not fitted alone. */
const LOOKAHEAD = 96;
const MARGIN = 224;
const FIRST_CELL = MARGIN / CELL;
/** A frame is touched by no pulse that starts further from it than this. */
export const LONGEST_REACH = MARGIN + LOOKAHEAD + 2 * LONGEST_SPAN;
const MOST_TRIES_A_CELL = 4;
/** Two loud spans of like level that nearly touch are one click. Fitted apart, each would spoil the other. */
const LOUD_LEVEL = 5;
const LIKE_LEVELS = 4;
const TOUCHING = 4;

/** `span` counts from `offset`. */
function isSameClick(span: Pulse, offset: i32, other: Pulse): bool {
  const start = span.start + offset;
  const end = span.end + offset;
  return (
    span.family === SPAN &&
    other.family === SPAN &&
    min(span.level, other.level) >= LOUD_LEVEL &&
    abs(span.level - other.level) <= LIKE_LEVELS &&
    max(start, other.start) - min(end, other.end) <= TOUCHING &&
    max(end, other.end) - min(start, other.start) <= LONGEST_SPAN
  );
}

/** The pulse of the same click among those from `other` back to `end`. */
function earlierPart(span: Pulse, offset: i32, other: Pulse | null, end: Pulse | null): Pulse | null {
  while (other && other !== end) {
    if (isSameClick(span, offset, other)) return other;
    other = other.previous;
  }
  return null;
}

@unmanaged
export class FrameSearch {
  model!: Model;
  hop!: i32;
  /** A peak of this many deviations is examined. */
  trigger!: f64;
  chooser!: Chooser;
  private solver!: Solver;
  private length!: i32;
  private endCell!: i32;
  /** A·y for what is left of the frame, from MARGIN before its start. */
  private residual!: Doubles;
  /** R·y, likewise. */
  private matched!: Doubles;
  private magnitudes!: Doubles;
  private deviations!: Doubles;
  private peaks!: Doubles;
  private places!: Values<i32>;
  private tries!: Values<i32>;
  /** Has the model's order of zeros on each side. */
  private wave!: Doubles;
  private filtered!: Doubles;
  private spliced!: Doubles;

  static make(solver: Solver, hop: i32): FrameSearch {
    const search = record<FrameSearch>();
    const order = solver.model.order;
    const length = (hop + LOOKAHEAD + 2 * MARGIN + order + CELL - 1) & -CELL;
    search.model = solver.model;
    search.solver = solver;
    search.hop = hop;
    search.length = length;
    search.endCell = (MARGIN + hop + LOOKAHEAD) / CELL;
    search.residual = values<f64>(length + order);
    search.matched = values<f64>(length);
    search.magnitudes = values<f64>(length / CELL);
    search.deviations = values<f64>(length / CELL);
    search.peaks = values<f64>(length / CELL);
    search.places = values<i32>(length / CELL);
    search.tries = values<i32>(length / CELL);
    search.wave = changetype<Doubles>(values<f64>(LONGEST_SPAN + 2 * order + 16).at(order));
    search.filtered = values<f64>(LONGEST_SPAN + order);
    search.spliced = values<f64>(order + length);
    search.chooser = Chooser.make(solver, search.matched);
    return search;
  }

  /**
   * Subtracts the pulses of the frame at `start` from the findings' `rest`, and lists them there. The model and the
   * music's level come from `estimate`. Only the `last` pass keeps the residuals and the pulses' waveforms.
   */
  search(findings: Findings, start: i32, estimate: Doubles, last: bool): void {
    const model = this.model;
    const offset = start - MARGIN;
    const earlier = findings.latest;
    this.prepare(findings.rest, start, estimate);
    if (last) memory.copy(findings.before.at(start), this.residual.at(MARGIN), 8 * this.hop);
    for (let cell = this.strongestCell(); cell >= 0; cell = this.strongestCell()) {
      const place = cell * CELL + this.places[cell];
      const deviation = this.deviations[cell];
      const strength = this.peaks[cell] / deviation;
      this.peaks[cell] = 0;
      this.tries[cell] += 1;
      if (this.tries[cell] > MOST_TRIES_A_CELL || offset + place < model.start || offset + place >= model.end)
        continue;
      const pulse = this.chooser.choose(place, strength, deviation);
      if (!pulse) continue;
      const inFrame = place < MARGIN + this.hop;
      const part = inFrame ? earlierPart(pulse, offset, findings.latest, earlier) : null;
      if (part) this.widen(pulse, offset, part);
      this.subtract(pulse);
      if (!inFrame) continue;
      pulse.start += offset;
      pulse.deviation = deviation;
      pulse.matchedGain = model.lags[model.order];
      findings.add(pulse, this.wave, part, last);
    }
    if (last) memory.copy(findings.after.at(start), this.residual.at(MARGIN), 8 * this.hop);
  }

  private prepare(rest: Doubles, start: i32, estimate: Doubles): void {
    const model = this.model;
    const residual = this.residual.at(0);
    const cells = this.length / CELL;
    model.fit(estimate, start + this.hop / 2);
    model.whiten(residual, estimate.at(start - MARGIN), this.length);
    cellMagnitudes(this.magnitudes.at(0), residual, cells);
    const crackle = this.chooser.spanBias < ONLY_SPANS;
    const least = sqrt(model.noiseVariance);
    localDeviations(this.deviations, this.magnitudes, cells, FIRST_CELL, this.endCell, least, crackle);
    if (estimate !== rest) model.whiten(residual, this.splice(rest, estimate, start - MARGIN), this.length);
    // No pulse reaches further than this from a peak.
    const first = MARGIN - LONGEST_SPAN;
    model.match(this.matched.at(first), this.residual.at(first), this.hop + LOOKAHEAD + 2 * LONGEST_SPAN);
    memory.fill(this.tries.at(0), 0, 4 * cells);
    this.findPeaks(FIRST_CELL, this.endCell);
  }

  /**
   * `rest` from `first`, but `estimate` past the last cell. A loud click there is out of reach, and would spoil
   * the pulses that are fitted just before it.
   */
  private splice(rest: Doubles, estimate: Doubles, first: i32): usize {
    const order = this.model.order;
    const cut = this.endCell * CELL;
    memory.copy(this.spliced.at(0), rest.at(first - order), 8 * (order + cut));
    memory.copy(this.spliced.at(order + cut), estimate.at(first + cut), 8 * (this.length - cut));
    return this.spliced.at(order);
  }

  /** Of those above the trigger; or -1. */
  private strongestCell(): i32 {
    let cell = -1;
    for (let c = FIRST_CELL, most = 0.0; c < this.endCell; c++) {
      if (this.peaks[c] > max(most, this.trigger * this.deviations[c])) {
        most = this.peaks[c];
        cell = c;
      }
    }
    return cell;
  }

  /** R·y foretells a click by up to the model's order, so past the frame's end it may show one that is out of reach. */
  private findPeaks(first: i32, end: i32): void {
    const split = max(first, min(end, (MARGIN + this.hop) / CELL));
    this.findPeaksIn(first, split, 1 / sqrt(this.model.lags[this.model.order]));
    this.findPeaksIn(split, end, 0);
  }

  private findPeaksIn(first: i32, end: i32, matchedScale: f64): void {
    const e = this.residual.at(first * CELL);
    const b = this.matched.at(first * CELL);
    cellPeaks(this.peaks.at(first), this.places.at(first), e, b, matchedScale, end - first);
  }

  /** Makes the span cover `other` too. */
  private widen(span: Pulse, offset: i32, other: Pulse): void {
    const end = max(span.end, other.end - offset);
    span.start = min(span.start, other.start - offset);
    span.length = end - span.start;
    span.level = max(span.level, other.level);
    span.score += other.score;
    span.rivalScore = other.rivalScore;
  }

  /** Takes the pulse out of both residuals, and leaves its waveform in `wave`. */
  private subtract(pulse: Pulse): void {
    const model = this.model;
    const order = model.order;
    const start = pulse.start;
    memory.fill(this.wave.at(0), 0, 8 * LONGEST_SPAN);
    this.solver.estimate(this.wave.at(0), pulse, this.matched.at(start));
    model.whiten(this.filtered.at(0), this.wave.at(0), pulse.length + order);
    addScaled(this.residual.at(start), this.filtered.at(0), -1, pulse.length + order);
    model.match(this.matched.at(start - order), this.residual.at(start - order), pulse.length + 2 * order);
    this.findPeaks(max(FIRST_CELL, start / CELL - 1), min(this.endCell, pulse.end / CELL + 3));
  }
}
