/** Niedźwiecki & Ciołek, template matching: B. */
import { bidirectional } from "../detect/bidirectional.ts";
import { trackingParameters } from "../detect/sequential-parameters.ts";
import { interpolateEitherWay } from "../repair/blend.ts";
import { repairOrder } from "../repair/interpolate.ts";
import { defineMethod } from "./method.ts";
import { detectInChannels, sequentialContextMs } from "./template-paper.ts";

export const kalman = defineMethod({
  name: "kalman",
  title: "Kalman detection",
  summary: "Follows each click with a Kalman filter that learns from every sample that it accepts.",
  usesTemplates: false,
  parameters: { ...trackingParameters, bidirectional, repairOrder },
  contextMs: sequentialContextMs,
  detect: (block, settings) => detectInChannels(block, settings, { feedback: true }),
  repair: interpolateEitherWay,
});
