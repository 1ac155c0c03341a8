/** A first guess at the hum's frequency from moment to moment: the path along which harmonics stand out most. */
import { fftSizeFor } from "../../dsp/fft.ts";
import { HOP_CYCLES } from "../../kernels/hum-sizes.ts";
import { hannWindow, powerSpectra } from "../pitch/low-band.ts";

const WINDOW_SECONDS = 1.6;
const HOP_SECONDS = 0.4;
export const STEP_HERTZ = 0.025;
/** Above this, drift smears a harmonic over the window. */
export const ROUGH_HARMONICS = 16;
const FLOOR_HERTZ = 12;
/** No partial counts for more than this, in nepers of power, so that a loud note does not outvote several harmonics. */
const MOST_PROMINENCE = 4;
const MOST_STEPS = 12;
/** The cost of a move of n steps is this times n². */
const MOVE_COST = 0.06;

/** The fundamentals that are tried: `count` of them, STEP_HERTZ apart. */
export interface Range {
  lowest: number;
  count: number;
}

export interface Salience {
  /** The frame at the middle of each row's window. */
  centres: number[];
  rows: Float32Array[];
}

/** Raises `prominences` to how far each bin stands above the geometric mean of those about it. */
function raiseProminences(prominences: Float32Array, powers: Float64Array, reach: number): void {
  const sums = new Float64Array(powers.length + 1);
  for (let bin = 0; bin < powers.length; bin++) {
    powers[bin] = Math.log(powers[bin] + 1e-20);
    sums[bin + 1] = sums[bin] + powers[bin];
  }
  for (let bin = reach; bin < powers.length - reach; bin++) {
    const floor = (sums[bin + reach + 1] - sums[bin - reach]) / (2 * reach + 1);
    const above = Math.max(0, powers[bin] - floor - 0.5);
    // A soft limit keeps the peak's summit.
    const limited = (above * 2 * MOST_PROMINENCE) / (above + 2 * MOST_PROMINENCE);
    if (limited > prominences[bin]) prominences[bin] = limited;
  }
}

export function salienceOf(
  channels: Float64Array[],
  rate: number,
  range: Range,
  harmonics: number[],
): Salience {
  const frames = channels[0].length;
  const window = hannWindow(Math.min(frames, Math.round(WINDOW_SECONDS * rate)));
  const size = fftSizeFor(1.25 * WINDOW_SECONDS * rate);
  const hops = Math.round((frames - window.length) / (HOP_SECONDS * rate));
  const starts = Array.from({ length: hops + 1 }, (_, i) =>
    Math.floor((i * (frames - window.length)) / (hops || 1)),
  );
  const binsPerHertz = size / rate;
  const highest = (range.lowest + range.count * STEP_HERTZ) * Math.max(...harmonics) + FLOOR_HERTZ;
  const bins = Math.min(size / 2, Math.ceil(highest * binsPerHertz) + 3);
  const spectra = channels.map((samples) => powerSpectra(samples, starts, window, size, bins));
  const rows = starts.map((_, i) => {
    const prominences = new Float32Array(bins);
    for (const powers of spectra)
      raiseProminences(prominences, powers[i], Math.round(FLOOR_HERTZ * binsPerHertz));
    const row = new Float32Array(range.count);
    for (const harmonic of harmonics) {
      const weight = 1 / Math.sqrt(Math.max(1, harmonic / 3));
      for (let step = 0; step < range.count; step++) {
        const position = harmonic * (range.lowest + step * STEP_HERTZ) * binsPerHertz;
        const bin = Math.round(position);
        if (bin + 1 >= bins) break;
        const u = position - bin;
        const below = prominences[bin - 1];
        const at = prominences[bin];
        const above = prominences[bin + 1];
        row[step] += weight * (at + 0.5 * u * (above - below + u * (above + below - 2 * at)));
      }
    }
    return row;
  });
  return { centres: starts.map((start) => start + window.length / 2), rows };
}

/** The step taken in each row of each excerpt, by Viterbi's method. Between excerpts the path moves more freely. */
export function bestPath(excerpts: Salience[]): number[][] {
  const count = excerpts[0].rows[0].length;
  let scores = new Float64Array(count);
  const moves = excerpts.map(({ rows }) =>
    rows.map((row, i) => {
      const [reach, cost] = i === 0 ? [3 * MOST_STEPS, MOVE_COST / 25] : [MOST_STEPS, MOVE_COST];
      const next = new Float64Array(count);
      const move = new Int8Array(count);
      for (let step = 0; step < count; step++) {
        let best = -Infinity;
        const last = Math.min(reach, count - 1 - step);
        for (let by = Math.max(-reach, -step); by <= last; by++) {
          const score = scores[step + by] - cost * by * by;
          if (score <= best) continue;
          best = score;
          move[step] = by;
        }
        next[step] = best + row[step];
      }
      scores = next;
      return move;
    }),
  );
  let step = scores.indexOf(Math.max(...scores));
  const paths = moves.map((rows) => new Array<number>(rows.length));
  for (let excerpt = moves.length - 1; excerpt >= 0; excerpt--) {
    for (let i = moves[excerpt].length - 1; i >= 0; i--) {
      paths[excerpt][i] = step;
      step += moves[excerpt][i][step];
    }
  }
  return paths;
}

/** Marks from frame `first` to beyond `frames`, for a fundamental that is `hertz[i]` at `centres[i]`. */
export function marksAlong(
  hertz: number[],
  centres: number[],
  rate: number,
  first: number,
  frames: number,
): Float64Array {
  const marks = [first];
  for (let mark = first, i = 0; mark < frames;) {
    const middle = mark + (0.5 * HOP_CYCLES * rate) / hertz[i];
    while (i + 1 < centres.length && centres[i + 1] <= middle) i++;
    const share =
      i + 1 < centres.length ? Math.max(0, middle - centres[i]) / (centres[i + 1] - centres[i]) : 0;
    mark += (HOP_CYCLES * rate) / (share > 0 ? hertz[i] + share * (hertz[i + 1] - hertz[i]) : hertz[i]);
    marks.push(mark);
  }
  return Float64Array.from(marks);
}
