/** Finds the pulses of one frame, strongest first: each is scored, subtracted, and leaves room to see the next. */
import { LONGEST_SPAN, ONLY_SPANS, SPAN } from "../../../auto-sizes";
import { toDoubles } from "../../arithmetic/single-precision";
import { Chooser } from "./chooser";
import { Findings } from "./findings";
import { Model } from "../fitting/model";
import { Pulse } from "../fitting/pulse";
import { Doubles, record, Singles, Values, values } from "../../memory/records";
import { MARGIN, Residuals } from "./residuals";
import { Solver } from "../fitting/solver";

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
  residuals!: Residuals;
  chooser!: Chooser;
  private solver!: Solver;
  private tries!: Values<i32>;
  /** A pulse's stretch of the matched residual, and its estimate. */
  private matched!: Doubles;
  private wave!: Doubles;

  static make(solver: Solver, hop: i32): FrameSearch {
    const search = record<FrameSearch>();
    search.model = solver.model;
    search.solver = solver;
    search.hop = hop;
    search.residuals = Residuals.make(solver.model, hop);
    search.tries = values<i32>(search.residuals.cells);
    search.matched = values<f64>(LONGEST_SPAN);
    search.wave = values<f64>(LONGEST_SPAN);
    search.chooser = Chooser.make(solver, search.residuals.matched);
    return search;
  }

  /**
   * Subtracts the pulses of the frame at `start` from the findings' `rest`, and lists them there. The model and the
   * music's level come from `estimate`. Only the `last` pass keeps the residuals and the pulses' waveforms.
   */
  search(findings: Findings, start: i32, estimate: Singles, last: bool): void {
    const model = this.model;
    const residuals = this.residuals;
    const offset = start - MARGIN;
    const earlier = findings.latest;
    residuals.load(findings.rest, start, estimate, this.chooser.spanBias < ONLY_SPANS);
    memory.fill(this.tries.at(0), 0, 4 * residuals.cells);
    if (last) memory.copy(findings.before.at(start), residuals.white.at(MARGIN), 4 * this.hop);
    for (let cell = residuals.strongestCell(); cell >= 0; cell = residuals.strongestCell()) {
      const place = residuals.placeOfPeak(cell);
      const deviation = <f64>residuals.deviations[cell];
      const strength = residuals.peaks[cell] / deviation;
      residuals.peaks[cell] = 0;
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
      findings.add(pulse, this.wave, residuals.wave, part, last);
    }
    if (last) memory.copy(findings.after.at(start), residuals.white.at(MARGIN), 4 * this.hop);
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
    memory.fill(this.wave.at(0), 0, 8 * LONGEST_SPAN);
    toDoubles(this.matched.at(0), this.residuals.matched.at(pulse.start), pulse.length);
    this.solver.estimate(this.wave.at(0), pulse, this.matched.at(0));
    this.residuals.subtract(this.wave, pulse.start, pulse.length);
  }
}
