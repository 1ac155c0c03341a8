/** Chooses the pulse that best explains one peak of the residual: its family, place, length and level. */
import { at } from "./music-model.ts";
import type { PulseSolver, ScoredPulse } from "./pulse-solver.ts";
import { LEVELS, levelOf, LONGEST_SPAN } from "./pulse.ts";
import { SHAPE_LENGTH, SHAPE_PEAK } from "./shapes.ts";

export interface Peak {
  matched: Float64Array;
  place: number;
  /** In deviations of the residual. */
  strength: number;
  variance: number;
}

export interface Odds {
  /** A pulse of this score is subtracted. */
  accept: number;
  /** Twice the log odds of a span against a shape. Spans are not tried at -Infinity. */
  spanBias: number;
}

/** At these odds shapes are no longer tried. */
export const ONLY_SPANS = 7;
const STRONG = 8;
/** How far a span's edges may move once its level changes. */
const SLACK = 4;
/** How far a shape's peak may lie from the residual's. */
const SHAPE_REACH = 32;

/** The whole number near `first` at which `score` peaks, by steps of `step`. */
function climb(
  first: number,
  known: number,
  step: number,
  min: number,
  max: number,
  score: (x: number) => number,
): [number, number] {
  let best = first;
  let bestScore = known;
  for (let direction = step; direction >= -step; direction -= 2 * step) {
    for (let x = best + direction; x >= min && x <= max; x += direction) {
      const value = score(x);
      if (!(value > bestScore)) break;
      best = x;
      bestScore = value;
    }
    if (best !== first) break;
  }
  return [best, bestScore];
}

function bestSpan(
  solver: PulseSolver,
  { matched, place, strength, variance }: Peak,
  least: number,
): ScoredPulse {
  const level = levelOf(strength ** 2);
  const within = (longest: number): ScoredPulse =>
    solver.bestSpan(matched, { start: place + 8 - longest, end: place + 8 }, longest, level, variance);
  const short = strength > STRONG ? 40 : 24;
  let best = within(short);
  if (best.length > short - 8 && best.score > least) best = within(LONGEST_SPAN);

  if (best.score < least / 4) return best;

  const starts = { start: best.start - SLACK, end: best.start + SLACK };
  const longest = Math.min(LONGEST_SPAN, best.length + 3 * SLACK);
  climb(level, best.score, 1, LEVELS.min, LEVELS.max, (each) => {
    const span = solver.bestSpan(matched, starts, longest, each, variance);
    if (span.score > best.score) best = span;
    return span.score;
  });
  return best;
}

function bestShape(
  solver: PulseSolver,
  { matched, place, strength, variance }: Peak,
  least: number,
): ScoredPulse {
  const centred = place - SHAPE_PEAK;
  const range = [centred - SHAPE_REACH, centred + SHAPE_REACH] as const;
  let best = {
    family: 0,
    start: centred,
    length: SHAPE_LENGTH,
    level: levelOf(4 * strength ** 2),
    score: -Infinity,
  };
  for (let family = 0; family < solver.families; family++) {
    let { start, level } = best;
    const scoreOf = (each: number): number => solver.shapeScore(family, each, variance);
    const scoreAt = (each: number): number => {
      solver.project(family, at(matched, each));
      return scoreOf(level);
    };
    let score = scoreAt(start);
    [level, score] = climb(level, score, 1, LEVELS.min, LEVELS.max, scoreOf);
    if (score > 0) [start, score] = climb(start, score, 3, ...range, scoreAt);
    if (score > least) {
      [start, score] = climb(start, score, 1, ...range, scoreAt);
      if (start !== best.start)
        [level, score] = climb(level, scoreAt(start), 1, LEVELS.min, LEVELS.max, scoreOf);
    }
    if (score > best.score) best = { family, start, length: SHAPE_LENGTH, level, score };
  }
  return best;
}

/** `rivalScore` is the best of the other kind, span or shape. */
export function choosePulse(
  solver: PulseSolver,
  peak: Peak,
  { accept, spanBias }: Odds,
): { pulse: ScoredPulse; rivalScore: number } | undefined {
  const span = spanBias > -Infinity ? bestSpan(solver, peak, accept / 2) : undefined;
  const spanScore = span?.score ?? 0;
  const tryShapes = spanBias < ONLY_SPANS;
  const shape = tryShapes ? bestShape(solver, peak, Math.max(accept / 2, 0.8 * spanScore)) : undefined;
  const shapeScore = shape?.score ?? 0;
  if (span && spanScore + spanBias > Math.max(shapeScore, accept) && spanScore > accept / 2)
    return { pulse: span, rivalScore: shapeScore };
  return shape && shapeScore > accept ? { pulse: shape, rivalScore: spanScore } : undefined;
}
