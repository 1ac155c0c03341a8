/**
 * Repeated maximum cliques of the similarity graph (Niedźwiecki & Ciołek, template matching, section II.C).
 * Each search is a branch and bound with a colouring bound (Tomita & Seki 2003), started from a greedy clique.
 */
import { type SimilarityMatrix, similarityOf } from "./similarity.ts";
import {
  addVertex,
  emptySet,
  firstVertex,
  keepOnly,
  removeAll,
  removeVertex,
  type VertexSet,
} from "./vertex-set.ts";

/** Words of vertex sets that one search may touch. A count, so that a slow computer finds the same cliques. */
const STEPS_PER_SEARCH = 4e6;
const GREEDY_STARTS = 64;

export interface Grouping {
  /** γ: two clicks are joined when their similarity reaches this. */
  similarity: number;
  leastCliqueSize: number;
  /** The search stops after this many cliques. */
  mostCliques?: number;
}

export interface Clique {
  /** Indices into the matrix, ascending. */
  members: number[];
  /** False when the search ran out of steps: a true clique, but a larger or closer one may exist. */
  proven: boolean;
}

/** Vertices are numbered by falling degree, which both the greedy start and the colouring rely on. */
interface Graph {
  matrix: SimilarityMatrix;
  clickOf: number[];
  neighbours: VertexSet[];
}

function forEachEdge(matrix: SimilarityMatrix, least: number, visit: (i: number, j: number) => void): void {
  // Single precision must not part two identical pulses at a threshold of 1.
  const threshold = least - 1e-6;
  for (let i = 1, at = 0; i < matrix.size; i++) {
    for (let j = 0; j < i; j++) if (matrix.scores[at++] >= threshold) visit(i, j);
  }
}

function similarityGraph(matrix: SimilarityMatrix, { similarity, leastCliqueSize }: Grouping): Graph {
  const degrees = new Int32Array(matrix.size);
  forEachEdge(matrix, similarity, (i, j) => {
    degrees[i]++;
    degrees[j]++;
  });
  const clickOf = [...degrees.keys()]
    .filter((click) => degrees[click] + 1 >= leastCliqueSize)
    .sort((a, b) => degrees[b] - degrees[a]);
  const vertexOf = new Int32Array(matrix.size).fill(-1);
  clickOf.forEach((click, vertex) => (vertexOf[click] = vertex));
  const neighbours = clickOf.map(() => emptySet(clickOf.length));
  forEachEdge(matrix, similarity, (i, j) => {
    if (vertexOf[i] < 0 || vertexOf[j] < 0) return;
    addVertex(neighbours[vertexOf[i]], vertexOf[j]);
    addVertex(neighbours[vertexOf[j]], vertexOf[i]);
  });
  return { matrix, clickOf, neighbours };
}

class CliqueSearch {
  best: number[] = [];
  stepsLeft = STEPS_PER_SEARCH;
  #bestWeight = -Infinity;
  readonly #graph: Graph;
  readonly #leastSize: number;

  constructor(graph: Graph, vertices: VertexSet, leastSize: number) {
    this.#graph = graph;
    this.#leastSize = leastSize;
    this.#startGreedily(vertices);
    this.#expand([], vertices.slice());
  }

  /** The paper's tie rule: of equally large cliques, the one with the largest sum of similarities. */
  #offer(clique: number[]): void {
    if (clique.length < Math.max(this.best.length, this.#leastSize)) return;
    const { matrix, clickOf } = this.#graph;
    let weight = 0;
    for (let i = 1; i < clique.length; i++) {
      for (let j = 0; j < i; j++) weight += similarityOf(matrix, clickOf[clique[i]], clickOf[clique[j]]);
    }
    this.stepsLeft -= clique.length ** 2 / 2;
    if (clique.length === this.best.length && weight <= this.#bestWeight) return;
    this.best = [...clique];
    this.#bestWeight = weight;
  }

  #startGreedily(vertices: VertexSet): void {
    const starts = vertices.slice();
    let largest: number[] = [];
    for (let count = 0; count < GREEDY_STARTS; count++) {
      const clique: number[] = [];
      const candidates = vertices.slice();
      for (let vertex = firstVertex(starts); vertex >= 0; vertex = firstVertex(candidates)) {
        clique.push(vertex);
        removeVertex(starts, vertex);
        keepOnly(candidates, this.#graph.neighbours[vertex]);
      }
      if (clique.length > largest.length) largest = clique;
    }
    this.#offer(largest);
  }

  /** Vertices of one colour are never joined, so a clique holds at most one of each colour. */
  #colour(candidates: VertexSet): { vertices: number[]; colours: number[] } {
    const [vertices, colours]: number[][] = [[], []];
    const uncoloured = candidates.slice();
    const free = candidates.slice();
    for (let colour = 1; firstVertex(uncoloured) >= 0; colour++) {
      free.set(uncoloured);
      for (let vertex = firstVertex(free); vertex >= 0; vertex = firstVertex(free, vertex)) {
        removeVertex(free, vertex);
        removeVertex(uncoloured, vertex);
        removeAll(free, this.#graph.neighbours[vertex]);
        vertices.push(vertex);
        colours.push(colour);
      }
    }
    this.stepsLeft -= (vertices.length + 8) * (candidates.length + 8);
    return { vertices, colours };
  }

  #expand(clique: number[], candidates: VertexSet): void {
    const { vertices, colours } = this.#colour(candidates);
    if (vertices.length === 0) this.#offer(clique);
    for (let i = vertices.length - 1; i >= 0 && this.stepsLeft > 0; i--) {
      // A clique that only equals the best must still be visited, for the tie rule.
      if (clique.length + colours[i] < Math.max(this.best.length, this.#leastSize)) return;
      clique.push(vertices[i]);
      this.#expand(clique, keepOnly(candidates.slice(), this.#graph.neighbours[vertices[i]]));
      clique.pop();
      removeVertex(candidates, vertices[i]);
    }
  }
}

/** Takes out the largest clique, again and again, until none is large enough. */
export function groupIntoCliques(matrix: SimilarityMatrix, grouping: Grouping): Clique[] {
  const graph = similarityGraph(matrix, grouping);
  const remaining = emptySet(graph.clickOf.length);
  graph.clickOf.forEach((_, vertex) => addVertex(remaining, vertex));
  const cliques: Clique[] = [];
  while (cliques.length < (grouping.mostCliques ?? Infinity)) {
    const { best, stepsLeft } = new CliqueSearch(graph, remaining, grouping.leastCliqueSize);
    if (best.length === 0) break;
    for (const vertex of best) removeVertex(remaining, vertex);
    const members = best.map((vertex) => graph.clickOf[vertex]).sort((a, b) => a - b);
    cliques.push({ members, proven: stepsLeft > 0 });
  }
  return cliques;
}
