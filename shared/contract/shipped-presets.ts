/** The presets that come with Runout. No library stores them. `npm run bench -- presets` measures each. */
import { RunoutError } from "../errors.ts";
import type { FinishSettings } from "./finish.ts";
import type { Settings } from "./parameters.ts";

export const SHIPPED_PRESET_IDS = ["shellac", "lp", "light-touch"] as const;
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

export const SHIPPED_PRESETS: ShippedPreset[] = [
  {
    id: "shellac",
    name: "Shellac",
    summary: "For 78s with dense crackle.",
    method: "auto",
    settings: { crackle: 85 },
  },
  {
    id: "lp",
    name: "LP",
    summary: "For worn microgroove records, with ticks and pops.",
    method: "auto",
    settings: { sensitivity: 60, crackle: 60 },
  },
  {
    id: "light-touch",
    name: "Light touch",
    summary: "For good copies: takes the plain clicks and pops, and changes fewer samples.",
    method: "auto",
    settings: { sensitivity: 25, crackle: 10 },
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
