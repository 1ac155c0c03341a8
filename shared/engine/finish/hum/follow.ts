/** Moves rough marks onto the hum's phase, which all its harmonics show together. */
import { HOP_CYCLES, READING_HOPS } from "../../kernels/hum-sizes.ts";
import { DETAIL, fitPartials, flatTaper, hannTaper, powerOf, significanceOf, type Steady } from "./fit.ts";
import {
  delayed,
  FIRST_READING,
  type Partial,
  type Readings,
  readPartials,
  wholeReadings,
} from "./readings.ts";
import { smoothed } from "./smooth.ts";

/**
 * The audio is read twice, and in each round the phase is taken to be out by this many radians. Trusted too soon,
 * the well-fitted parts would outweigh the rest, and the track would never reach it.
 */
const DOUBTS = [
  [0.1, 0.05, 0.03, 0.01, 0.003],
  [0.003, 0.001, 0],
];
const LOCAL_READINGS = 17;
const LOCAL_STEP = 4;
/** The mark on which the first whole reading is centred. */
const FIRST_MARK = READING_HOPS / 2;
/** Noise alone seldom gives a partial more significance than this. */
const CHANCE = 6;

/** The slow error of a rough track at each mark, in radians, from how short fits turn from one to the next. */
function slowErrors(readings: Readings, partials: Partial[], marks: number): Float64Array {
  const taper = hannTaper(LOCAL_READINGS);
  const turns: number[] = [];
  let before: Steady[] | undefined;
  for (let first = 0; first + LOCAL_READINGS <= wholeReadings(readings); first += LOCAL_STEP) {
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
  const errors = new Float64Array(marks);
  for (let mark = 1; mark < marks && turns.length > 0; mark++) {
    const i = Math.floor((mark - 1 - FIRST_MARK - (LOCAL_READINGS >> 1)) / LOCAL_STEP);
    errors[mark] = errors[mark - 1] + turns[Math.max(0, Math.min(turns.length - 1, i))];
  }
  return errors;
}

/** The error of phase at each mark, and its inverse variance. Harmonic k of amplitude a reads a·(1 + ik·error). */
function phaseErrors(
  readings: Readings,
  partials: Partial[],
  marks: number,
  doubt: number,
): { errors: Float64Array; weights: Float64Array } {
  const taper = flatTaper(wholeReadings(readings));
  const [sums, weights] = [new Float64Array(marks), new Float64Array(marks)];
  fitPartials(readings, partials.length, FIRST_READING, taper, (i, fit, details) => {
    const { harmonic } = partials[i];
    const trust = 2 * Math.max(0, 1 - CHANCE / significanceOf(fit));
    const curvature = trust * harmonic ** 2 * powerOf(fit);
    for (let t = 0, at = 0; trust > 0 && t < taper.length; t++, at += DETAIL.stride) {
      const weight = curvature * details[at + DETAIL.weight];
      const share = 1 / (1 + weight * doubt * doubt);
      sums[FIRST_MARK + t] +=
        share * trust * harmonic * (details[at + DETAIL.im] * fit.re - details[at + DETAIL.re] * fit.im);
      weights[FIRST_MARK + t] += share * weight;
    }
  });
  return { errors: sums.map((sum, mark) => sum / weights[mark] || 0), weights };
}

/** No hum changes its frequency by this share, so a track that does has lost it. */
const LOST = 0.05;
const RADIANS_A_HOP = 2 * Math.PI * HOP_CYCLES;

/** By Gauss and Newton's method. Also gives the readings along the marks. */
export function follow(
  channels: Float64Array[],
  rough: Float64Array,
  partials: Partial[],
): { marks: Float64Array; readings: Readings } {
  const hopFrames = (rough[rough.length - 1] - rough[0]) / (rough.length - 1);
  const framesPerRadian = hopFrames / RADIANS_A_HOP;
  let marks = rough;
  let readings: Readings = [];
  for (const doubts of DOUBTS) {
    const read = readPartials(channels, marks, partials);
    const lateness = marks.map((mark, hop) => (mark - rough[0]) / framesPerRadian - hop * RADIANS_A_HOP);
    let moves =
      marks === rough ? slowErrors(read, partials, marks.length).map((error) => -error) : marks.map(() => 0);
    readings = delayed(read, partials, moves);
    for (const doubt of doubts) {
      const { errors, weights } = phaseErrors(readings, partials, marks.length, doubt);
      const track = smoothed(
        lateness.map((late, hop) => late + moves[hop] - errors[hop]),
        weights,
      );
      if (!track?.every((late, hop) => hop === 0 || Math.abs(late - track[hop - 1]) < LOST * RADIANS_A_HOP))
        break;
      moves = track.map((late, hop) => late - lateness[hop]);
      readings = delayed(read, partials, moves);
    }
    marks = marks.map((mark, hop) => mark + moves[hop] * framesPerRadian);
  }
  return { marks, readings };
}
