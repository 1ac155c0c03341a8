/** Least-squares autoregressive restoration: the frame classifier paper's reference, after Godsill & Rayner. */
import { blockResiduals } from "../detect/block-residual.ts";
import { refit, refittedResiduals } from "../detect/refit.ts";
import { interpolateAlarms, interpolationContextMs, repairOrder } from "../repair/interpolate.ts";
import {
  alarmsInChannels,
  blockParameters,
  detectionContextMs,
  extensionMs,
  findClicks,
  residualSettings,
} from "./block-detection.ts";
import { defineMethod } from "./method.ts";

export const lsar = defineMethod({
  name: "lsar",
  title: "Least-squares autoregression",
  summary: "Interpolates wherever a block's model predicts the music badly. The classic method; a baseline.",
  usesTemplates: false,
  parameters: { ...blockParameters, refit, extensionMs, repairOrder },
  contextMs: (settings, sampleRate) =>
    Math.max(
      detectionContextMs(settings, sampleRate),
      interpolationContextMs(settings.repairOrder, sampleRate),
    ),
  detect: (block, settings) =>
    alarmsInChannels(block, settings.extensionMs, (samples) => {
      const inSamples = residualSettings(settings, block, samples.length);
      const [errors] = settings.refit
        ? refittedResiduals(samples, ["forward"], inSamples, block)
        : blockResiduals(samples, ["forward"], inSamples);
      return findClicks(samples, errors, settings, block.sampleRate);
    }),
  repair: interpolateAlarms,
});
