/** Moves rough marks onto the hum's phase, which all its harmonics show together. */
import { quantile } from "../../dsp/statistics.ts";
import { HOP_CYCLES } from "../../kernels/hum-sizes.ts";
import { phaseErrors, slowErrors, steadyTurn, supportFor } from "./phase-errors.ts";
import { delayed, type Partial, type Readings, readPartials } from "./readings.ts";
import { marksAlong } from "./rough-track.ts";
import { smoothed, straightLine } from "./smooth.ts";

const RADIANS_A_HOP = 2 * Math.PI * HOP_CYCLES;
/** No hum changes its frequency by this share, so a track that does has lost it. */
const LOST = 0.05;
/** Below this precision of its phase in one hop, the hum is hidden. */
const HIDDEN = 100;
/** A free track finds some support in any music, so a steady one needs only this share of it. */
const STEADY_CREDIT = 0.95;

interface Pass {
  /** The first guess at each mark's error, in radians. */
  guess(readings: Readings, partials: Partial[], marks: Float64Array): Float64Array;
  /**
   * In each round the phase is taken to be out by so many radians. Trusted too soon, the well-fitted parts would
   * outweigh the rest, and the track would never reach it.
   */
  doubts: number[];
  fit(values: Float64Array, weights: Float64Array): Float64Array | null;
}

const FREE: Pass = {
  guess: (readings, partials, marks) => slowErrors(readings, partials, marks.length),
  doubts: [0.1, 0.05, 0.03, 0.01, 0.003],
  fit: smoothed,
};
const STEADY: Pass = {
  guess(readings, partials, marks) {
    const turn = steadyTurn(readings, partials);
    return marks.map((_, hop) => turn * hop);
  },
  doubts: [0, 0, 0],
  fit: straightLine,
};
const LAST: Pass = { guess: (_, __, marks) => marks.map(() => 0), doubts: [0.003, 0.001, 0], fit: smoothed };

export interface Followed {
  marks: Float64Array;
  /** Along the marks. */
  readings: Readings;
}

/** Reads the audio once, and moves the marks by Gauss and Newton's method. */
function refined(channels: Float64Array[], marks: Float64Array, partials: Partial[], pass: Pass): Followed {
  const framesPerRadian = (marks[marks.length - 1] - marks[0]) / (marks.length - 1) / RADIANS_A_HOP;
  const read = readPartials(channels, marks, partials);
  const lateness = marks.map((mark, hop) => (mark - marks[0]) / framesPerRadian - hop * RADIANS_A_HOP);
  let moves = pass.guess(read, partials, marks).map((error) => -error);
  let readings = delayed(read, partials, moves);
  for (const doubt of pass.doubts) {
    const { errors, weights } = phaseErrors(readings, partials, marks.length, doubt);
    const track = pass.fit(
      lateness.map((late, hop) => late + moves[hop] - errors[hop]),
      weights,
    );
    if (!track?.every((late, hop) => hop === 0 || Math.abs(late - track[hop - 1]) < LOST * RADIANS_A_HOP))
      break;
    moves = track.map((late, hop) => late - lateness[hop]);
    readings = delayed(read, partials, moves);
  }
  return { marks: marks.map((mark, hop) => mark + moves[hop] * framesPerRadian), readings };
}

/** Where music hides the hum, the rough track follows the music. So a steady frequency is tried as well. */
export function follow(channels: Float64Array[], rough: Float64Array, partials: Partial[]): Followed {
  let best = refined(channels, rough, partials, FREE);
  const { weights } = phaseErrors(best.readings, partials, rough.length, 0);
  if (quantile(weights, 0.2) < HIDDEN) {
    const line = straightLine(
      best.marks,
      weights.map((weight) => weight + 1e-3),
    );
    const even = marksAlong([HOP_CYCLES / (line[1] - line[0])], [0], 1, rough[0], channels[0].length);
    const steady = refined(channels, even, partials, STEADY);
    if (supportFor(steady.readings, partials) > STEADY_CREDIT * supportFor(best.readings, partials))
      best = steady;
  }
  return refined(channels, best.marks, partials, LAST);
}
