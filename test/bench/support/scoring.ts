/** Scores methods on the corpus, for every benchmark that needs it. */
import { restoreInMemory } from "../../../shared/engine/in-memory.ts";
import { findMethod } from "../../../shared/engine/methods/index.ts";
import { resolveSettings } from "../../../shared/engine/basics/settings.ts";
import { differingSpans, measureDetection } from "../../../shared/evaluation/detection.ts";
import { errorReductionDb, measureDifference } from "../../../shared/evaluation/difference.ts";
import { peaq } from "../../../shared/evaluation/peaq/peaq.ts";
import { corpusCases, readTruth } from "../../support/reference.ts";
import { baselines } from "./baselines.ts";
import { clipOf, templatesFrom } from "./clips.ts";
import { mean, requireReference } from "./report.ts";
import { mapInThreads } from "./threads.ts";

export const SUITES = ["dense", "stereo", "groove", "sparse", "clean"];
/** A case is worse when its grade falls by more than the last printed digit. */
const WORSE_BY = 0.005;

/** PEAQ's grade of 48 kHz channels, capped at 0. An undefined grade throws. */
export const cappedGrade = (reference, output) => Math.min(0, peaq(reference, output).grade);

/** Every measure of one output. Without `alarms`, the changed samples stand in; without `truth`, no detection. */
export function scoreOutput({ reference, input, output, alarms, truth }) {
  const changedShare = measureDifference(input, output).differingShare;
  alarms ??= differingSpans(input, output);
  const { grade, variables } = peaq(reference, output);
  return {
    grade: Math.min(0, grade),
    noiseToMask: variables.TotalNMRB,
    errorReductionDb: errorReductionDb(
      measureDifference(reference, input),
      measureDifference(reference, output),
    ),
    changedShare,
    identical: changedShare === 0,
    alarms: alarms.length,
    ...(truth && measureDetection({ reference, input, truth, alarms })),
  };
}

/** One case under every run. This is what a worker thread does. */
export async function scoreCase({ entry, runs, templates }) {
  const clip = await clipOf(entry.input);
  const { channels: reference } = await clipOf(entry.reference);
  const signals = { reference, input: clip.channels, truth: entry.truth && readTruth(entry.truth) };
  const inputGrade = cappedGrade(reference, clip.channels);
  const scores = [];
  for (const run of runs) {
    const { method, settings } = run;
    const started = performance.now();
    const { channels: output, alarms } = baselines[method]
      ? await clipOf(baselines[method](entry.input))
      : await restoreInMemory(clip, {
          method,
          settings,
          templates: wantsTemplates(run) ? templates : undefined,
        });
    const seconds = baselines[method] ? NaN : (performance.now() - started) / 1000;
    const active = alarms?.filter((alarm) => alarm.state === "active");
    const score = scoreOutput({ ...signals, output, alarms: active });
    scores.push({
      name: entry.name,
      ...score,
      inputGrade,
      worse: score.grade < inputGrade - WORSE_BY,
      seconds,
    });
  }
  return scores;
}

const wantsTemplates = ({ method, templates = true }) =>
  templates && !baselines[method] && findMethod(method).usesTemplates;

function summarise(cases) {
  const meanOf = (measure) =>
    mean(cases.map((score) => score[measure]).filter((value) => !Number.isNaN(value)));
  const averaged = [
    "grade",
    "noiseToMask",
    "errorReductionDb",
    "changedShare",
    "alarms",
    "seconds",
    "overlap",
    "coverage",
  ];
  averaged.push("missedSamples", "falseSamples", "missedClicks", "falseAlarms");
  return {
    ...Object.fromEntries(averaged.map((measure) => [measure, meanOf(measure)])),
    worstGrade: Math.min(...cases.map((score) => score.grade)),
    identical: cases.filter((score) => score.identical).length,
    worse: cases.filter((score) => score.worse).length,
    cases,
  };
}

/**
 * A run is `{ method, label?, settings?, templates? }`: a method of Runout's or a baseline, with templates from
 * each case's lead-in unless `templates` is false. `cases` keeps the names that contain one of its words.
 * Returns, for each suite and run, `{ suite, label, cases }` and the means of the measures of `scoreOutput`.
 */
export async function scoreRuns(runs, { suites = SUITES, cases, threads } = {}) {
  requireReference();
  for (const { method, settings } of runs)
    if (!baselines[method]) resolveSettings(findMethod(method), settings);
  const entries = suites
    .flatMap(corpusCases)
    .filter(({ name }) => !cases || cases.some((word) => name.includes(word)));
  const tasks = [];
  for (const entry of entries) {
    tasks.push({
      entry,
      runs,
      templates: runs.some(wantsTemplates) ? await templatesFrom(entry.leadIn) : undefined,
    });
  }
  const scores = await mapInThreads(import.meta.url, "scoreCase", tasks, threads);
  return [...new Set(entries.map((entry) => entry.suite))].flatMap((suite) =>
    runs.map((run, index) => ({
      suite,
      label: run.label ?? run.method,
      ...summarise(scores.filter((_, i) => entries[i].suite === suite).map((ofCase) => ofCase[index])),
    })),
  );
}
