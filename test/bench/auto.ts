/** The default method against its quality targets. Its speed is in the `speed` benchmark. */
import { parseArgs } from "node:util";
import { resample } from "../../shared/engine/dsp/resample.ts";
import { restoreInMemory } from "../../shared/engine/in-memory.ts";
import { corpusCases } from "../support/reference.ts";
import { INT24, quantised } from "../support/signals.ts";
import { clipOf, templatesFrom } from "./support/clips.ts";
import { heldOutMethod } from "./support/held-out.ts";
import { checkTarget, fixed, mean, printTable, requireReference } from "./support/report.ts";
import { cappedGrade, scoreCase, SUITES } from "./support/scoring.ts";
import { mapInThreads } from "./support/threads.ts";

export const summary =
  "the default method's grades, as shipped and as trained without each tested disc and its music [--threads N]";

const TARGETS = { dense: -0.35, stereo: -0.4, groove: -0.6, sparse: -0.25, clean: -0.06 };
const WITHOUT_TEMPLATES = 0.2;
const HIGH_RATES = [96_000, 192_000];
const AT_HIGH_RATES = 0.15;
const RATE = 48_000;

/** One case with templates and without. */
export async function scoreBothWays({ entry, templates, heldOut }) {
  const method = heldOut ? heldOutMethod(entry) : "auto";
  return scoreCase({ entry, templates, runs: [{ method }, { method, templates: false }] });
}

/** Held out. */
export async function gradeAtRate({ entry, templates, sampleRate }) {
  const [input, reference] = await Promise.all([entry.input, entry.reference].map(clipOf));
  const channels = input.channels.map((samples) => quantised(resample(samples, RATE, sampleRate), 24));
  const restored = await restoreInMemory(
    { sampleRate, channels, sampleFormat: INT24 },
    { method: heldOutMethod(entry), templates },
  );
  return cappedGrade(
    reference.channels,
    restored.channels.map((samples) => quantised(resample(samples, sampleRate, RATE))),
  );
}

/** Prints and checks the five suites, and returns their grades with templates. */
async function checkSuites(label, tasks, threads) {
  const scores = await mapInThreads(import.meta.url, "scoreBothWays", tasks, threads);
  const results = SUITES.map((suite) => {
    const [given, none] = [0, 1].map((run) =>
      scores.filter((_, i) => tasks[i].entry.suite === suite).map((both) => both[run]),
    );
    const [grade, gradeAlone] = [given, none].map((cases) => mean(cases.map((score) => score.grade)));
    const count = (flag) => given.filter((score) => score[flag]).length;
    const worst = given.reduce((a, b) => (b.grade < a.grade ? b : a));
    return {
      suite,
      grade,
      gradeAlone,
      worst,
      worse: count("worse"),
      identical: count("identical"),
      cases: given.length,
    };
  });
  printTable(
    results.map(({ suite, grade, gradeAlone, worst, identical, cases }) => ({
      [label]: suite,
      "with templates": fixed(grade),
      without: fixed(gradeAlone),
      "bit-identical": `${identical}/${cases}`,
      "worst case": `${worst.name} ${fixed(worst.grade)}`,
    })),
  );
  for (const { suite, grade, gradeAlone, worse, identical, cases } of results) {
    checkTarget(`${label}, ${suite}`, grade, { atLeast: TARGETS[suite] });
    checkTarget(`${label}, ${suite}, lost without templates`, grade - gradeAlone, {
      atMost: WITHOUT_TEMPLATES,
    });
    if (suite === "clean")
      checkTarget(`${label}, clean files bit-identical`, identical, { atLeast: cases / 2, digits: 0 });
    else if (suite !== "sparse")
      checkTarget(`${label}, ${suite} cases made worse`, worse, { atMost: 0, digits: 0 });
  }
  return Object.fromEntries(results.map(({ suite, grade }) => [suite, grade]));
}

export async function run(args) {
  const { values } = parseArgs({
    args,
    options: { threads: { type: "string" } },
  });
  const threads = values.threads ? Number(values.threads) : undefined;
  requireReference();
  const tasks = [];
  for (const entry of SUITES.flatMap(corpusCases))
    tasks.push({ entry, templates: await templatesFrom(entry.leadIn) });

  await checkSuites("shipped", tasks, threads);
  const heldOutTasks = tasks.map((task) => ({ ...task, heldOut: true }));
  const { groove } = await checkSuites("held out", heldOutTasks, threads);
  for (const sampleRate of HIGH_RATES) {
    const upsampled = tasks
      .filter(({ entry }) => entry.suite === "groove")
      .map((task) => ({ ...task, sampleRate }));
    const grade = mean(await mapInThreads(import.meta.url, "gradeAtRate", upsampled, threads));
    checkTarget(`held out, groove at ${sampleRate / 1000} kHz`, grade, {
      atLeast: Number(fixed(groove - AT_HIGH_RATES, 3)),
    });
  }
}
