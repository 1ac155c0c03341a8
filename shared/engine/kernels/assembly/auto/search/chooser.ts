/** Chooses the pulse that best explains one peak of the residual: its family, place, length and level. */
import { HIGHEST_LEVEL, LOWEST_LEVEL, ONLY_SPANS, SHAPE_LENGTH, SHAPE_PEAK } from "../../../auto-sizes";
import { levelOf, Pulse } from "../fitting/pulse";
import { Singles, record } from "../../memory/records";
import { LONGEST_TRY } from "../fitting/span-search";
import { Solver } from "../fitting/solver";

/** Spans are tried up to the first of these lengths, or the second at a strong peak, and then if need be the third. */
const SHORT = 24;
const MEDIUM = 40;
const LONG = LONGEST_TRY;
const STRONG = 8;
/** From this strength, spans are compared in double precision. */
const LOUD = 60;
/** How far a span's edges may move once its level changes. */
const SLACK = 4;
/** How far a shape's peak may lie from the residual's. */
const SHAPE_REACH = 32;

@unmanaged
export class Chooser {
  /** A pulse of this score is subtracted. */
  accept!: f64;
  /** Twice the log odds of a span against a shape. Spans are not tried at -Infinity. */
  spanBias!: f64;
  private solver!: Solver;
  private matched!: Singles;
  private variance!: f64;
  private span!: Pulse;
  private shape!: Pulse;
  private trial!: Pulse;

  static make(solver: Solver, matched: Singles): Chooser {
    const chooser = record<Chooser>();
    chooser.solver = solver;
    chooser.matched = matched;
    chooser.span = record<Pulse>();
    chooser.shape = record<Pulse>();
    chooser.trial = record<Pulse>();
    return chooser;
  }

  /** `strength` is the peak's, in deviations. The pulse returned lasts until the next call. */
  choose(place: i32, strength: f64, deviation: f64): Pulse | null {
    const span = this.span;
    const shape = this.shape;
    const accept = this.accept;
    this.variance = deviation * deviation;
    span.score = shape.score = 0;
    if (this.spanBias > -Infinity) this.findSpan(place, strength);
    if (this.spanBias < ONLY_SPANS) this.findShape(place, strength, max(accept / 2, 0.8 * span.score));
    span.rivalScore = shape.score;
    shape.rivalScore = span.score;
    if (span.score + this.spanBias > max(shape.score, accept) && span.score > accept / 2) return span;
    return shape.score > accept ? shape : null;
  }

  private findSpan(place: i32, strength: f64): void {
    const best = this.span;
    const trial = this.trial;
    const least = this.accept / 2;
    const level = levelOf(strength * strength);
    const short = strength > STRONG ? MEDIUM : SHORT;
    const spans = this.solver.spans;
    spans.isLoud = strength > LOUD;
    spans.findBest(best, this.matched, place + 8 - short, short, short, level, this.variance);
    if (best.length > short - 8 && best.score > least)
      spans.findBest(best, this.matched, place + 8 - LONG, LONG, LONG, level, this.variance);
    if (best.score < least / 4) return;

    const first = best.start - SLACK;
    const longest = min(LONG, best.length + 3 * SLACK);
    for (let step = 1; step >= -1 && best.level === level; step -= 2) {
      for (let each = level + step; each >= LOWEST_LEVEL && each <= HIGHEST_LEVEL; each += step) {
        spans.findBest(trial, this.matched, first, 2 * SLACK, longest, each, this.variance);
        if (!(trial.score > best.score)) break;
        best.become(trial);
      }
    }
  }

  /** Only a shape that scores above `least` is placed to the sample. */
  private findShape(place: i32, strength: f64, least: f64): void {
    const best = this.shape;
    const trial = this.trial;
    const centred = place - SHAPE_PEAK;
    best.start = centred;
    best.length = SHAPE_LENGTH;
    best.level = levelOf(4 * strength * strength);
    best.score = -Infinity;
    for (let family = 0; family < this.solver.priors.count; family++) {
      trial.become(best);
      trial.family = family;
      this.climbLevels();
      if (trial.score > 0) this.climbStarts(3, centred);
      if (trial.score > least) {
        this.climbStarts(1, centred);
        if (trial.start !== best.start) this.climbLevels();
      }
      if (trial.score > best.score) best.become(trial);
    }
  }

  /** Moves the trial shape's level, up or else down, for as long as its score rises. */
  private climbLevels(): void {
    const trial = this.trial;
    const first = trial.level;
    this.solver.shapes.project(trial.family, this.matched.at(trial.start));
    trial.score = this.solver.shapes.score(first, this.variance);
    for (let step = 1; step >= -1 && trial.level === first; step -= 2) {
      for (let level = first + step; level >= LOWEST_LEVEL && level <= HIGHEST_LEVEL; level += step) {
        const score = this.solver.shapes.score(level, this.variance);
        if (!(score > trial.score)) break;
        trial.level = level;
        trial.score = score;
      }
    }
  }

  /** Likewise its start, by `stride` samples at a time. */
  private climbStarts(stride: i32, centred: i32): void {
    const trial = this.trial;
    const first = trial.start;
    for (let step = stride; step >= -stride && trial.start === first; step -= 2 * stride) {
      for (let start = first + step; abs(start - centred) <= SHAPE_REACH; start += step) {
        this.solver.shapes.project(trial.family, this.matched.at(start));
        const score = this.solver.shapes.score(trial.level, this.variance);
        if (!(score > trial.score)) break;
        trial.start = start;
        trial.score = score;
      }
    }
  }
}
