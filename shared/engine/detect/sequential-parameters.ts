/** The parameters of the template paper's detectors. The defaults are the paper's, which are for 48 kHz. */
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import { type Block, msToSamples } from "../basics/block.ts";
import { sensitivity, thresholdFactor } from "./sensitivity.ts";
import type { SequentialSettings } from "./sequential.ts";

export const trackingParameters = {
  sensitivity,
  threshold: {
    kind: "number",
    label: "Threshold",
    meaning: "A prediction error of this many standard deviations raises an alarm.",
    min: 3,
    max: 20,
    default: 4.5,
  },
  order: {
    kind: "number",
    label: "Detection order",
    meaning:
      "The order of the model that predicts the music, at 48 kHz; higher rates raise it in proportion.",
    min: 2,
    max: 64,
    integer: true,
    default: 20,
  },
  akaike: {
    kind: "switch",
    label: "Choose the order",
    meaning: "Lets Akaike's criterion lower the detection order from moment to moment.",
    default: false,
  },
  memoryMs: {
    kind: "number",
    label: "Model memory",
    meaning: "How long the model remembers the music; never less than four times its order.",
    unit: "ms",
    min: 1,
    max: 50,
    default: 4.17,
  },
  varianceMemoryMs: {
    kind: "number",
    label: "Error memory",
    meaning: "How long the detector remembers the size of the prediction errors.",
    unit: "ms",
    min: 0.5,
    max: 50,
    default: 2.31,
  },
  updateMs: {
    kind: "number",
    label: "Update interval",
    meaning: "How often the model is solved between alarms; 0 is every sample, and slow.",
    unit: "ms",
    min: 0,
    max: 5,
    default: 0.67,
  },
  longestAlarmMs: {
    kind: "number",
    label: "Longest alarm",
    meaning: "A disturbance that lasts longer is taken for a change in the music, and left alone.",
    unit: "ms",
    min: 0.2,
    max: 20,
    default: 3.5,
  },
  frontExtensionMs: {
    kind: "number",
    label: "Front extension",
    meaning: "An alarm starts this long before it was raised, to take in a click's soft front edge.",
    unit: "ms",
    min: 0,
    max: 0.5,
    default: 0.083,
  },
} as const satisfies Parameters;

export const matchingParameters = {
  matchThreshold: {
    kind: "number",
    label: "Match threshold",
    meaning: "How closely a click must correlate with a template to count as that template.",
    min: 0.3,
    max: 1,
    default: 0.8,
  },
  matchShiftMs: {
    kind: "number",
    label: "Match shift",
    meaning: "How much earlier than the extended alarm a template may start.",
    unit: "ms",
    min: 0,
    max: 1,
    default: 0.083,
  },
  matchExtensionMs: {
    kind: "number",
    label: "Match extension",
    meaning: "A matched alarm is this much wider than its template on each side.",
    unit: "ms",
    min: 0,
    max: 0.5,
    default: 0.021,
  },
} as const satisfies Parameters;

export type DetectorSettings = SettingsOf<typeof trackingParameters> &
  Partial<SettingsOf<typeof matchingParameters>>;

/** The cost of solving grows with the cube of the order. */
const HIGHEST_ORDER = 128;
/** With less, the model fits its own noise and predicts nothing. */
const LEAST_MEMORY_PER_COEFFICIENT = 4;

/** The settings in samples, for audio of this rate and word length. */
export function sequentialSettings(
  settings: DetectorSettings,
  { sampleRate, quantum }: Pick<Block, "sampleRate" | "quantum">,
  feedback: boolean,
): SequentialSettings {
  const samples = (ms: number): number => msToSamples(ms, sampleRate);
  const order = Math.min(HIGHEST_ORDER, Math.round(settings.order * Math.max(1, sampleRate / 48_000)));
  const leastMemory = LEAST_MEMORY_PER_COEFFICIENT * order;
  return {
    order,
    akaike: settings.akaike,
    memory: Math.max(leastMemory, samples(settings.memoryMs)),
    noiseVariance: quantum ** 2 / 12,
    varianceMemory: Math.max(order, samples(settings.varianceMemoryMs)),
    updateInterval: Math.max(1, samples(settings.updateMs)),
    threshold: settings.threshold * thresholdFactor(settings.sensitivity),
    feedback,
    longestAlarm: Math.max(1, samples(settings.longestAlarmMs)),
    frontExtension: samples(settings.frontExtensionMs),
    matchThreshold: settings.matchThreshold ?? matchingParameters.matchThreshold.default,
    matchShifts: samples(settings.matchShiftMs ?? matchingParameters.matchShiftMs.default),
    matchExtension: samples(settings.matchExtensionMs ?? matchingParameters.matchExtensionMs.default),
  };
}
