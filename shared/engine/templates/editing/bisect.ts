/** Divides clicks into their two main groups, by the leading eigenvector of their modularity matrix. */
import { seededRandom } from "../../dsp/random.ts";
import type { SimilarityMatrix } from "../similarity.ts";

/** A link weighs the similarity to this power. An outlier then has almost none, and so no say. */
const SHARPNESS = 8;
const ROUNDS = 60;

/** `links` is a lower triangle. */
function times(links: Float32Array, vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let i = 1, at = 0; i < vector.length; i++) {
    for (let j = 0; j < i; j++, at++) {
      product[i] += links[at] * vector[j];
      product[j] += links[at] * vector[i];
    }
  }
  return product;
}

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** Of B = A − k·kᵀ/Σk, by power iteration. Adding the identity keeps the negative eigenvalues from leading. */
function leadingVector({ size, scores }: SimilarityMatrix): Float64Array {
  const links = scores.map((score) => Math.max(0, score) ** SHARPNESS);
  const degrees = times(links, new Float64Array(size).fill(1));
  const total = sumOf(degrees) || 1;
  const random = seededRandom(1);
  let vector: Float64Array = new Float64Array(size).map(() => random.normal());
  for (let round = 0; round < ROUNDS; round++) {
    const linked = times(links, vector);
    const expected = sumOf(linked) / total;
    const next = linked.map((value, i) => value - degrees[i] * expected + vector[i]);
    // B maps a constant to nothing, so it would otherwise lead where the groups are faint.
    const mean = sumOf(next) / size;
    const norm = Math.sqrt(sumOf(next.map((value) => (value - mean) ** 2))) || 1;
    vector = next.map((value) => (value - mean) / norm);
  }
  return vector;
}

/** Two lists of rows, neither empty. The cut is where it leaves the least variance, so they may differ in size. */
export function bisect(matrix: SimilarityMatrix): number[][] {
  const vector = leadingVector(matrix);
  const order = Array.from(vector.keys()).sort((a, b) => vector[a] - vector[b]);
  let best = { cut: 1, between: 0 };
  for (let cut = 1, sum = 0; cut < order.length; cut++) {
    sum += vector[order[cut - 1]];
    const between = sum ** 2 / (cut * (order.length - cut));
    if (between > best.between) best = { cut, between };
  }
  return [order.slice(0, best.cut), order.slice(best.cut)].map((rows) => rows.sort((a, b) => a - b));
}
