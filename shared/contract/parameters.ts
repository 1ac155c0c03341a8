/** A parameter is declared once. Flags, forms, validation and the manual's tables all come from that. */

interface Described {
  /** A few words, for a form. */
  label: string;
  /** One sentence, for help and the manual. */
  meaning: string;
}

export interface NumberParameter extends Described {
  kind: "number";
  /** Durations are in "ms", so that they mean the same at every sample rate. */
  unit?: string;
  min: number;
  max: number;
  integer?: boolean;
  default: number;
}

export interface ChoiceParameter extends Described {
  kind: "choice";
  choices: readonly string[];
  default: string;
}

export interface SwitchParameter extends Described {
  kind: "switch";
  default: boolean;
}

export type Parameter = NumberParameter | ChoiceParameter | SwitchParameter;
export type Parameters = Record<string, Parameter>;
export type Settings = Record<string, number | string | boolean>;

type ValueOf<P> = P extends { kind: "number" }
  ? number
  : P extends { choices: readonly (infer Choice)[] }
    ? Choice
    : boolean;

/** The settings of a declaration written `{ ... } as const satisfies Parameters`. */
export type SettingsOf<P extends Parameters> = { -readonly [Name in keyof P]: ValueOf<P[Name]> };

/** Those that a form always shows. The shipped presets differ in these alone. */
export const MAIN_SETTINGS = ["sensitivity", "crackle"];

/** What a form or a help page needs to know of a method. */
export interface MethodDescription {
  name: string;
  title: string;
  summary: string;
  usesTemplates: boolean;
  /** `sensitivity` comes first. Those not in `MAIN_SETTINGS` are advanced. */
  parameters: Parameters;
}
