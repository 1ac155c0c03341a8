/**
 * Describes a candidate by what tells a click from a note: how well it is explained, whether the music is the
 * same after it as before, and whether its like comes again a pitch period away. No feature depends on gain.
 */
import { type Kernels, scratch } from "../kernels/kernels.ts";
import type { Candidate } from "./candidates.ts";
import type { Findings } from "./find-pulses.ts";
import { CELL } from "./frame-search.ts";
import type { Lane } from "./lane.ts";
import type { LaneLevels } from "./levels.ts";
import { at } from "./music-model.ts";
import { SPAN } from "./pulse.ts";

/** The edges of the stretches, in cells from the candidate, over which levels and peaks are compared. */
const RESIDUAL_EDGES = [-128, -40, -14, -6, -2, 0, 2, 5, 12, 28, 64, 160];
const PEAK_EDGES = [3, 10, 32, 96];
const LEVEL_REACHES = [8, 32, 128];
/** The whitened pulse that is looked for nearby, and how far: a period of 60 Hz at 48 kHz. */
const PATTERN = { before: 8, length: 24, reach: 800 };

/** The energy of x, of its differences and of its sums of 8, and the spread of its energy in time. */
function describeWave(x: Float64Array): {
  energy: number;
  sharp: number;
  smooth: number;
  spread: number;
} {
  let energy = 1e-30;
  let sharp = energy;
  let smooth = energy;
  let fourth = energy ** 2;
  let sum = 0;
  for (let t = 0; t < x.length; t++) {
    sum += x[t] - (t < 8 ? 0 : x[t - 8]);
    const step = x[t] - (t > 0 ? x[t - 1] : 0);
    energy += x[t] * x[t];
    sharp += step * step;
    smooth += sum * sum;
    fourth += x[t] * x[t] * x[t] * x[t];
  }
  return { energy, sharp, smooth, spread: (energy * energy) / fourth };
}

export function describeCandidates(
  kernels: Kernels,
  lane: Lane,
  { before, after }: Findings,
  { residual, music, treble }: LaneLevels,
  candidates: Candidate[],
): number[][] {
  if (candidates.length === 0) return [];
  const floor = Math.sqrt(lane.noiseVariance);
  const removed = scratch(Float64Array, 6 * CELL);
  const matches = scratch(Float64Array, 2 * PATTERN.reach);
  const peak = (x: Float64Array, start: number, end: number): number =>
    kernels.largestMagnitude(at(x, start), end - start);

  return candidates.map((candidate) => {
    const { centre, pulses, score } = candidate;
    const [main] = pulses;
    const cell = Math.round(centre / CELL);
    const noise = Math.log(main.deviation);
    for (let t = 0, from = centre - 2 * CELL; t < removed.length; t++)
      removed[t] = before[from + t] - after[from + t];
    const wave = describeWave(candidate.wave);
    const white = describeWave(removed);
    const height = floor + peak(before, centre - 2 * CELL, centre + 2 * CELL);
    const features = [
      Math.log(score),
      Math.log1p(Math.max(0, main.score)),
      Math.max(0, Math.min(1.5, main.rivalScore / Math.max(1, main.score))),
      main.family === SPAN ? 1 : 0,
      main.family === SPAN ? Math.log(main.length) : main.family,
      main.level,
      Math.log(pulses.length),
      Math.log(height) - noise,
      Math.log(wave.energy) / 2 - music.log(cell - 16, cell + 16),
      Math.log(wave.sharp) / 2 - treble.log(cell - 16, cell + 16),
      Math.log(wave.sharp / wave.energy),
      Math.log(wave.spread),
      Math.log(floor ** 2 + white.energy) / 2 - noise,
      Math.log(white.sharp / white.energy),
      Math.log(white.smooth / white.energy),
      Math.log(white.spread),
      treble.log(cell - 32, cell + 32) - music.log(cell - 32, cell + 32),
      treble.log(cell - 32, cell + 32) - noise,
      Math.log(main.matchedGain),
      Math.log(floor + peak(after, centre - 2 * CELL, centre + 4 * CELL)) - noise,
      Math.log(floor + peak(after, centre - 64 * CELL, centre + 64 * CELL)) - noise,
    ];
    for (let i = 1; i < RESIDUAL_EDGES.length; i++) {
      features.push(residual.log(cell + RESIDUAL_EDGES[i - 1], cell + RESIDUAL_EDGES[i]) - noise);
    }
    for (const levels of [music, treble]) {
      for (const reach of LEVEL_REACHES)
        features.push(levels.log(cell, cell + reach) - levels.log(cell - reach, cell));
      features.push(levels.log(cell - 2, cell + 4) - levels.log(cell - 32, cell + 32));
    }
    for (let i = 1; i < PEAK_EDGES.length; i++) {
      const [near, far] = [PEAK_EDGES[i - 1] * CELL, PEAK_EDGES[i] * CELL];
      features.push(Math.log((floor + peak(before, centre - far, centre - near)) / height));
      features.push(Math.log((floor + peak(before, centre + near, centre + far)) / height));
    }

    // How much of the whitened pulse is found again, with the same sign, earlier and later.
    const { length, reach } = PATTERN;
    const pattern = at(removed, 2 * CELL - PATTERN.before);
    kernels.weightedSum(
      matches.byteOffset,
      2 * reach,
      at(before, centre - PATTERN.before - reach),
      1,
      pattern,
      1,
      length,
    );
    const own = floor ** 2 + Math.abs(matches[reach]);
    for (const [start, end] of [
      [0, reach - 2 * CELL],
      [reach + 2 * CELL, 2 * reach],
    ]) {
      const most = kernels.largest(at(matches, start), end - start);
      features.push(Math.min(2, most / own), Math.min(2, peak(matches, start, end) / own));
    }
    return features;
  });
}
