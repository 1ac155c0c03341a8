/** A drum machine's burst of noise passes for a scuff. But it comes again sample for sample, and no two scuffs are alike. */
import { CELL } from "../../kernels/crackle-sizes.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import type { Run } from "./runs.ts";

/** Only the strongest runs are compared. */
const MOST_RUNS = 8;
const LEAST_PEAK = 3;
/** In samples at the working rate: what is compared round a run's peak, and how far apart two peaks may lie in one sound. */
const WINDOW = { before: 2 * CELL, length: 8 * CELL };
const SLACK = 8 * CELL;
const LIKENESS = 0.85;

/** Second differences, in which steady tones count for little. A scratch array. */
function bendsFrom(samples: Float64Array, start: number, length: number, step: number): Float32Array {
  const bends = scratch(Float32Array, length);
  for (let n = 0, t = start; n < length; n++, t += step)
    bends[n] = (samples[t + step] ?? 0) - 2 * (samples[t] ?? 0) + (samples[t - step] ?? 0);
  return bends;
}

function energyOf(values: Float32Array, length: number): number {
  let sum = 0;
  for (let n = 0; n < length; n++) sum += values[n] ** 2;
  return sum;
}

/** Whether `sound` lies anywhere in `stretch`, at any level. */
function holds(stretch: Float32Array, sound: Float32Array): boolean {
  return withKernels((kernels) => {
    const { length, byteOffset } = sound;
    const shared = scratch(Float32Array, 2 * SLACK);
    kernels.singleFilter(shared.byteOffset, shared.length, stretch.byteOffset, byteOffset, length);
    const energy = energyOf(sound, length);
    let own = energyOf(stretch, length - 1);
    for (let lag = 0; lag < shared.length; lag++) {
      own += stretch[lag + length - 1] ** 2;
      if (shared[lag] > LIKENESS * Math.sqrt(own * energy)) return true;
      own -= stretch[lag] ** 2;
    }
    return false;
  });
}

/** The runs whose sound another run has too. `step` is the samples' rate over the working rate. */
export function sampledAmong(runs: Run[], samples: Float64Array, step: number): Set<Run> {
  const strongest = runs
    .filter(({ peak }) => peak > LEAST_PEAK)
    .sort((a, b) => b.peak - a.peak)
    .slice(0, MOST_RUNS);
  const sampled = new Set<Run>();
  withKernels(() => {
    const stretches = strongest.map(({ peakAt }) =>
      bendsFrom(samples, peakAt - (WINDOW.before + SLACK) * step, WINDOW.length + 2 * SLACK, step),
    );
    strongest.forEach((run, i) => {
      const sound = stretches[i].subarray(SLACK, SLACK + WINDOW.length);
      strongest.slice(0, i).forEach((other, k) => {
        if (!(sampled.has(run) && sampled.has(other)) && holds(stretches[k], sound))
          sampled.add(run).add(other);
      });
    });
  });
  return sampled;
}
