/** What `lsar`, `double-threshold` and `warped` share: each thresholds the errors of a block model. */
import type { Alarm, Span } from "../../contract/alarm.ts";
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import { type Block, msToSamples } from "../basics/block.ts";
import type { DirectedAlarm } from "../detect/bidirectional.ts";
import { residualReach, type ResidualSettings } from "../detect/block-residual.ts";
import { isAtClippedPeak } from "../detect/plateaus.ts";
import { trackingParameters } from "../detect/sequential-parameters.ts";
import { thresholdAlarms } from "../detect/thresholds.ts";
import { linearPredictor, type Predictor } from "../model/predictor.ts";
import { orderAtRate } from "../repair/interpolate.ts";
import { intersection, joinSpans, spanLength, widened } from "../basics/spans.ts";
import { sensitivity, thresholdFactor } from "../detect/sensitivity.ts";

export const blockParameters = {
  sensitivity,
  threshold: { ...trackingParameters.threshold, default: 5 },
  order: { ...trackingParameters.order, max: 80, default: 40 },
  blockMs: {
    kind: "number",
    label: "Block length",
    meaning: "How long one model and one error size hold; never less than eight times the order.",
    unit: "ms",
    min: 5,
    max: 200,
    default: 23.2,
  },
  joinMs: {
    kind: "number",
    label: "Join",
    meaning: "Large errors at most this far apart belong to one alarm.",
    unit: "ms",
    min: 0,
    max: 1,
    default: 0.1,
  },
  longestAlarmMs: trackingParameters.longestAlarmMs,
} as const satisfies Parameters;

export const extensionMs = {
  kind: "number",
  label: "Extension",
  meaning: "An alarm is this much wider on each side, to take in a click's soft edges.",
  unit: "ms",
  min: 0,
  max: 0.5,
  default: 0.042,
} as const satisfies Parameters[string];

type BlockSettings = SettingsOf<typeof blockParameters>;
type Format = Omit<Block, "channels">;
export type MakePredictor = (order: number, noiseVariance: number) => Predictor;

export interface ScoredSpan extends Span {
  score: number;
}

const LEAST_SAMPLES_PER_COEFFICIENT = 8;

/** The settings in samples. A signal of only `length` samples lowers the order. */
export function residualSettings(
  settings: BlockSettings,
  { sampleRate, start, quantum }: Format,
  length: number,
  makePredictor: MakePredictor = linearPredictor,
): ResidualSettings {
  const supported = Math.max(1, Math.floor(length / LEAST_SAMPLES_PER_COEFFICIENT));
  const order = Math.min(supported, orderAtRate(settings.order, sampleRate));
  return {
    predictor: makePredictor(order, quantum ** 2 / 12),
    cellLength: Math.max(LEAST_SAMPLES_PER_COEFFICIENT * order, msToSamples(settings.blockMs, sampleRate)),
    origin: start,
    quantum,
  };
}

/** How far from an alarm the audio can change it. */
export function detectionContextMs(
  settings: BlockSettings,
  sampleRate: number,
  makePredictor?: MakePredictor,
): number {
  const inSamples = residualSettings(settings, { sampleRate, start: 0, quantum: 0 }, Infinity, makePredictor);
  return (1000 * residualReach(inSamples)) / sampleRate + 2 * settings.longestAlarmMs + settings.joinMs;
}

export function longestClick({ longestAlarmMs }: BlockSettings, sampleRate: number): number {
  return Math.max(1, msToSamples(longestAlarmMs, sampleRate));
}

/** The clicks that `errors` show in `samples`. What lasts too long, or is a clipped peak, is music. */
export function findClicks(
  samples: Float64Array,
  errors: Float64Array,
  settings: BlockSettings & { lowShare?: number },
  sampleRate: number,
): DirectedAlarm[] {
  const high = settings.threshold * thresholdFactor(settings.sensitivity);
  const low = high * (settings.lowShare ?? 1);
  const longest = longestClick(settings, sampleRate);
  const order = orderAtRate(settings.order, sampleRate);
  return thresholdAlarms(errors, { high, low, join: msToSamples(settings.joinMs, sampleRate) }).filter(
    (alarm) =>
      spanLength(alarm) <= longest &&
      !isAtClippedPeak(samples, alarm.trigger, order, LEAST_SAMPLES_PER_COEFFICIENT * order),
  );
}

/** Sorted and disjoint: spans that meet become one, with the highest of their scores. */
export function mergedSpans(spans: ScoredSpan[]): ScoredSpan[] {
  const sorted = spans.toSorted((a, b) => a.start - b.start);
  let next = 0;
  return joinSpans(sorted).map((span) => {
    let score = 0;
    while (next < sorted.length && sorted[next].start < span.end)
      score = Math.max(score, sorted[next++].score);
    return { ...span, score };
  });
}

/** A method's `detect`, from what `find` reports of each channel. */
export function alarmsInChannels(
  block: Block,
  extensionMs: number,
  find: (samples: Float64Array) => ScoredSpan[],
): Alarm[] {
  const extension = msToSamples(extensionMs, block.sampleRate);
  return block.channels.flatMap((samples, channel) => {
    const whole = { start: 0, end: samples.length };
    const extended = find(samples).map((span) => ({
      ...intersection(widened(span, extension), whole),
      score: span.score,
    }));
    return mergedSpans(extended).map((span): Alarm => ({
      channel,
      ...span,
      origin: "method",
      state: "active",
    }));
  });
}
