/** What recordings are grouped by and restored with: collections, sources and presets. */
import * as z from "zod";
import type { FinishSettings } from "../finish.ts";
import type { Settings } from "../parameters.ts";
import { SHIPPED_PRESET_IDS } from "../shipped-presets.ts";
import { finishSettings, id, line, name, note } from "./fields.ts";
import { route } from "./route.ts";

/** A number for a person's preset, and a word for a shipped one. */
export const presetId = z.union([id, z.enum(SHIPPED_PRESET_IDS)], {
  error: `expected a preset's number, or one of ${SHIPPED_PRESET_IDS.join(", ")}`,
});
export type PresetId = z.infer<typeof presetId>;

const collectionFields = z.object({ name, notes: note });

export interface Collection extends z.infer<typeof collectionFields> {
  id: number;
  recordings: number;
}

const sourceFields = z.object({
  name,
  carrier: line,
  speed: line,
  stylus: line,
  equaliser: line,
  equipment: line,
  notes: note,
  /** The default for its recordings. */
  presetId: presetId.nullable(),
  /** The default for its recordings. If it is empty, its preset's is. */
  finish: finishSettings,
});

export interface Source extends z.infer<typeof sourceFields> {
  id: number;
  recordings: number;
  finish: FinishSettings;
  /** The file whose surface noise is kept with it, who kept that, and when. */
  keptNoise: { from: string; by: string; at: string } | null;
}

/** How to restore. Settings left out take the method's defaults. */
const treatmentSchema = z.strictObject({
  method: name,
  settings: z.record(line, z.union([z.number(), line, z.boolean()])).default({}),
  /** Its newest version at the time of the request is used. */
  templateSetId: id.nullable().default(null),
});

export interface Treatment {
  method: string;
  settings: Settings;
  templateSetId: number | null;
}

export interface Preset<Id extends PresetId = PresetId> extends Treatment {
  id: Id;
  name: string;
  /** Of a shipped one: when to choose it. */
  summary?: string;
  /** Empty if it has none. */
  finish: FinishSettings;
}

/** With neither, the preset of the recording's source, or else the default method. */
export const treatmentChoice = { presetId: presetId.optional(), treatment: treatmentSchema.optional() };

export interface TreatmentChoice {
  presetId?: PresetId;
  treatment?: Treatment;
}

const someOfCollection = collectionFields.partial().shape;
const someOfSource = sourceFields.partial().shape;
/** With no `finish`, a preset keeps the one that it has. */
const presetFields = { name, ...treatmentSchema.shape, finish: finishSettings.optional() };

/** Deleting any of these keeps the recordings that named it. */
export const catalogueRoutes = {
  listCollections: route("GET", "/collections").json<Collection[]>(),
  createCollection: route("POST", "/collections", { ...someOfCollection, name }).json<Collection>(),
  updateCollection: route("PATCH", "/collections/:id", { id, ...someOfCollection }).json<Collection>(),
  deleteCollection: route("DELETE", "/collections/:id", { id }).json(),
  listSources: route("GET", "/sources").json<Source[]>(),
  createSource: route("POST", "/sources", { ...someOfSource, name }).json<Source>(),
  updateSource: route("PATCH", "/sources/:id", { id, ...someOfSource }).json<Source>(),
  deleteSource: route("DELETE", "/sources/:id", { id }).json(),
  /** The recordings whose finish has used that noise keep it until they learn afresh. */
  forgetNoise: route("DELETE", "/sources/:id/noise", { id }).json<Source>(),
  /** Those that people made in this library. */
  listPresets: route("GET", "/presets").json<Preset<number>[]>(),
  /** They are the same in every library, and cannot be changed. */
  listShippedPresets: route("GET", "/shipped-presets").json<Preset[]>(),
  createPreset: route("POST", "/presets", presetFields).json<Preset<number>>(),
  updatePreset: route("PUT", "/presets/:id", { id, ...presetFields }).json<Preset<number>>(),
  deletePreset: route("DELETE", "/presets/:id", { id }).json(),
};
