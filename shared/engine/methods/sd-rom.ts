/** Chandra, Moore & Mitra: the signal-dependent rank-ordered mean. */
import type { Alarm, Span } from "../../contract/alarm.ts";
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import { detectImpulses, type RankOrderSettings, replaceByMeans } from "../detect/rank-order.ts";
import { robustDeviation } from "../dsp/statistics.ts";
import { interpolateSpans, interpolationContextMs, repairOrder } from "../repair/interpolate.ts";
import { inChannel, intersection, joinSpans, spanLength, widened } from "../basics/spans.ts";
import { defineMethod } from "./method.ts";
import { sensitivity, thresholdFactor } from "../detect/sensitivity.ts";

/** T₁, T₂, ... by window. The paper gives none for 9, so those continue its series. */
const THRESHOLDS = { 5: [4, 12], 7: [6, 8, 14], 9: [8, 10, 14, 16] } as const;
/** The paper's thresholds count the steps of 8-bit audio. */
const EIGHT_BIT_STEP = 2 / 256;
/** An alarm's score compares it with this many samples either side. */
const SCORE_REACH = 32;

const parameters = {
  sensitivity,
  window: {
    kind: "choice",
    label: "Window",
    meaning: "How many samples are ranked, at any rate; a wider window outvotes longer impulses.",
    choices: ["5", "7", "9"],
    default: "5",
  },
  recursive: {
    kind: "switch",
    label: "Recursive",
    meaning: "Ranks the earlier neighbours as already repaired, which helps where impulses are dense.",
    default: false,
  },
  outerThreshold: {
    kind: "number",
    label: "Outer threshold",
    meaning:
      "A sample this far beyond all its neighbours is an impulse, in 8-bit steps; wider windows raise it.",
    min: 0.1,
    max: 64,
    default: THRESHOLDS[5][0],
  },
  innerThreshold: {
    kind: "number",
    label: "Inner threshold",
    meaning: "So is one this far beyond the middle neighbours, in 8-bit steps; wider windows raise it.",
    min: 0.1,
    max: 128,
    default: THRESHOLDS[5][1],
  },
} as const satisfies Parameters;

/** Each of the two settings scales its half of the window's thresholds. */
function rankOrderSettings(settings: SettingsOf<typeof parameters>): RankOrderSettings {
  const outer = settings.outerThreshold / parameters.outerThreshold.default;
  const inner = settings.innerThreshold / parameters.innerThreshold.default;
  const step = EIGHT_BIT_STEP * thresholdFactor(settings.sensitivity);
  const steps: readonly number[] = THRESHOLDS[settings.window];
  return {
    thresholds: steps.map((each, i) => each * step * (i < steps.length / 2 ? outer : inner)),
    recursive: settings.recursive,
  };
}

/** The run's sharpest bend, in standard deviations of the bends around it. */
function scoreOf(samples: Float64Array, run: Span, quantum: number): number {
  const { start, end } = intersection(widened(run, SCORE_REACH), { start: 1, end: samples.length - 1 });
  const bends = new Float64Array(end - start);
  let sharpest = 0;
  for (let t = start; t < end; t++) {
    bends[t - start] = Math.abs(samples[t] - (samples[t - 1] + samples[t + 1]) / 2);
    if (t >= run.start && t < run.end) sharpest = Math.max(sharpest, bends[t - start]);
  }
  return sharpest / Math.max(quantum, robustDeviation(bends));
}

export const sdRom = defineMethod({
  name: "sd-rom",
  title: "Rank-order filter",
  summary: "Replaces single samples that stand far outside their neighbours. For digital spikes; a baseline.",
  usesTemplates: false,
  parameters,
  contextMs: (_, sampleRate) => interpolationContextMs(repairOrder.default, sampleRate),
  detect: (block, settings) =>
    block.channels.flatMap((samples, channel) =>
      detectImpulses(samples, rankOrderSettings(settings)).map((run): Alarm => {
        const score = scoreOf(samples, run, block.quantum);
        return { channel, ...run, score, origin: "method", state: "active" };
      }),
    ),
  repair(block, alarms, settings) {
    const rankOrder = rankOrderSettings(settings);
    return block.channels.map((samples, channel) => {
      const own = inChannel(alarms, channel);
      // In a longer alarm the damaged neighbours have the vote, and their mean would keep the click.
      const long = own.filter(
        (alarm) => alarm.origin === "person" && spanLength(alarm) > rankOrder.thresholds.length,
      );
      const ranked = replaceByMeans(samples, joinSpans(own), rankOrder);
      return interpolateSpans(block, ranked, long, repairOrder.default);
    });
  },
});
