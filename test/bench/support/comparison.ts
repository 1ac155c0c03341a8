/** A paper's table of methods, scored on the suite that follows its protocol. */
import { checkClaim, fixed } from "./report.ts";
import { scoreRuns } from "./scoring.ts";

/** `runs` maps a label to a run of `scoreRuns`; the result maps it to that run's scores. */
export async function scoreLabelled(suite, runs) {
  const labelled = Object.entries(runs).map(([label, run]) => ({ ...run, label }));
  const results = await scoreRuns(labelled, { suites: [suite] });
  return Object.fromEntries(results.map((result) => [result.label, result]));
}

/** Checks that the grades rise from each of `labels` to the next. */
export function checkRanking(scores, labels) {
  const ranked = labels.map((label) => scores[label]);
  const claim = ranked.map(({ label, grade }) => `${label} (${fixed(grade, 3)})`).join(" < ");
  checkClaim(
    `on ${ranked[0].suite}: ${claim}`,
    ranked.slice(1).every(({ grade }, k) => grade > ranked[k].grade),
  );
}

export function gradeRows(paper, runs, scores) {
  return Object.entries(runs).map(([label, { published }]) => ({
    paper,
    measure: `PEAQ grade, ${label}`,
    published: fixed(published),
    ours: fixed(scores[label].grade),
  }));
}
