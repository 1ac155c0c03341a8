/** Niedźwiecki & Ciołek, template matching: B. */
import { trackingParameters } from "../detect/sequential-parameters.ts";
import { interpolateAlarms, repairOrder } from "../repair/interpolate.ts";
import { defineMethod } from "./method.ts";
import { detectInChannels, sequentialContextMs } from "./template-paper.ts";

export const kalman = defineMethod({
  name: "kalman",
  title: "Kalman detection",
  summary: "Follows each click with a Kalman filter that learns from every sample that it accepts.",
  usesTemplates: false,
  parameters: { ...trackingParameters, repairOrder },
  contextMs: sequentialContextMs,
  detect: (block, settings) => detectInChannels(block, settings, { feedback: true }),
  repair: interpolateAlarms,
});
