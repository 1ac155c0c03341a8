import { parseArgs } from "node:util";
import { DEFAULT_METHOD } from "../../shared/engine/methods/index.ts";
import { RunoutError } from "../../shared/errors.ts";
import { baselines } from "./support/baselines.ts";
import { checkTarget, fixed, percent, printTable } from "./support/report.ts";
import { scoreRuns, SUITES } from "./support/scoring.ts";

export const summary = "restoration quality on the corpus (--help lists the options)";

const USAGE = `
  --methods a,b      default: ${DEFAULT_METHOD},template. A method may carry settings: kalman:name=value:name=value
  --suites a,b       default: ${SUITES}
  --cases a,b        only the cases whose names contain one of these
  --set name=value   a setting for every method; may be repeated
  --no-templates     learn nothing from the lead-ins
  --no-baselines     leave out ${Object.keys(baselines).join(", ")}
  --per-case         also print every case
  --threads n        default: one a core`;

const OPTIONS = {
  methods: { type: "string", default: `${DEFAULT_METHOD},template` },
  suites: { type: "string", default: SUITES.join() },
  cases: { type: "string" },
  set: { type: "string", multiple: true, default: [] },
  templates: { type: "boolean", default: true },
  baselines: { type: "boolean", default: true },
  "per-case": { type: "boolean" },
  threads: { type: "string" },
  help: { type: "boolean" },
};

const GRADE_TARGETS = { dense: -0.35, stereo: -0.4, groove: -0.6, sparse: -0.25, clean: -0.06 };
const LOSS_WITHOUT_TEMPLATES = 0.2;

/** Targets hold for whole suites, at a method's default settings. */
function checkTargets({ label, suite, cases, ...score }, withTemplates) {
  const check = (measure, value, target) => checkTarget(`${label} on ${suite}, ${measure}`, value, target);
  if (label === DEFAULT_METHOD) {
    check("grade", score.grade, {
      atLeast: GRADE_TARGETS[suite] - (withTemplates ? 0 : LOSS_WITHOUT_TEMPLATES),
    });
    if (suite === "clean")
      check("bit-identical files", score.identical, { atLeast: cases.length / 2, digits: 0 });
    else if (suite !== "sparse") check("cases made worse", score.worse, { atMost: 0, digits: 0 });
  }
  if (label === "template" && suite === "dense" && withTemplates) {
    check("energy covered", 100 * score.coverage, { atLeast: 98, unit: "%" });
    check("overlap", 100 * score.overlap, { atLeast: 50, unit: "%" });
    check("error reduction", score.errorReductionDb, { atLeast: 10, unit: "dB" });
  }
}

const measureColumns = (score) => ({
  "error -dB": fixed(score.errorReductionDb, 1),
  "changed %": percent(score.changedShare, 3),
  alarms: fixed(score.alarms, 0),
  "overlap %": percent(score.overlap),
  "cover %": percent(score.coverage, 2),
  "missed %": percent(score.missedSamples),
  "false %": percent(score.falseSamples, 2),
  seconds: fixed(score.seconds),
});

function printResults(results, perCase) {
  for (const { suite, label, cases } of perCase ? results.filter(({ label }) => label !== "untreated") : []) {
    printTable(
      cases.map((score) => ({
        [`${label} on ${suite}`]: score.name,
        before: fixed(score.inputGrade),
        grade: fixed(score.grade),
        ...measureColumns(score),
      })),
    );
  }
  printTable(
    results.map((result) => ({
      suite: result.suite,
      method: result.label,
      grade: fixed(result.grade, 3),
      worst: fixed(result.worstGrade),
      worse: result.worse,
      identical: `${result.identical}/${result.cases.length}`,
      ...measureColumns(result),
    })),
  );
}

export async function run(args) {
  const { values } = parseArgs({ args, options: OPTIONS, allowNegative: true });
  if (values.help) return console.log(USAGE);
  const suites = values.suites.split(",");
  const unknown = suites.find((suite) => !SUITES.includes(suite));
  if (unknown) throw new RunoutError("usage", `There is no suite "${unknown}". The suites are: ${SUITES}.`);

  const labels = [...(values.baselines ? Object.keys(baselines) : []), ...values.methods.split(",")];
  const runs = [...new Set(labels)].map((label) => {
    const [method, ...own] = label.split(":");
    const settings = Object.fromEntries([...values.set, ...own].map((setting) => setting.split("=")));
    return { label, method, settings, templates: values.templates };
  });
  const threads = values.threads && Number(values.threads);
  const results = await scoreRuns(runs, { suites, cases: values.cases?.split(","), threads });
  if (results.length === 0) throw new RunoutError("usage", `No case's name contains "${values.cases}".`);
  printResults(results, values["per-case"]);
  if (!values.cases && values.set.length === 0)
    results.forEach((result) => checkTargets(result, values.templates));
}
