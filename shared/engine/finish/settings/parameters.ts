/** Each setting of a finish is declared once. Flags, forms, errors and the manual's table all come from here. */
import { CURVES } from "../../../contract/curves.ts";
import {
  CHANNEL_CHOICES,
  type FinishName,
  LONGEST_FADE_SECONDS,
  MAINS_CHOICES,
} from "../../../contract/finish.ts";
import {
  CORNERS,
  curveIn,
  namedCurveIn,
  numberIn,
  type Range,
  secondsIn,
  speedIn,
  SPEEDS,
  spellCurve,
  spellStretch,
  stretchIn,
  within,
} from "./values.ts";

export interface FinishParameter extends Partial<Range> {
  label: string;
  meaning: string;
  /** Ends the sentence "It must be". */
  range: string;
  /** Our spelling of a value that is given in lower case, or undefined if it is no value of this setting. */
  spell(text: string): string | undefined;
}

type Reading = Pick<FinishParameter, "range" | "spell" | "min" | "max">;

const either = (words: readonly string[]): string => `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;

function oneOf(choices: readonly string[], unit: RegExp = /$/): Reading {
  return { range: either(choices), spell: (text) => choices.find((each) => each === text.replace(unit, "")) };
}

function measure(min: number, max: number, unit: string, more: Record<string, number> = {}): Reading {
  return {
    ...{ min, max, range: `a number from ${min} to ${max} ${unit}` },
    spell: (text) => within(numberIn(text, { [unit.toLowerCase()]: 1, ...more }), { min, max })?.toString(),
  };
}

function spelledStretch(text: string): string | undefined {
  const stretch = stretchIn(text);
  return stretch && spellStretch(stretch);
}

const curve: Reading = {
  range:
    `${CURVES.map(({ name }) => name).join(", ")}, or any of the corners shelf:50,bass:250,treble:6360, ` +
    `each from ${CORNERS.min} to ${CORNERS.max} Hz, with a shelf only below a bass turnover`,
  spell(text) {
    const corners = curveIn(text);
    return namedCurveIn(text)?.name ?? (corners && spellCurve(corners));
  },
};

const fade = measure(0, LONGEST_FADE_SECONDS, "s", { ms: 0.001 });
const hertz = { k: 1000, khz: 1000 };
const rate = measure(8000, 384_000, "Hz", hertz);

export const FINISH_PARAMETERS: Record<FinishName | "rate" | "bits", FinishParameter> = {
  channels: {
    label: "Channels",
    meaning:
      "Makes one channel of the groove's two walls: (L+R)/2, (L-R)/2, one of them, or both balanced, aligned and weighed by their noise.",
    ...oneOf(CHANNEL_CHOICES),
  },
  "undo-curve": {
    label: "Undo curve",
    meaning: "The curve that the preamplifier applied. It is undone before the speed changes.",
    ...curve,
  },
  speed: {
    label: "Speed",
    meaning: "Right speed over transfer speed. The rate is kept, so the length changes.",
    ...SPEEDS,
    range: `from ${SPEEDS.min} to ${SPEEDS.max}, written as 1.02, 80/78.26, +2% or -30cents`,
    spell: (text) => (speedIn(text) ? text.replace(/\s/g, "").replaceAll(",", ".") : undefined),
  },
  curve: { label: "Curve", meaning: "The replay curve, at 0 dB at 1 kHz.", ...curve },
  rumble: {
    label: "Rumble",
    meaning: "The corner of a high-pass filter of at least 24 dB an octave.",
    ...measure(5, 300, "Hz"),
  },
  hum: {
    label: "Hum",
    meaning: "Takes out mains hum and its harmonics, following their drift.",
    ...oneOf(MAINS_CHOICES, /\s*hz$/),
  },
  hiss: { label: "Hiss", meaning: "How far steady noise is turned down.", ...measure(0, 40, "dB") },
  noise: {
    label: "Noise",
    meaning:
      "Where `hiss` learns the noise. Left out, from the silent grooves, or else the source's, or else the quietest moments.",
    range: "FROM-TO in the master's seconds, or source",
    spell: (text) => (text === "source" ? text : spelledStretch(text)),
  },
  trim: {
    label: "Trim",
    meaning: "What is kept of the side. `auto` leaves out the lead-in and the run-out.",
    range: "auto, FROM-TO in the master's seconds, or the seconds to take off each end",
    spell: (text) => (text === "auto" ? text : (secondsIn(text)?.toString() ?? spelledStretch(text))),
  },
  fade: { label: "Fade", meaning: "Fades each track in and out.", ...fade },
  "fade-in": { label: "Fade in", meaning: "Overrides `fade` at each track's start.", ...fade },
  "fade-out": { label: "Fade out", meaning: "Overrides `fade` at each track's end.", ...fade },
  loudness: {
    label: "Loudness",
    meaning:
      "The integrated loudness to reach by gain alone, which is lowered if the true peak would pass -1 dBTP.",
    ...measure(-60, -5, "LUFS"),
  },
  gain: {
    label: "Gain",
    meaning: "One gain for the side, which is the default, or one for each track.",
    ...oneOf(["side", "track"]),
  },
  rate: {
    label: "Rate",
    meaning: "Of the output. Left out, the master's.",
    ...rate,
    range: `a whole number from ${rate.min} to ${rate.max} Hz`,
    spell: (text) => rate.spell(text)?.match(/^\d+$/)?.[0],
  },
  bits: {
    label: "Bits",
    meaning: "Of the output, with triangular dither. Left out, the master's.",
    ...oneOf(["8", "16", "24", "32"], /[\s-]*bits?$/),
  },
};
