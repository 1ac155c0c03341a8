import { parseArgs } from "node:util";
import { SHIPPED_PRESETS } from "../../shared/contract/shipped-presets.ts";
import { corpusCases } from "../support/reference.ts";
import { checkTarget, fixed, percent, printTable, requireReference } from "./support/report.ts";
import { scoreRuns } from "./support/scoring.ts";

export const summary = "each shipped preset against the default, in what it is for [--cases a,b]";

const DAMAGED = ["shellac", "groove", "pops"];
const DEFAULT = "Default";

export async function run(args) {
  const { values } = parseArgs({ args, options: { cases: { type: "string" } } });
  requireReference();
  const cases = values.cases?.split(",");
  const tenPieces = corpusCases("shellac").map(({ name }) => name);
  const runs = [
    { name: DEFAULT, method: "auto", settings: {} },
    ...SHIPPED_PRESETS.filter(({ finish }) => !finish),
  ].map(({ name, method, settings }) => ({ label: name, method, settings, templates: false }));
  const scores = [
    ...(await scoreRuns(runs, { suites: DAMAGED, cases: cases ?? tenPieces })),
    ...(await scoreRuns(runs, { suites: ["clean"], cases })),
  ];
  const of = (label, suite) => scores.find((score) => score.label === label && score.suite === suite);

  const cell = ({ noiseToMask, errorReductionDb }) =>
    `${fixed(noiseToMask, 1)} (${fixed(errorReductionDb, 1)})`;
  console.log("Noise to mask (error down), in dB");
  printTable(
    runs.map(({ label }) => ({
      preset: label,
      ...Object.fromEntries(DAMAGED.map((suite) => [suite, cell(of(label, suite))])),
      "groove changed %": percent(of(label, "groove").changedShare),
      "clean identical": `${of(label, "clean").identical} of ${of(label, "clean").cases.length}`,
    })),
  );

  const overDefault = (label, suite, measure) => of(label, suite)[measure] - of(DEFAULT, suite)[measure];
  const checkQuieter = (label, suite, atLeast) =>
    checkTarget(
      `${label} on ${suite}, noise to mask under the default's`,
      -overDefault(label, suite, "noiseToMask"),
      { atLeast, unit: "dB" },
    );
  checkQuieter("Shellac", "shellac", 0.2);
  // Dulling the music would lower the noise too.
  checkTarget(
    "Shellac on shellac, error down over the default's",
    overDefault("Shellac", "shellac", "errorReductionDb"),
    { atLeast: -0.2, unit: "dB" },
  );

  checkQuieter("LP", "pops", 0.1);
  checkQuieter("LP", "groove", -0.3);
  checkTarget("LP on clean, grade over the default's", overDefault("LP", "clean", "grade"), {
    atLeast: -0.05,
  });

  const [light, lightOnClean] = ["groove", "clean"].map((suite) => of("Light touch", suite));
  checkTarget(
    "Light touch on groove, samples changed for each that the default changes",
    light.changedShare / of(DEFAULT, "groove").changedShare,
    { atMost: 0.6 },
  );
  checkTarget("Light touch on groove, error down", light.errorReductionDb, { atLeast: 3, unit: "dB" });
  checkTarget("Light touch on clean, pieces identical", lightOnClean.identical, {
    atLeast: lightOnClean.cases.length,
    digits: 0,
  });
}
