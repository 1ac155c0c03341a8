/** Moves rough marks onto the hum's phase, which all its harmonics show together, and weighs the evidence for each. */
import { HOP_CYCLES, READING_HOPS, SMOOTHING_REACH } from "../../kernels/hum-sizes.ts";
import { DETAIL, fitPartials, hannTaper, type Partial, readPartials, type Steady } from "./readings.ts";
import { smoothed } from "./smooth.ts";

const ROUNDS = 6;
/** Marks that move by less than this, in radians of the fundamental, have settled. */
const SETTLED = 0.002;
const LOCAL_READINGS = 17;
const LOCAL_STEP = 4;
/** The first whole reading, and the mark on which it is centred. */
const FIRST_READING = READING_HOPS - 1;
const FIRST_MARK = READING_HOPS / 2;
/** Noise alone seldom gives a partial more significance than this. */
const CHANCE = 6;
/** Below this share of its steady power, a partial has stopped. */
const STOPPED = 0.2;

const powerOf = ({ re, im }: Steady): number => re * re + im * im;
const significanceOf = (fit: Steady): number => powerOf(fit) * fit.precision;

/** The last mark lies beyond the audio, so the hop before it is not whole. */
const wholeReadings = (marks: Float64Array): number => marks.length - 1 - READING_HOPS;

/** Flat but for its ends, through which a held note would leak. */
function flatTaper(count: number): Float32Array {
  const ramp = Math.min(8, count / 2);
  return new Float32Array(count).map(
    (_, t) => Math.sin((Math.PI / 2) * Math.min(1, (t + 1) / ramp, (count - t) / ramp)) ** 2,
  );
}

/** Takes out the slow error of a rough track, from how short fits turn from one to the next. */
function unwound(channels: Float64Array[], marks: Float64Array, partials: Partial[]): Float64Array {
  const readings = readPartials(channels, marks, partials);
  const taper = hannTaper(LOCAL_READINGS);
  const turns: number[] = [];
  let before: Steady[] | undefined;
  for (let first = 0; first + LOCAL_READINGS <= wholeReadings(marks); first += LOCAL_STEP) {
    const fits = fitPartials(readings, partials.length, FIRST_READING + first, taper);
    let [sum, total] = [0, CHANCE];
    before?.forEach((a, i) => {
      const b = fits[i];
      const { harmonic } = partials[i];
      const weight = Math.max(0, Math.min(significanceOf(a), significanceOf(b)) - CHANCE);
      sum += weight * harmonic * Math.atan2(a.re * b.im - a.im * b.re, a.re * b.re + a.im * b.im);
      total += weight * harmonic ** 2;
    });
    if (before) turns.push(sum / total / LOCAL_STEP);
    before = fits;
  }
  if (turns.length === 0) return marks;
  const framesPerRadian = (marks[1] - marks[0]) / (2 * Math.PI * HOP_CYCLES);
  let phase = 0;
  return marks.map((mark, hop) => {
    const i = Math.floor((hop - 1 - FIRST_MARK - (LOCAL_READINGS >> 1)) / LOCAL_STEP);
    if (hop > 0) phase += turns[Math.max(0, Math.min(turns.length - 1, i))];
    return mark - phase * framesPerRadian;
  });
}

export interface Followed {
  marks: Float64Array;
  /** About how many numbers were fitted: each can make noise look a little like hum. */
  freedom: number;
}

/** By Gauss and Newton's method: harmonic k of amplitude a reads a·(1 + ik·error) where the phase is in error. */
export function follow(channels: Float64Array[], rough: Float64Array, partials: Partial[]): Followed {
  const taper = flatTaper(wholeReadings(rough));
  const hopFrames = (rough[rough.length - 1] - rough[0]) / (rough.length - 1);
  const framesPerRadian = hopFrames / (2 * Math.PI * HOP_CYCLES);
  let followed = { marks: unwound(channels, rough, partials), freedom: 2 };
  for (let round = 0; round < ROUNDS; round++) {
    const { marks } = followed;
    const sums = new Float64Array(marks.length);
    const weights = new Float64Array(marks.length);
    fitPartials(
      readPartials(channels, marks, partials),
      partials.length,
      FIRST_READING,
      taper,
      (i, fit, details) => {
        const { harmonic } = partials[i];
        const trust = 2 * Math.max(0, 1 - CHANCE / significanceOf(fit));
        const curvature = trust * harmonic ** 2 * powerOf(fit);
        for (let t = 0, at = 0; trust > 0 && t < taper.length; t++, at += DETAIL.stride) {
          sums[FIRST_MARK + t] +=
            trust * harmonic * (details[at + DETAIL.im] * fit.re - details[at + DETAIL.re] * fit.im);
          weights[FIRST_MARK + t] += curvature * details[at + DETAIL.weight];
        }
      },
    );
    const even = (hop: number): number => marks[0] + hop * hopFrames;
    const seen = marks.map(
      (mark, hop) => (mark - even(hop)) / framesPerRadian - (sums[hop] / weights[hop] || 0),
    );
    const lateness = smoothed(seen, weights);
    if (!lateness) break;
    const moved = lateness.values.map((radians, hop) => even(hop) + radians * framesPerRadian);
    if (moved.some((mark, hop) => hop > 0 && !(Math.abs((mark - moved[hop - 1]) / hopFrames - 1) < 0.05)))
      break;
    followed = { marks: moved, freedom: lateness.freedom };
    if (moved.every((mark, hop) => Math.abs(mark - marks[hop]) < SETTLED * framesPerRadian)) break;
  }
  return followed;
}

export interface Evidence extends Partial {
  power: number;
  /** The steady power over the variance of its estimate. */
  significance: number;
  /** The share of the time in which the partial is plainly not there. */
  stopped: number;
}

export function evidenceFor(channels: Float64Array[], marks: Float64Array, partials: Partial[]): Evidence[] {
  const taper = flatTaper(wholeReadings(marks));
  const evidence: Evidence[] = [];
  fitPartials(
    readPartials(channels, marks, partials),
    partials.length,
    FIRST_READING,
    taper,
    (i, fit, details) => {
      const power = powerOf(fit);
      let stopped = 0;
      for (let t = SMOOTHING_REACH; t < taper.length - SMOOTHING_REACH; t++)
        if (details[DETAIL.stride * t + DETAIL.power] < STOPPED * power) stopped++;
      const smoothReadings = Math.max(1, taper.length - 2 * SMOOTHING_REACH);
      evidence.push({
        ...partials[i],
        power,
        significance: significanceOf(fit),
        stopped: stopped / smoothReadings,
      });
    },
  );
  return evidence;
}
