/**
 * A model that is fitted over a loud click learns its ring, and then sees only its first samples. So the models are
 * fitted again, with such clicks and what follows them interpolated, and the larger of the two errors counts.
 */
import type { Span } from "../../contract/alarm.ts";
import type { SwitchParameter } from "../../contract/parameters.ts";
import { type Block, msToSamples } from "../basics/block.ts";
import { joinSpans } from "../basics/spans.ts";
import { interpolateSpans } from "../repair/interpolate.ts";
import { blockResiduals, type Direction, type ResidualSettings } from "./block-residual.ts";

export const refit = {
  kind: "switch",
  label: "Fit round loud clicks",
  meaning:
    "Fits the model again without the loud clicks, which finds their whole length; off is the source's way.",
  default: true,
} as const satisfies SwitchParameter;

/** In deviations. Such an error alone has a third of the energy of all the others in a block. */
const LOUD_CLICK = 20;
const LEAD_MS = 0.1;
const RING_MS = 1;
const RING_ORDER = 64;

/** As `blockResiduals`. */
export function refittedResiduals(
  samples: Float64Array,
  directions: readonly Direction[],
  settings: ResidualSettings,
  block: Block,
): Float64Array[] {
  const first = blockResiduals(samples, directions, settings);
  const [lead, ring] = [LEAD_MS, RING_MS].map((ms) => Math.max(1, msToSamples(ms, block.sampleRate)));
  const rings: Span[] = [];
  for (let t = 0; t < samples.length; t++) {
    if (first[0][t] < LOUD_CLICK) continue;
    rings.push({ start: Math.max(0, t - lead), end: Math.min(samples.length, t + ring) });
    t += ring - 1;
  }
  if (rings.length === 0) return first;
  const music = interpolateSpans(block, samples, joinSpans(rings), RING_ORDER);
  const second = blockResiduals(samples, directions, settings, music);
  second.forEach((errors, way) => {
    for (let t = 0; t < errors.length; t++) errors[t] = Math.max(errors[t], first[way][t]);
  });
  return second;
}
