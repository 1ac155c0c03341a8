/** The default method. It explains each click as a few Gaussian pulses, judges it, and subtracts its posterior mean. */
import shipped from "../../../resources/learned/auto.json" with { type: "json" };
import { LONGEST_ALARM_MS } from "../../contract/alarm.ts";
import type { Parameters } from "../../contract/parameters.ts";
import { detectClicks } from "../auto/detect.ts";
import { findCrackle, USUAL_CRACKLE } from "../auto/crackle/find-crackle.ts";
import { FIRST_FITS, SECOND_FITS } from "../auto/models/fits.ts";
import { repairClicks } from "../auto/repair.ts";
import { type Learned, learnStudy, studySchema } from "../auto/study.ts";
import { workingFactor } from "../auto/lanes/working-lane.ts";
import { withLongDamage } from "../damage/detect-damage.ts";
import { REACH_MS } from "../damage/reach.ts";
import { defineMethod, type Method, type StudyRequest } from "./method.ts";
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
    default: USUAL_CRACKLE,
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
  cracks: {
    kind: "switch",
    label: "Remove cracks",
    meaning:
      "Removes a blow that comes once a turn with the same tail. Turn it off if a drum loop is taken for one.",
    default: true,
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

const clickContextMs = (windows: number, sampleRate: number): number =>
  LONGEST_ALARM_MS + (windows * 1000 * MODEL_REACH * workingFactor(sampleRate)) / sampleRate;

/** The method with other learned numbers, as cross-validation needs it. */
export function autoWith(learned: Learned, name = "auto"): Method {
  const common = {
    name,
    title: "Automatic",
    summary:
      "Learns the disc's click shapes, tells clicks from music, and subtracts each click with its tail.",
    usesTemplates: true,
    study: {
      schema: studySchema,
      learn: ({ recording, templates }: StudyRequest<unknown>) => learnStudy(recording, templates, learned),
    },
  };
  const first = defineMethod({
    ...common,
    revision: 1,
    parameters: { sensitivity, depth: parameters.depth, thumps: parameters.thumps },
    contextMs: ({ thumps }, sampleRate) => clickContextMs(thumps ? 3 : 1, sampleRate),
    detect: (block, settings, { shapes }) => detectClicks(block, settings, shapes, learned.judges),
    repair: (block, alarms, { depth }, { shapes }) =>
      repairClicks(block, alarms, depth / 100, { shapes, fits: FIRST_FITS }),
  });
  return defineMethod({
    ...common,
    revision: 2,
    earlier: [first],
    parameters,
    contextMs: (_, sampleRate) => Math.max(REACH_MS.crackle, clickContextMs(1, sampleRate)),
    looksWider: ({ thumps }, { tails }) => (thumps || tails ? "always" : "at suspects"),
    detect: (block, { sensitivity, cracks, thumps }, { shapes, tails }, wider) =>
      withLongDamage(block, wider, { cracks, thumps, tails }, (cleaned) =>
        detectClicks(cleaned, { sensitivity, thumps: false }, shapes, learned.judges),
      ),
    repair: (block, alarms, _, { shapes }) => repairClicks(block, alarms, 1, { shapes, fits: SECOND_FITS }),
    inspect: findCrackle,
    depthOf: ({ depth }) => depth / 100,
  });
}

export const auto = autoWith(shipped);
