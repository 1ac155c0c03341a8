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

/**
 * The mean of the pulses, aligned to `centre` and trimmed, with a peak of 1. Each is scaled to unit norm but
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
  const peak = sum.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  if (peak === 0) return [];
  const matters = (value: number): boolean => Math.abs(value) >= TRIM_BELOW * peak;
  const trimmed = sum.subarray(sum.findIndex(matters), sum.findLastIndex(matters) + 1);
  return Array.from(trimmed, (value) => Number((value / peak).toFixed(5)) + 0);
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
