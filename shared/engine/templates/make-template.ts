/** Centring, averaging and trimming a clique (Niedźwiecki & Ciołek, template matching, section II.C). */
import type { ExampleClick, Template } from "../../contract/template-set.ts";
import { bestShift, pulseOf, type SimilarityMatrix, similarityOf } from "./similarity.ts";

const TRIM_BELOW = 0.05;
/** Anything correlates with a shorter template (the paper's remark 1). */
export const SHORTEST_TEMPLATE = 4;

/** The member most similar to the others. */
export function centreOf(members: readonly number[], matrix: SimilarityMatrix): number {
  const sums = members.map((i) => members.reduce((sum, j) => sum + similarityOf(matrix, i, j), 0));
  return members[sums.indexOf(Math.max(...sums))];
}

/** Scaled to a peak of 1, rounded, and without the ends that stay under 5 % of it. */
export function trimmed(samples: Float64Array): number[] {
  const peak = samples.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  if (peak === 0) return [];
  const matters = (value: number): boolean => Math.abs(value) >= TRIM_BELOW * peak;
  const kept = samples.subarray(samples.findIndex(matters), samples.findLastIndex(matters) + 1);
  return Array.from(kept, (value) => Number((value / peak).toFixed(5)) + 0);
}

/**
 * The mean of the pulses, aligned to `centre` and trimmed. Each is scaled to unit norm but
 * keeps its mean, as in the paper's figure 1: a debiased pulse has steps at its edges that no click has.
 */
export function averagePulse(centre: number[], pulses: number[][]): number[] {
  const margin = pulses.reduce((longest, pulse) => Math.max(longest, pulse.length), 0);
  const sum = new Float64Array(centre.length + 2 * margin);
  for (const pulse of pulses) {
    const start = margin - bestShift(centre, pulse);
    const norm = Math.hypot(...pulse) || 1;
    pulse.forEach((value, k) => (sum[start + k] += value / norm));
  }
  return trimmed(sum);
}

/** `members` are indices into `clicks` and `matrix`. Gives nothing if their average is too short to match. */
export function makeTemplate(
  clicks: readonly ExampleClick[],
  members: readonly number[],
  matrix: SimilarityMatrix,
): Pick<Template, "samples" | "members"> | undefined {
  if (members.length === 0) return undefined;
  const pulses = members.map((index) => pulseOf(clicks[index]));
  const samples = averagePulse(pulseOf(clicks[centreOf(members, matrix)]), pulses);
  if (samples.length < SHORTEST_TEMPLATE) return undefined;
  return { samples, members: members.map((index) => clicks[index].id) };
}
