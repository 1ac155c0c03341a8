/**
 * Places the similarity graph's vertices so that alike clicks lie close, by stress majorisation
 * (Gansner, Koren & North 2004). The places do not depend on the threshold, so only edges change as it moves.
 */
import { seededRandom } from "../../dsp/random.ts";
import { type SimilarityMatrix, similarityOf, subMatrix } from "../similarity.ts";

/** More would only blot the picture. */
const MOST_VERTICES = 500;
const ROUNDS = 80;
/** Keeps identical clicks apart. */
const LEAST_DISTANCE = 0.03;

export interface SimilarityGraph {
  /** An even sample of the clicks, each with its id and a place from 0 to 1. */
  vertices: { click: number; x: number; y: number }[];
  /** Between the vertices. */
  matrix: SimilarityMatrix;
}

function toUnitRange(values: Float64Array): Float64Array {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => (most > least ? (value - least) / (most - least) : 0.5));
}

export function layOutGraph(clicks: readonly { id: number }[], whole: SimilarityMatrix): SimilarityGraph {
  const size = Math.min(clicks.length, MOST_VERTICES);
  const sample = Array.from({ length: size }, (_, i) => Math.floor((i * clicks.length) / size));
  const matrix = subMatrix(whole, sample);
  const random = seededRandom(1);
  const [x, y] = [0, 1].map(() => Float64Array.from(sample, random.uniform));
  for (let round = 0; round < ROUNDS && size > 1; round++) {
    for (let i = 0; i < size; i++) {
      let sumX = 0;
      let sumY = 0;
      let weights = 0;
      for (let j = 0; j < size; j++) {
        if (j === i) continue;
        // Between unit vectors of correlation r, the distance is √(2 - 2r).
        const wanted = LEAST_DISTANCE + Math.sqrt(Math.max(0, 2 - 2 * similarityOf(matrix, i, j)));
        const stretch = wanted / (Math.sqrt((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2) || 1);
        const weight = 1 / (wanted * wanted);
        sumX += weight * (x[j] + stretch * (x[i] - x[j]));
        sumY += weight * (y[j] + stretch * (y[i] - y[j]));
        weights += weight;
      }
      x[i] = sumX / weights;
      y[i] = sumY / weights;
    }
  }
  const [across, down] = [toUnitRange(x), toUnitRange(y)];
  return {
    vertices: sample.map((index, i) => ({ click: clicks[index].id, x: across[i], y: down[i] })),
    matrix,
  };
}
