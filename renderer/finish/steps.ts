/** The rows of a finish's form, in the order in which they act, and the words for their values. */
import { CURVES } from "../../shared/contract/curves.ts";
import type { BypassName, ChannelChoice, FinishName, FinishSettings } from "../../shared/contract/finish.ts";
import { FINISH_PARAMETERS } from "../../shared/engine/finish/settings.ts";

/** "off" removes a setting. Changes that share a `gesture`, as those of one drag do, are one step to undo. */
export type SetFinish = (given: FinishSettings, gesture?: object) => unknown;

interface StepForm {
  /** Any of these sets the step. */
  names: FinishName[];
  /** What ticking it starts from. */
  usual: string;
}

export const STEP_FORMS: Record<BypassName, StepForm> = {
  channels: { names: ["channels"], usual: "best" },
  "undo-curve": { names: ["undo-curve"], usual: "riaa" },
  speed: { names: ["speed"], usual: "1" },
  curve: { names: ["curve"], usual: "riaa" },
  rumble: { names: ["rumble"], usual: "30" },
  hum: { names: ["hum"], usual: "auto" },
  hiss: { names: ["hiss"], usual: "10" },
  trim: { names: ["trim"], usual: "auto" },
  fade: { names: ["fade", "fade-in", "fade-out"], usual: "0.5" },
  loudness: { names: ["loudness"], usual: "-18" },
};

export const isSetIn = (settings: FinishSettings, step: BypassName): boolean =>
  STEP_FORMS[step].names.some((name) => settings[name] !== undefined);

export const removalOf = (step: BypassName): FinishSettings =>
  Object.fromEntries(STEP_FORMS[step].names.map((name) => [name, "off"]));

export const CHANNEL_LABELS: Record<ChannelChoice, string> = {
  best: "Best of both walls",
  lateral: "Lateral, (L+R)/2",
  vertical: "Vertical, (L−R)/2",
  left: "Left wall",
  right: "Right wall",
};

/** With its sign, and no more than `digits` decimals. */
export function signed(value: number, digits: number): string {
  const rounded = Number(value.toFixed(digits));
  return `${rounded > 0 ? "+" : ""}${rounded}`;
}

export const percentOf = (speed: number): string => signed(100 * (speed - 1), 2);
export const centsOf = (speed: number): string => signed(1200 * Math.log2(speed), 1);

const EXACT_RPMS: Record<number, number> = { 16: 16.67, 33: 33.33, 78: 78.26 };

/** From a source's speed, such as "33⅓ rpm". */
export function usualRpmOf(speed = ""): number | undefined {
  const rpm = parseFloat(speed.replace(",", "."));
  return rpm > 0 ? (EXACT_RPMS[rpm] ?? rpm) : undefined;
}

export const UNITS: Partial<Record<FinishName, string>> = {
  rumble: "Hz",
  hiss: "dB",
  fade: "s",
  "fade-in": "s",
  "fade-out": "s",
  loudness: "LUFS",
};

/** For a table's cell. */
export function summariseFinish(settings: FinishSettings): string {
  const words = (Object.entries(settings) as [FinishName, string][]).map(([name, value]) => {
    const title = CURVES.find((curve) => curve.name === value)?.title ?? value;
    return [FINISH_PARAMETERS[name].label, title, UNITS[name]].filter(Boolean).join(" ");
  });
  return words.join(", ");
}
