/** Esquef, Biscainho, Diniz & Freeland's double threshold: the stereo paper's A, and in both directions A*. */
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import type { Block } from "../basics/block.ts";
import { bidirectional, fuseAlarms, fusionSettings, mirrored } from "../detect/bidirectional.ts";
import { blockResiduals } from "../detect/block-residual.ts";
import { blendContextMs, interpolateEitherWay } from "../repair/blend.ts";
import { interpolateSpans, interpolationContextMs, orderAtRate, repairOrder } from "../repair/interpolate.ts";
import { overlaps, spanLength } from "../basics/spans.ts";
import {
  alarmsInChannels,
  blockParameters,
  detectionContextMs,
  findClicks,
  longestClick,
  mergedSpans,
  residualSettings,
  type ScoredSpan,
} from "./block-detection.ts";
import { defineMethod } from "./method.ts";

const parameters = {
  ...blockParameters,
  lowShare: {
    kind: "number",
    label: "Low threshold",
    meaning: "An alarm extends over the neighbouring errors above this share of the threshold.",
    min: 0.2,
    max: 1,
    default: 0.5,
  },
  passes: {
    kind: "number",
    label: "Passes",
    meaning: "Each further pass searches the repaired audio, for clicks that louder ones hid.",
    min: 1,
    max: 4,
    integer: true,
    default: 2,
  },
  bidirectional,
  repairOrder,
} as const satisfies Parameters;

type DoubleThresholdSettings = SettingsOf<typeof parameters>;

/**
 * Fusion groups alarms that are less than a model order apart. The stereo paper's order is 10; at a higher one
 * the alarms of dense crackle would chain into gaps of many milliseconds.
 */
const HIGHEST_FUSION_ORDER = 10;

/** Where alarms have chained into one that is too long, the `earlier` ones stand. */
function unchained(spans: ScoredSpan[], earlier: ScoredSpan[], longest: number): ScoredSpan[] {
  return spans.flatMap((span) =>
    spanLength(span) <= longest ? [span] : earlier.filter((each) => overlaps(each, span)),
  );
}

function detectOnce(samples: Float64Array, block: Block, settings: DoubleThresholdSettings): ScoredSpan[] {
  const { sampleRate } = block;
  const { length } = samples;
  const [forwardErrors, backwardErrors] = blockResiduals(
    samples,
    settings.bidirectional ? ["forward", "backward"] : ["forward"],
    residualSettings(settings, block, length),
  );
  const forward = findClicks(samples, forwardErrors, settings, sampleRate);
  if (!settings.bidirectional) return forward;
  const backward = findClicks(samples.toReversed(), backwardErrors.reverse(), settings, sampleRate);
  const order = orderAtRate(Math.min(settings.order, HIGHEST_FUSION_ORDER), sampleRate);
  const inForwardTime = backward.map((alarm) => mirrored(alarm, length));
  const fused = fuseAlarms(forward, inForwardTime, length, fusionSettings(order, sampleRate));
  return unchained(fused, forward, longestClick(settings, sampleRate));
}

function detectInPasses(
  samples: Float64Array,
  block: Block,
  settings: DoubleThresholdSettings,
): ScoredSpan[] {
  let found: ScoredSpan[] = [];
  for (let pass = 0; pass < settings.passes; pass++) {
    const estimate = interpolateSpans(block, samples, found, Math.max(repairOrder.min, settings.order));
    const merged = mergedSpans([...found, ...detectOnce(estimate, block, settings)]);
    found = unchained(merged, found, longestClick(settings, block.sampleRate));
  }
  return found;
}

export const doubleThreshold = defineMethod({
  name: "double-threshold",
  title: "Double threshold",
  summary:
    "Finds clicks with a high threshold on a block's errors, and their ends with a low one. A baseline.",
  usesTemplates: false,
  parameters,
  contextMs(settings, sampleRate) {
    const betweenPasses = (settings.passes - 1) * interpolationContextMs(settings.order, sampleRate);
    const repairContextMs = settings.bidirectional ? blendContextMs : interpolationContextMs;
    return Math.max(
      settings.passes * detectionContextMs(settings, sampleRate) + betweenPasses,
      repairContextMs(settings.repairOrder, sampleRate),
    );
  },
  detect: (block, settings) =>
    alarmsInChannels(block, 0, (samples) => detectInPasses(samples, block, settings)),
  repair: interpolateEitherWay,
});
