/** Esquef, Karjalainen & Välimäki: click detection by warped linear prediction. */
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import type { Block } from "../basics/block.ts";
import { blockResiduals, type Direction } from "../detect/block-residual.ts";
import { refit, refittedResiduals } from "../detect/refit.ts";
import { warpedPredictor } from "../model/warped.ts";
import { interpolateAlarms, interpolationContextMs, repairOrder } from "../repair/interpolate.ts";
import {
  alarmsInChannels,
  blockParameters,
  detectionContextMs,
  extensionMs,
  findClicks,
  type MakePredictor,
  residualSettings,
} from "./block-detection.ts";
import { defineMethod } from "./method.ts";

const parameters = {
  ...blockParameters,
  threshold: { ...blockParameters.threshold, default: 6 },
  warping: {
    kind: "number",
    label: "Warping factor",
    meaning:
      "Below 0 the model listens more to high frequencies, above 0 to low ones; 0 is plain prediction.",
    min: -0.9,
    max: 0.9,
    default: -0.7,
  },
  timeReversed: {
    kind: "switch",
    label: "Time-reversed filtering",
    meaning: "Doubts a sample only if predictions from both sides miss it, which shortens the alarms.",
    default: true,
  },
  prefilter: {
    kind: "switch",
    label: "Prefilter",
    meaning: "Flattens the tilt that warping gives the errors; fewer clicks stand out.",
    default: false,
  },
  refit,
  extensionMs,
  repairOrder,
} as const satisfies Parameters;

type WarpedSettings = SettingsOf<typeof parameters>;

function predictorOf({ warping, prefilter }: WarpedSettings): MakePredictor {
  return (order, noiseVariance) => warpedPredictor({ order, warping, prefilter, noiseVariance });
}

/** What the threshold is applied to, in standard deviations. */
export function warpedErrors(samples: Float64Array, block: Block, settings: WarpedSettings): Float64Array {
  const directions: Direction[] = settings.timeReversed ? ["forward", "backward"] : ["forward"];
  const inSamples = residualSettings(settings, block, samples.length, predictorOf(settings));
  const [errors, backward] = settings.refit
    ? refittedResiduals(samples, directions, inSamples, block)
    : blockResiduals(samples, directions, inSamples);
  // Section 3.2.2: a sample is in both directions' sets when the smaller of its errors passes the threshold.
  if (backward) for (let t = 0; t < errors.length; t++) errors[t] = Math.min(errors[t], backward[t]);
  return errors;
}

export const warped = defineMethod({
  name: "warped",
  title: "Warped prediction",
  summary: "Predicts on a warped frequency scale, on which short clicks stand out more. A baseline.",
  usesTemplates: false,
  parameters,
  contextMs: (settings, sampleRate) =>
    Math.max(
      detectionContextMs(settings, sampleRate, predictorOf(settings)),
      interpolationContextMs(settings.repairOrder, sampleRate),
    ),
  detect: (block, settings) =>
    alarmsInChannels(block, settings.extensionMs, (samples) =>
      findClicks(samples, warpedErrors(samples, block, settings), settings, block.sampleRate),
    ),
  repair: interpolateAlarms,
});
