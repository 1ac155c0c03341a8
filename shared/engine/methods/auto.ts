/** The default method. It explains each click as a few Gaussian pulses, judges it, and subtracts its posterior mean. */
import shipped from "../../../resources/learned/auto.json" with { type: "json" };
import { LONGEST_ALARM_MS } from "../../contract/alarm.ts";
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import { detectClicks } from "../auto/detect.ts";
import { findCrackle } from "../auto/crackle/find-crackle.ts";
import { FIRST_FITS, type Fits, SECOND_FITS } from "../auto/models/fits.ts";
import { repairClicks } from "../auto/repair.ts";
import { type Learned, learnStudy, type Study, studySchema } from "../auto/study.ts";
import { workingFactor } from "../auto/lanes/working-lane.ts";
import { withLongDamage } from "../damage/detect-damage.ts";
import { REACH_MS } from "../damage/reach.ts";
import { defineMethod, type Method } from "./method.ts";
import { sensitivity } from "../detect/sensitivity.ts";

const parameters = {
  sensitivity,
  crackle: {
    kind: "number",
    label: "Pops and crackle",
    meaning:
      "How readily pops, scuffs and dense crackle are taken from what the clicks' repair leaves; 0 leaves them.",
    min: 0,
    max: 100,
    default: 50,
  },
  depth: {
    kind: "number",
    label: "Repair depth",
    meaning: "How much of each click is taken away; less gives a lighter touch.",
    unit: "%",
    min: 10,
    max: 100,
    default: 100,
  },
  thumps: {
    kind: "switch",
    label: "Remove thumps",
    meaning: "Also removes lone low thumps that no template set knows. A lone, deep drum can pass for one.",
    default: false,
  },
} as const satisfies Parameters;

/** Half the longest window of the clicks' and bumps' models, in samples at the working rate. */
const MODEL_REACH = 4096;

function revisionOf(learned: Learned, name: string, revision: number, fits: Fits): Method {
  return defineMethod({
    name,
    revision,
    title: "Automatic",
    summary:
      "Learns the disc's click shapes, tells clicks from music, and subtracts each click with its tail.",
    usesTemplates: true,
    parameters,
    study: {
      schema: studySchema,
      learn: ({ recording, templates }) => learnStudy(recording, templates, learned),
    },
    contextMs: ({ thumps }, sampleRate) =>
      LONGEST_ALARM_MS + ((thumps ? 3 : 1) * 1000 * MODEL_REACH * workingFactor(sampleRate)) / sampleRate,
    detect: (block, settings, { shapes }) => detectClicks(block, settings, shapes, learned.judges),
    repair: (block, alarms, { depth }, { shapes }) =>
      repairClicks(block, alarms, depth / 100, { shapes, fits }),
  });
}

/** The method with other learned numbers, as cross-validation needs it. */
export function autoWith(learned: Learned, name = "auto"): Method {
  const second = revisionOf(learned, name, 2, SECOND_FITS);
  return {
    ...second,
    contextMs: (settings, sampleRate) => Math.max(REACH_MS.crackle, second.contextMs(settings, sampleRate)),
    looksWider: ({ thumps }, study) => (thumps || (study as Study).tails ? "always" : "at suspects"),
    detect: (block, settings, study, wider) =>
      withLongDamage(
        block,
        wider,
        { thumps: Boolean(settings.thumps), tails: (study as Study).tails },
        (cleaned) => second.detect(cleaned, { ...settings, thumps: false }, study),
      ),
    inspect: (inspected, settings) => findCrackle(inspected, settings as SettingsOf<typeof parameters>),
    earlier: [revisionOf(learned, name, 1, FIRST_FITS)],
  };
}

export const auto = autoWith(shipped);
