/** What `open-loop`, `kalman` and `template` share. */
import * as z from "zod";
import type { Alarm } from "../../contract/alarm.ts";
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import type { TemplateSet } from "../../contract/template-set.ts";
import type { Block } from "../basics/block.ts";
import { bidirectional, fusionSettings } from "../detect/bidirectional.ts";
import {
  type DetectorSettings,
  matchingParameters,
  sequentialSettings,
  trackingParameters,
} from "../detect/sequential-parameters.ts";
import {
  detectSequentially,
  detectSequentiallyBothWays,
  type SequentialAlarm,
  settlingLength,
} from "../detect/sequential.ts";
import { blendContextMs, interpolateEitherWay } from "../repair/blend.ts";
import { compensateAlarms } from "../repair/compensate.ts";
import { interpolationContextMs, repairOrder } from "../repair/interpolate.ts";
import type { ClickShape } from "../basics/click-shape.ts";
import { clickShapesAt, clickShapesSchema } from "../templates/click-shapes.ts";

export const templateParameters = {
  ...trackingParameters,
  ...matchingParameters,
  bidirectional,
  repair: {
    kind: "choice",
    label: "Repair of matched clicks",
    meaning:
      "Interpolation replaces the samples; compensation subtracts the template, and leaves more behind.",
    choices: ["interpolation", "compensation"],
    default: "interpolation",
  },
  repairOrder,
} as const satisfies Parameters;

type TemplateSettings = SettingsOf<typeof templateParameters>;

export const templateStudySchema = z.object({ templates: clickShapesSchema });

export type TemplateStudy = z.infer<typeof templateStudySchema>;

/** Warns if none of the set's templates can be used. */
export function studyGivenSet(
  set: TemplateSet,
  sampleRate: number,
  warn: (message: string) => void,
): TemplateStudy {
  const templates = clickShapesAt(set, sampleRate);
  if (templates.length === 0)
    warn(`The template set has no enabled template that is usable at ${sampleRate} Hz, so none is matched.`);
  return { templates };
}

export function sequentialContextMs(
  settings: DetectorSettings & Pick<TemplateSettings, "repairOrder" | "bidirectional">,
  sampleRate: number,
): number {
  const settling = settlingLength(sequentialSettings(settings, { sampleRate, quantum: 0 }, true));
  const repairContextMs = settings.bidirectional ? blendContextMs : interpolationContextMs;
  return Math.max((1000 * settling) / sampleRate, repairContextMs(settings.repairOrder, sampleRate));
}

/** To be compensated, a matched alarm notes where in it the template starts. */
function toAlarm(
  { start, end, score, match }: Omit<SequentialAlarm, "trigger">,
  channel: number,
  compensated: boolean,
): Alarm {
  const alarm: Alarm = { channel, start, end, score, origin: "method", state: "active" };
  if (!match) return alarm;
  const similarity = Math.round(1000 * match.similarity) / 1000;
  const detail = compensated && { detail: [match.start - start] };
  return { ...alarm, origin: "template", template: match.template, similarity, ...detail };
}

export function detectInChannels(
  block: Block,
  settings: DetectorSettings & Partial<Pick<TemplateSettings, "repair" | "bidirectional">>,
  { feedback, templates }: { feedback: boolean; templates?: readonly ClickShape[] },
): Alarm[] {
  const inSamples = sequentialSettings(settings, block, feedback);
  const fusion = fusionSettings(inSamples.order, block.sampleRate);
  return block.channels.flatMap((samples, channel) => {
    const alarms = settings.bidirectional
      ? detectSequentiallyBothWays(samples, inSamples, fusion, templates)
      : detectSequentially(samples, inSamples, templates);
    return alarms.map((alarm) => toAlarm(alarm, channel, settings.repair === "compensation"));
  });
}

export function repairWithTemplates(
  block: Block,
  alarms: Alarm[],
  settings: TemplateSettings,
  { templates }: TemplateStudy,
): Float64Array[] {
  if (settings.repair === "interpolation") return interpolateEitherWay(block, alarms, settings);
  const { order } = sequentialSettings(settings, block, true);
  return compensateAlarms(block, alarms, templates, { ...settings, order });
}
