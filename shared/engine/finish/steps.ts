/**
 * Runs a finish's steps. They all stay on the master's frames, as a change of speed only relabels the rate: the one
 * resampling comes after them. So a step hears the same audio whatever the output's rate, and an approval holds for any.
 */
import type { AudioSource } from "../../contract/audio.ts";
import { type FinishSettings, type FinishStep, STEP_NAMES, type StepName } from "../../contract/finish.ts";
import { finiteSamples } from "../basics/samples.ts";
import { filtered } from "./filters/filtered.ts";
import { productOf, type Response } from "./filters/responses.ts";
import { NEWEST_REVISIONS } from "./revisions.ts";
import { curveOf, speedOf } from "./settings.ts";
import { namedCurveIn } from "./settings/values.ts";
import { channelsStep } from "./steps/channels.ts";
import { curveStep, rumbleStep, speedStep, undoCurveStep } from "./steps/linear.ts";
import { hissStep, humStep } from "./steps/noises.ts";
import type { StepKind } from "./steps/step.ts";

export const STEPS: Record<StepName, StepKind> = {
  channels: channelsStep,
  "undo-curve": undoCurveStep,
  speed: speedStep,
  curve: curveStep,
  rumble: rumbleStep,
  hum: humStep,
  hiss: hissStep,
};

export function describeStep({ name, values }: FinishStep, sampleRate: number): string {
  return STEPS[name].describe(values, sampleRate);
}

/** The steps of those `values` that there are, in the order in which they run. */
export function stepsWith(
  settings: FinishSettings,
  values: Partial<Record<StepName, unknown>>,
): FinishStep[] {
  return STEP_NAMES.flatMap((name) => {
    const setting = settings[name];
    if (setting === undefined || !values[name]) return [];
    return { name, revision: NEWEST_REVISIONS[name], setting, values: values[name] };
  });
}

/** The values of the steps that learn nothing. */
export function linearValues(settings: FinishSettings): Partial<Record<StepName, unknown>> {
  const curve = (setting = ""): object => ({
    title: namedCurveIn(setting)?.title ?? "custom",
    ...curveOf(setting),
  });
  return {
    "undo-curve": curve(settings["undo-curve"]),
    speed: { speed: speedOf(settings) },
    curve: curve(settings.curve),
    rumble: { hertz: Number(settings.rumble) },
  };
}

export function speedOfSteps(steps: FinishStep[]): number {
  return steps.reduce((speed, { name, values }) => speed * (STEPS[name].speed?.(values) ?? 1), 1);
}

/** Of all their filters together, at the frequencies that come out of the last. */
export function responseOfSteps(steps: FinishStep[]): Response {
  return productOf(
    steps.flatMap(({ name, values }, index): Response[] => {
      const response = STEPS[name].response?.(values);
      const speed = speedOfSteps(steps.slice(index));
      return response ? [(hertz) => response(hertz / speed)] : [];
    }),
  );
}

export const responseOf = (settings: FinishSettings): Response =>
  responseOfSteps(stepsWith(settings, linearValues(settings)));

export function withFiniteSamples(source: AudioSource): AudioSource {
  if (source.info.sampleFormat.kind === "int") return source;
  return { info: source.info, read: async (...span) => (await source.read(...span)).map(finiteSamples) };
}

function openLinear(source: AudioSource, steps: FinishStep[]): AudioSource {
  const sped: AudioSource = {
    info: { ...source.info, sampleRate: source.info.sampleRate * speedOfSteps(steps) },
    read: (start, frames) => source.read(start, frames),
  };
  return steps.some(({ name }) => STEPS[name].response) ? filtered(sped, responseOfSteps(steps)) : sped;
}

/** On the master's frames, at its rate times the speed. */
export function openShaped(restored: AudioSource, steps: FinishStep[]): AudioSource {
  let source = withFiniteSamples(restored);
  let linear: FinishStep[] = [];
  for (const step of steps) {
    const { open } = STEPS[step.name];
    if (open) [source, linear] = [open(openLinear(source, linear), step.values), []];
    else linear.push(step);
  }
  return openLinear(source, linear);
}
