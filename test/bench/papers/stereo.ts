/** Niedźwiecki, Ciołek & Cisowski, table I: the means of its 20 rows. Every detector has order 10, as there. */
import { checkRanking, gradeRows, scoreLabelled } from "../support/comparison.ts";
import { checkTarget } from "../support/report.ts";

const doubleThreshold = (bidirectional) => ({
  method: "double-threshold",
  settings: { order: 10, bidirectional },
});
const openLoop = (bidirectional) => ({
  method: "open-loop",
  templates: false,
  settings: { order: 10, memoryMs: 10.42, varianceMemoryMs: 2.98, frontExtensionMs: 0.042, bidirectional },
});
const stereo = (settings) => ({ method: "stereo", settings });

const RUNS = {
  untreated: { method: "untreated", published: -3.71 },
  "A: double-threshold": { ...doubleThreshold(false), published: -2.02 },
  "A*: both directions": { ...doubleThreshold(true), published: -1.22 },
  "B: open-loop": { ...openLoop(false), published: -3.64 },
  "B*: both directions": { ...openLoop(true), published: -1.8 },
  "C: scalar": { ...stereo({ vector: false, bidirectional: false }), published: -0.73 },
  "C*: both directions": { ...stereo({ vector: false }), published: -0.5 },
  "D: vector": { ...stereo({ bidirectional: false }), published: -0.67 },
  "D*: stereo": { ...stereo({}), published: -0.4 },
  "D* at the paper's repair order, 10": { ...stereo({ repairOrder: 10 }), published: -0.4 },
};

export async function reproduce() {
  const scores = await scoreLabelled("stereo", RUNS);
  checkRanking(scores, ["A: double-threshold", "A*: both directions", "D*: stereo"]);
  checkRanking(scores, ["B: open-loop", "B*: both directions", "D*: stereo"]);
  checkRanking(scores, ["C: scalar", "C*: both directions", "D*: stereo"]);
  checkRanking(scores, ["C: scalar", "D: vector", "D*: stereo"]);
  checkTarget("stereo on stereo, grade", scores["D*: stereo"].grade, { atLeast: -0.7 });
  return gradeRows("Stereo Kalman", RUNS, scores);
}
