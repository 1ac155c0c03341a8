import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { groupIntoCliques } from "../../../../shared/engine/templates/cliques.ts";
import { similarityOf } from "../../../../shared/engine/templates/similarity.ts";

function randomMatrix(size, seed) {
  const random = seededRandom(seed);
  return { size, scores: new Float32Array((size * (size - 1)) / 2).map(() => random.uniform()) };
}

const scoresWithin = (matrix, members) =>
  members.flatMap((i) => members.filter((j) => j < i).map((j) => similarityOf(matrix, i, j)));

function bestByBruteForce(matrix, vertices, threshold) {
  let best = { members: [], weight: 0 };
  for (let subset = 1; subset < 1 << vertices.length; subset++) {
    const members = vertices.filter((_, bit) => (subset >> bit) & 1);
    if (members.length < best.members.length) continue;
    const scores = scoresWithin(matrix, members);
    if (scores.some((score) => score < threshold)) continue;
    const weight = scores.reduce((sum, score) => sum + score, 0);
    if (members.length > best.members.length || weight > best.weight) best = { members, weight };
  }
  return best.members;
}

test("the cliques are those of an exhaustive search with the paper's tie rule", () => {
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(0.2, 0.4, 0.7), (seed, similarity) => {
      const matrix = randomMatrix(11, seed);
      const expected = [];
      for (let left = [...Array(11).keys()]; ;) {
        const members = bestByBruteForce(matrix, left, similarity);
        if (members.length < 2) break;
        expected.push({ members, proven: true });
        left = left.filter((vertex) => !members.includes(vertex));
      }
      expect(groupIntoCliques(matrix, { similarity, leastCliqueSize: 2 })).toEqual(expected);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("a graph too hard to search through still gives true, disjoint cliques", () => {
  const matrix = randomMatrix(400, 3);
  const cliques = groupIntoCliques(matrix, { similarity: 0.1, leastCliqueSize: 10, mostCliques: 3 });
  expect(cliques.map(({ proven }) => proven)).toEqual([false, false, false]);
  const all = cliques.flatMap(({ members }) => members);
  expect(new Set(all).size).toBe(all.length);
  for (const { members } of cliques) {
    expect(members.length).toBeGreaterThan(30);
    expect(Math.min(...scoresWithin(matrix, members))).toBeGreaterThan(0.09999);
  }
});

test("no clicks give no cliques", () => {
  expect(groupIntoCliques(randomMatrix(0, 1), { similarity: 0.9, leastCliqueSize: 1 })).toEqual([]);
});
