/**
 * The signal-dependent rank-ordered mean filter (Chandra, Moore & Mitra, "An Efficient Method for the Removal of
 * Impulse Noise from Speech and Audio Signals"), as a detector and a repair. Lengths are in samples.
 */
import type { Span } from "../../contract/alarm.ts";

export interface RankOrderSettings {
  /** T₁, T₂, ... in sample values: one for each neighbour on a side. */
  thresholds: readonly number[];
  /** Whether the earlier neighbours have already passed through the filter. */
  recursive: boolean;
}

/**
 * Equations 2 and 3: sorts into `ranked` the neighbours of sample `t`, the earlier ones from `past`.
 * At either end the window slides inwards. The signal is longer than `ranked`.
 */
function rankNeighbours(ranked: Float64Array, past: Float64Array, samples: Float64Array, t: number): void {
  const first = Math.max(0, Math.min(t - (ranked.length >> 1), samples.length - ranked.length - 1));
  for (let count = 0; count < ranked.length; count++) {
    const value = first + count < t ? past[first + count] : samples[first + count + 1];
    let place = count;
    for (; place > 0 && ranked[place - 1] > value; place--) ranked[place] = ranked[place - 1];
    ranked[place] = value;
  }
}

/** μ. */
function rankOrderedMean(ranked: Float64Array): number {
  const middle = ranked.length >> 1;
  return (ranked[middle - 1] + ranked[middle]) / 2;
}

/** Equations 4 and 5. The paper misprints the upper rank: the i-th from the top is meant. */
function isImpulse(value: number, ranked: Float64Array, thresholds: readonly number[]): boolean {
  const isLow = value <= rankOrderedMean(ranked);
  for (let i = 0; i < thresholds.length; i++) {
    const difference = isLow ? ranked[i] - value : value - ranked[ranked.length - 1 - i];
    if (difference > thresholds[i]) return true;
  }
  return false;
}

/** At either end the neighbours lie to one side, and a slope takes a sample as far beyond them as they are spread. */
const atEnd = (thresholds: readonly number[], ranked: Float64Array): number[] =>
  thresholds.map((threshold) => threshold + ranked[ranked.length - 1] - ranked[0]);

/** The runs of impulses, in order. */
export function detectImpulses(samples: Float64Array, { thresholds, recursive }: RankOrderSettings): Span[] {
  const side = thresholds.length;
  const ranked = new Float64Array(2 * side);
  const past = recursive ? samples.slice() : samples;
  const runs: Span[] = [];
  if (samples.length <= ranked.length) return runs;
  for (let t = 0; t < samples.length; t++) {
    rankNeighbours(ranked, past, samples, t);
    const isInside = t >= side && t < samples.length - side;
    if (!isImpulse(samples[t], ranked, isInside ? thresholds : atEnd(thresholds, ranked))) continue;
    if (recursive) past[t] = rankOrderedMean(ranked);
    const last = runs.at(-1);
    if (last?.end === t) last.end++;
    else runs.push({ start: t, end: t + 1 });
  }
  return runs;
}

/** A copy with every sample of `spans`, which are sorted and disjoint, replaced by its μ. */
export function replaceByMeans(
  samples: Float64Array,
  spans: Span[],
  { thresholds, recursive }: RankOrderSettings,
): Float64Array {
  const repaired = samples.slice();
  const ranked = new Float64Array(2 * Math.min(thresholds.length, (samples.length - 1) >> 1));
  if (ranked.length === 0) return repaired;
  for (const { start, end } of spans) {
    for (let t = start; t < end; t++) {
      rankNeighbours(ranked, recursive ? repaired : samples, samples, t);
      repaired[t] = rankOrderedMean(ranked);
    }
  }
  return repaired;
}
