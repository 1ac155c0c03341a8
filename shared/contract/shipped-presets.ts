/** The presets that come with Runout. No library stores them. `npm run bench -- presets` measures each one's repairs. */
import { RunoutError } from "../errors.ts";
import type { FinishSettings } from "./finish.ts";
import type { Settings } from "./parameters.ts";

export const SHIPPED_PRESET_IDS = [
  "shellac",
  "lp",
  "light-touch",
  "shellac-finished",
  "lp-finished",
] as const;
export type ShippedPresetId = (typeof SHIPPED_PRESET_IDS)[number];

export interface ShippedPreset {
  id: ShippedPresetId;
  name: string;
  /** When to choose it. */
  summary: string;
  method: string;
  settings: Settings;
  finish?: FinishSettings;
}

const SHELLAC = { method: "auto", settings: { crackle: 85 } };
const LP = { method: "auto", settings: { sensitivity: 60, crackle: 60 } };

export const SHIPPED_PRESETS: ShippedPreset[] = [
  {
    id: "shellac",
    name: "Shellac",
    summary: "For 78s with dense crackle.",
    ...SHELLAC,
  },
  {
    id: "lp",
    name: "LP",
    summary: "For worn microgroove records, with ticks and pops.",
    ...LP,
  },
  {
    id: "light-touch",
    name: "Light touch",
    summary: "For good copies: takes the plain clicks and pops, and changes fewer samples.",
    method: "auto",
    settings: { sensitivity: 25, crackle: 10 },
  },
  {
    id: "shellac-finished",
    name: "Shellac, finished",
    summary: "Shellac, then a listening copy of a flat transfer. Change the curve to suit the label.",
    ...SHELLAC,
    finish: {
      channels: "best",
      curve: "bsi-78",
      rumble: "30",
      hum: "auto",
      hiss: "8",
      trim: "auto",
      fade: "0.2",
      loudness: "-18",
    },
  },
  {
    id: "lp-finished",
    name: "LP, finished",
    summary: "LP, then a listening copy of a transfer that the preamplifier has equalised.",
    ...LP,
    finish: { rumble: "20", hum: "auto", trim: "auto", loudness: "-18" },
  },
];

/** Before a name, it passes over a person's preset of that name. */
export const SHIPPED_PREFIX = "shipped:";

/** By its id or its name, in any case. */
export function shippedPresetNamed(text: string): ShippedPreset | undefined {
  const wanted = text.trim().toLowerCase();
  return SHIPPED_PRESETS.find(({ id, name }) =>
    [id, name.toLowerCase()].some((spelling) => wanted === spelling || wanted === SHIPPED_PREFIX + spelling),
  );
}

/** A preset brings its method, so that its settings mean something. */
export function checkPresetOrMethod({ preset, method }: { preset?: string; method?: string }): void {
  if (preset !== undefined && method !== undefined)
    throw new RunoutError("usage", "give either --preset or --method, not both.");
}
