/**
 * Niedźwiecki, Ciołek & Cisowski, "Elimination of Impulsive Disturbances From Stereo Audio Recordings Using Vector
 * Autoregressive Modeling and Variable-order Kalman Filtering": D*, and by its switches D, C* and C.
 */
import type { Alarm } from "../../contract/alarm.ts";
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import { type Block, msToSamples } from "../basics/block.ts";
import { bidirectional, EXTENSION_MS, fusionSettings } from "../detect/bidirectional.ts";
import { sequentialSettings, trackingParameters } from "../detect/sequential-parameters.ts";
import { settlingLength } from "../detect/sequential.ts";
import { detectInPair, detectInPairBothWays } from "../detect/vector.ts";
import type { VectorSettings } from "../detect/vector-follower.ts";
import { interpolateEitherWay } from "../repair/blend.ts";
import { interpolatePair, pairContextMs } from "../repair/interpolate-pair.ts";
import { repairOrder } from "../repair/interpolate.ts";
import { defineMethod } from "./method.ts";

/** The detector's defaults are the paper's, which are for 48 kHz. */
const parameters = {
  sensitivity: trackingParameters.sensitivity,
  threshold: trackingParameters.threshold,
  vector: {
    kind: "switch",
    label: "Join the channels",
    meaning: "Predicts and repairs each channel of a pair from both.",
    default: true,
  },
  bidirectional: { ...bidirectional, default: true },
  order: { ...trackingParameters.order, max: 32, default: 10 },
  memoryMs: {
    ...trackingParameters.memoryMs,
    meaning: "How long the model of a pair remembers the music; that of one channel remembers half as long.",
    min: 4,
    max: 100,
    default: 20.83,
  },
  varianceMemoryMs: { ...trackingParameters.varianceMemoryMs, default: 2.98 },
  offsetMemoryMs: {
    kind: "number",
    label: "Offset memory",
    meaning: "The time constant of the filter that hides each channel's offset from the detector.",
    unit: "ms",
    min: 0.5,
    max: 100,
    default: 4.17,
  },
  updateMs: trackingParameters.updateMs,
  longestAlarmMs: trackingParameters.longestAlarmMs,
  frontExtensionMs: { ...trackingParameters.frontExtensionMs, default: EXTENSION_MS },
  repairOrder,
} as const satisfies Parameters;

type StereoSettings = SettingsOf<typeof parameters>;

/** A channel alone has half the coefficients to estimate, so it gets half the memory (equation 19). */
export function vectorSettings(
  settings: StereoSettings,
  format: Pick<Block, "sampleRate" | "quantum">,
  channels: number,
): VectorSettings {
  const memoryMs = (settings.memoryMs * channels) / 2;
  const inSamples = sequentialSettings({ ...settings, memoryMs, akaike: false }, format, true);
  const fusion = {
    ...fusionSettings(inSamples.order, format.sampleRate),
    extension: inSamples.frontExtension,
  };
  return {
    ...inSamples,
    fusion,
    offsetMemory: Math.max(2, msToSamples(settings.offsetMemoryMs, format.sampleRate)),
  };
}

/** The block in pairs of channels. `first` is the number of a group's first channel. */
function groups(block: Block, { vector }: StereoSettings): { first: number; group: Block }[] {
  const size = vector ? 2 : 1;
  return Array.from({ length: Math.ceil(block.channels.length / size) }, (_, index) => {
    const first = index * size;
    return { first, group: { ...block, channels: block.channels.slice(first, first + size) } };
  });
}

function detect(block: Block, settings: StereoSettings): Alarm[] {
  const detector = settings.bidirectional ? detectInPairBothWays : detectInPair;
  return groups(block, settings).flatMap(({ first, group: { channels } }) => {
    // Beside silence, the vector model is exactly the scalar one.
    const pair = [channels[0], channels[1] ?? new Float64Array(channels[0].length)];
    return detector(pair, vectorSettings(settings, block, channels.length))
      .filter(({ unjudged }) => !unjudged)
      .map(({ channel, start, end, score }): Alarm => ({
        channel: first + channel,
        start,
        end,
        score,
        origin: "method",
        state: "active",
      }));
  });
}

function repair(block: Block, alarms: Alarm[], settings: StereoSettings): Float64Array[] {
  return groups(block, settings).flatMap(({ first, group }) => {
    const renumbered = alarms.map((alarm) => ({ ...alarm, channel: alarm.channel - first }));
    return (group.channels.length === 2 ? interpolatePair : interpolateEitherWay)(
      group,
      renumbered,
      settings,
    );
  });
}

export const stereo = defineMethod({
  name: "stereo",
  title: "Stereo Kalman detection",
  summary:
    "Models both channels together, in both directions of time, so that each helps to restore the other.",
  usesTemplates: false,
  parameters,
  contextMs(settings, sampleRate) {
    const settling = settlingLength(vectorSettings(settings, { sampleRate, quantum: 0 }, 2));
    return Math.max((1000 * settling) / sampleRate, pairContextMs(settings.repairOrder, sampleRate));
  },
  detect,
  repair,
});
