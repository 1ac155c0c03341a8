/** How the spectrogram is shown: its axis and window, which the server computes, and its contrast, which is colouring. */
import * as z from "zod";
import {
  SPECTROGRAM_FLOOR_DB,
  type SpectrogramChoice,
  spectrogramChoiceSchema,
} from "../../shared/contract/api/audio.ts";
import { axisOf } from "../../shared/contract/frequency-axis.ts";

/** The levels, in dB, of the darkest and the brightest colour. */
export interface Contrast {
  floorDb: number;
  ceilingDb: number;
}

export type SpectrumLook = SpectrogramChoice & Contrast;

export const LEAST_CONTRAST_DB = 10;

export const LOOKS = {
  standard: { floorDb: SPECTROGRAM_FLOOR_DB, ceilingDb: 0 },
  rumble: { scale: "logarithmic", lowHz: 4, highHz: 200, floorDb: -100, ceilingDb: -25 },
  // On a linear scale, harmonics are evenly spaced.
  hum: { scale: "linear", highHz: 400, floorDb: -100, ceilingDb: -35 },
  crackle: { scale: "linear", lowHz: 5000, highHz: 24_000, windowMs: 1, floorDb: -95, ceilingDb: -35 },
} as const satisfies Record<string, SpectrumLook>;
export type LookName = keyof typeof LOOKS;
export const LOOK_NAMES = Object.keys(LOOKS) as LookName[];

const level = z.number().min(SPECTROGRAM_FLOOR_DB).max(0);
const lookSchema = spectrogramChoiceSchema
  .extend({ floorDb: level, ceilingDb: level })
  .refine(({ floorDb, ceilingDb, lowHz = 0, highHz = Infinity }) => floorDb < ceilingDb && lowHz < highHz);

/** What cannot be read, as from another version, gives the standard look. */
export function parseLook(text: string): SpectrumLook {
  try {
    return lookSchema.parse(JSON.parse(text));
  } catch {
    return LOOKS.standard;
  }
}

export function nameOf(look: SpectrumLook): LookName | undefined {
  const fields = Object.keys(lookSchema.shape) as (keyof SpectrumLook)[];
  const isSame = (other: SpectrumLook): boolean => fields.every((field) => other[field] === look[field]);
  return LOOK_NAMES.find((name) => isSame(LOOKS[name]));
}

/** Up to this, a range is too low for the windows that follow the zoom. */
const LOW_RANGE_HZ = 3000;
/** A window holds this many cycles of the highest frequency: a tone is then about a hundredth of the range thick. */
const CYCLES = 250;
const LONGEST_CHOSEN_MS = 1000;
const LOGARITHMIC_MS = 100;

/** The tiles to ask for. With no window chosen, a low range or a logarithmic scale gets a long one. */
export function choiceOf(
  { scale, lowHz, highHz, windowMs }: SpectrumLook,
  sampleRate: number,
): SpectrogramChoice {
  const top = axisOf(sampleRate, { highHz }).highHz;
  const forRange = top <= LOW_RANGE_HZ ? Math.min(LONGEST_CHOSEN_MS, Math.round((1000 * CYCLES) / top)) : 0;
  const suited = Math.max(forRange, scale === "logarithmic" ? LOGARITHMIC_MS : 0);
  return { scale, lowHz, highHz, windowMs: windowMs ?? (suited || undefined) };
}
