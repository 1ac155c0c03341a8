/** Niedźwiecki & Ciołek, template matching, tables I and IV: the means over their 60 recordings. */
import { checkRanking, gradeRows, scoreLabelled } from "../support/comparison.ts";
import { checkTarget, fixed, percent } from "../support/report.ts";

const paper = "Template matching";
const RUNS = {
  untreated: { method: "untreated", published: -3.75 },
  "A: open-loop": {
    method: "open-loop",
    templates: false,
    published: -3.53,
    overlap: 34.67,
    coverage: 94.49,
  },
  "A*: open-loop with templates": { method: "open-loop", published: -2.69, overlap: 48.61, coverage: 98.06 },
  "B: kalman": { method: "kalman", published: -0.87, overlap: 43.06, coverage: 98.57 },
  "B*: template": { method: "template", published: -0.62, overlap: 52.6, coverage: 99.05 },
  "B* at the paper's repair order, 20": {
    method: "template",
    settings: { repairOrder: 20 },
    published: -0.62,
  },
  "B* with compensation": { method: "template", settings: { repair: "compensation" }, published: -3.7 },
  "B* in both directions": { method: "template", settings: { bidirectional: true } },
};

export async function reproduce() {
  const scores = await scoreLabelled("dense", RUNS);
  checkRanking(scores, ["A: open-loop", "A*: open-loop with templates", "B: kalman", "B*: template"]);
  checkRanking(scores, ["B* with compensation", "B*: template"]);
  checkTarget("template on dense, grade", scores["B*: template"].grade, { atLeast: -1 });
  const detectionRows = Object.entries(RUNS)
    .filter(([, run]) => run.overlap)
    .map(([label, { overlap, coverage }]) => ({
      paper,
      measure: `Overlap / click energy covered (%), ${label}`,
      published: `${fixed(overlap, 1)} / ${fixed(coverage, 1)}`,
      ours: `${percent(scores[label].overlap)} / ${percent(scores[label].coverage)}`,
    }));
  return [...gradeRows(paper, RUNS, scores), ...detectionRows];
}
