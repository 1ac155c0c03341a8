/** A drum machine's burst of noise passes for a scuff. But it comes again sample for sample, and no two scuffs are alike. */
import { CELL } from "../../kernels/crackle-sizes.ts";
import type { Run } from "./runs.ts";

/** Only the strongest runs are compared. */
const MOST_RUNS = 8;
const LEAST_PEAK = 3;
/** In samples at the working rate: what is compared round a run's peak, and how far apart two peaks may lie in one sound. */
const WINDOW = { before: 2 * CELL, length: 8 * CELL };
const SLACK = 8 * CELL;
const LIKENESS = 0.85;

function slopesFrom(samples: Float64Array, start: number, length: number, step: number): Float32Array {
  const at = (n: number): number => samples[start + n * step] ?? 0;
  return Float32Array.from({ length }, (_, n) => at(n + 1) - at(n));
}

/** Whether `sound` lies anywhere in `stretch`, at any level. */
function holds(stretch: Float32Array, sound: Float32Array): boolean {
  const energy = sound.reduce((sum, value) => sum + value * value, 0);
  for (let lag = 0; lag + sound.length <= stretch.length; lag++) {
    let [shared, own] = [0, 0];
    for (let n = 0; n < sound.length; n++) {
      shared += sound[n] * stretch[lag + n];
      own += stretch[lag + n] ** 2;
    }
    if (shared > LIKENESS * Math.sqrt(own * energy)) return true;
  }
  return false;
}

/** The runs whose sound another run has too. `step` is the samples' rate over the working rate. */
export function sampledAmong(runs: Run[], samples: Float64Array, step: number): Set<Run> {
  const strongest = runs
    .filter(({ peak }) => peak > LEAST_PEAK)
    .sort((a, b) => b.peak - a.peak)
    .slice(0, MOST_RUNS);
  const round = ({ peakAt }: Run, slack: number): Float32Array =>
    slopesFrom(samples, peakAt - (WINDOW.before + slack) * step, WINDOW.length + 2 * slack, step);
  const sampled = new Set<Run>();
  strongest.forEach((run, i) => {
    for (const other of strongest.slice(0, i))
      if (!(sampled.has(run) && sampled.has(other)) && holds(round(other, SLACK), round(run, 0)))
        sampled.add(run).add(other);
  });
  return sampled;
}
