/** Pops, cracks and dense crackle. PEAQ's grade loses its order on such damage, so its noise-to-mask ratio is scored. */
import { corpusCases } from "../support/reference.ts";
import { heldOutMethod } from "./support/held-out.ts";
import { checkTarget, fixed, mean, printTable, requireReference } from "./support/report.ts";
import { scoreCase } from "./support/scoring.ts";
import { mapInThreads } from "./support/threads.ts";

export const summary = "the default method on pops, simulated cracks and simulated shellac, held out";

const TARGETS = {
  pops: { noiseToMask: -12, errorDown: 5 },
  crack: { noiseToMask: -12, errorDown: 8 },
  shellac: { noiseToMask: -6.5, errorDown: 8.5 },
};
const COLUMNS = ["untreated", "ffmpeg-add", "held out"];

export const scoreHeavy = (entry) =>
  scoreCase({ entry, runs: ["untreated", "ffmpeg-add", heldOutMethod(entry)].map((method) => ({ method })) });

const meansOf = (scores) => ({
  noiseToMask: mean(scores.map((score) => score.noiseToMask)),
  errorDown: mean(scores.map((score) => score.errorReductionDb)),
});

const asCell = ({ noiseToMask, errorDown }) => `${fixed(noiseToMask, 1)} (${fixed(errorDown, 1)})`;

export async function run() {
  requireReference();
  const entries = Object.keys(TARGETS).flatMap(corpusCases);
  const scores = await mapInThreads(import.meta.url, "scoreHeavy", entries);
  const suites = Object.keys(TARGETS).map((suite) => {
    const own = scores.filter((_, i) => entries[i].suite === suite);
    return { suite, runs: COLUMNS.map((_, column) => own.map((ofCase) => ofCase[column])) };
  });
  printTable(
    suites.map(({ suite, runs }) => ({
      "noise to mask (error down), dB": suite,
      ...Object.fromEntries(COLUMNS.map((label, column) => [label, asCell(meansOf(runs[column]))])),
      "worst cases": runs
        .at(-1)
        .toSorted((a, b) => b.noiseToMask - a.noiseToMask)
        .slice(0, 3)
        .map(({ name, noiseToMask }) => `${name} ${fixed(noiseToMask, 1)}`)
        .join(", "),
    })),
  );
  for (const { suite, runs } of suites) {
    const [{ noiseToMask, errorDown }, target] = [meansOf(runs.at(-1)), TARGETS[suite]];
    checkTarget(`${suite}, noise to mask`, noiseToMask, { atMost: target.noiseToMask, unit: "dB" });
    checkTarget(`${suite}, error down`, errorDown, { atLeast: target.errorDown, unit: "dB" });
  }
}
