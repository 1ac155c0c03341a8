/** Lags of about one turn at which the audio may be heard again. */
import { type Kernels, scratch, withKernels } from "../../../engine/kernels/kernels.ts";
import { fitBlockModel } from "../../../engine/model/block-model.ts";
import type { Lane } from "./lane.ts";
import type { View } from "./view.ts";

const TURN_SECONDS = { from: 0.74, to: 1.86 };
/** In cells. One probe lies wholly in any repeated turn, and the last in what a tile sees past its end. */
export const PROBE = { length: 192, every: 500 };
/** The correlation of two turns' grain from which they are worth comparing in full. */
const LEAST_MATCH = 0.5;
/** Each block is whitened, so that steady notes do not rule the grain. */
const WHITENING = { taps: 16, block: 2048 };
/** The kernel makes this many outputs at a time. */
const FILTER_STEP = 32;
/** In cells: a rival is further than this from the best lag. */
const SAME_LAG = 4;

/** In samples. */
export interface Match {
  start: number;
  lag: number;
  /** The next best lag. */
  rival: number;
}

/** A scratch array. The last samples, which make no whole block, keep the filter before them. */
function whitened(samples: Float64Array, kernels: Kernels): Float32Array {
  const { taps, block } = WHITENING;
  const count = samples.length - taps;
  const [x, white] = [scratch(Float32Array, samples), scratch(Float32Array, count + FILTER_STEP, 0)];
  const filter = scratch(Float32Array, taps);
  for (let start = 0; start < count; start += block) {
    if (start + block <= count)
      filter.set(fitBlockModel(samples.subarray(start, start + block), taps - 1, 1e-14).filter.reverse());
    const [out, from] = [white, x].map(({ byteOffset }) => byteOffset + 4 * start);
    kernels.singleFilter(out, Math.min(block, count - start), from, filter.byteOffset, taps);
  }
  return white.subarray(0, count);
}

/** How the whitened level flickers from cell to cell, between -1 and 1: a fingerprint that wow leaves alone. */
function grainOf({ samples, factor }: Lane, { slopes, cell }: View): Float32Array {
  const grain = scratch(Float32Array, slopes.length);
  withKernels((kernels) => {
    const white = whitened(samples, kernels);
    const levels = scratch(Float64Array, Math.floor((white.length * factor) / cell));
    for (let i = 0, t = 0; i < levels.length; i++) {
      let sum = 0;
      for (const end = Math.floor(((i + 1) * cell) / factor); t < end; t++) sum += white[t] * white[t];
      levels[i] = sum;
    }
    for (let i = 3; i < levels.length; i++) {
      const now = levels[i] + levels[i - 1];
      const then = levels[i - 2] + levels[i - 3];
      grain[i] = (now - then) / (now + then + 1e-30);
    }
  });
  return grain;
}

/** In order of time. */
export function matchesIn(lane: Lane, view: View): Match[] {
  const { cell, tile, sampleRate, slopes } = view;
  const [shortest, longest] = [TURN_SECONDS.from, TURN_SECONDS.to].map((s) =>
    Math.round((s * sampleRate) / cell),
  );
  const { length, every } = PROBE;
  if (slopes.length < shortest + length) return [];
  return withKernels((kernels) => {
    const grain = grainOf(lane, view);
    const energies = scratch(Float64Array, grain.length + 1);
    for (let i = 0; i < grain.length; i++) energies[i + 1] = energies[i] + grain[i] * grain[i];
    const energyAt = (i: number): number => energies[i + length] - energies[i] + 1e-9;
    const scores = scratch(Float32Array, longest + FILTER_STEP);
    const matches: Match[] = [];
    for (let probe = grain.length - length; probe >= Math.max(shortest, tile.start / cell); probe -= every) {
      const first = Math.max(0, probe - longest);
      const count = probe - shortest - first + 1;
      const [earlier, taps] = [first, probe].map((i) => grain.byteOffset + 4 * i);
      kernels.singleFilter(scores.byteOffset, count, earlier, taps, length);
      let best = 0;
      for (let i = 0; i < count; i++) {
        scores[i] *= Math.abs(scores[i]) / energyAt(first + i);
        if (scores[i] > scores[best]) best = i;
      }
      if (scores[best] < LEAST_MATCH ** 2 * energyAt(probe)) continue;
      let rival = best > count / 2 ? 0 : count - 1;
      for (let i = 0; i < count; i++)
        if (Math.abs(i - best) > SAME_LAG && scores[i] > scores[rival]) rival = i;
      const lagOf = (i: number): number => (probe - first - i) * cell;
      matches.push({ start: probe * cell, lag: lagOf(best), rival: lagOf(rival) });
    }
    return matches.reverse();
  });
}
