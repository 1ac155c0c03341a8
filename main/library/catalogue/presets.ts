/** Presets, and the choice of how a recording is restored. */
import type { Preset, PresetId, Treatment, TreatmentChoice } from "../../../shared/contract/api/catalogue.ts";
import type { Settings } from "../../../shared/contract/parameters.ts";
import { SHIPPED_PRESETS } from "../../../shared/contract/shipped-presets.ts";
import { DEFAULT_METHOD, findMethod } from "../../../shared/engine/methods/index.ts";
import { resolveSettings } from "../../../shared/engine/basics/settings.ts";
import type { GivenSettings } from "../../../shared/engine/finish/settings.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { found } from "../database/store.ts";
import type { Library } from "../library.ts";
import { saveRecord, sortedByName } from "./named-records.ts";
import { storedSettings } from "./shared-finish.ts";
import { getSource } from "./sources.ts";
import { templateVersionIdOf } from "../templates/template-sets.ts";

type PresetRow = Omit<Preset<number>, "settings" | "finish"> & { settings: string; finish: string };

/** A treatment with nothing left open: every setting, and one version of the template set. */
export interface ExactTreatment {
  method: string;
  settings: Settings;
  templateVersionId: number | null;
}

const presetOf = (row: PresetRow): Preset<number> => ({
  ...row,
  settings: JSON.parse(row.settings),
  finish: JSON.parse(row.finish),
});

export function listPresets({ store }: Library): Preset<number>[] {
  return sortedByName(store.all<PresetRow>("SELECT * FROM presets")).map(presetOf);
}

export function listShippedPresets(): Preset[] {
  return SHIPPED_PRESETS.map((preset) => ({
    ...preset,
    settings: resolveSettings(findMethod(preset.method), preset.settings),
    templateSetId: null,
    finish: preset.finish ?? {},
  }));
}

export function getPreset(library: Library, id: PresetId): Preset {
  if (typeof id === "number") return getOwnPreset(library, id);
  const preset = listShippedPresets().find((each) => each.id === id);
  if (preset) return preset;
  throw new RunoutError("missing", `this version of Runout ships no preset "${id}". Choose another.`);
}

function getOwnPreset({ store }: Library, id: number): Preset<number> {
  return presetOf(found(store.get<PresetRow>("SELECT * FROM presets WHERE id = ?", id), "preset", id));
}

export function savePreset(
  library: Library,
  preset: Treatment & { id?: number; name: string; finish?: GivenSettings },
): Preset<number> {
  const settings = JSON.stringify(exactly(library, preset).settings);
  return getOwnPreset(
    library,
    saveRecord(library, "preset", { ...preset, settings, finish: storedSettings(preset.finish) }),
  );
}

/** What was chosen, or else the preset of the recording's source, or else the default method. */
export function chooseTreatment(
  library: Library,
  sourceId: number | null,
  choice: TreatmentChoice = {},
): Treatment {
  if (choice.treatment && choice.presetId) {
    throw new RunoutError("usage", "give either a preset or a method with its settings, not both.");
  }
  if (choice.treatment) return choice.treatment;
  const presetId = choice.presetId ?? (sourceId && getSource(library, sourceId).presetId);
  if (!presetId) return { method: DEFAULT_METHOD, settings: {}, templateSetId: null };
  const { method, settings, templateSetId } = getPreset(library, presetId);
  return { method, settings, templateSetId };
}

export function exactly(library: Library, { method, settings, templateSetId }: Treatment): ExactTreatment {
  return {
    method,
    settings: resolveSettings(findMethod(method), settings),
    templateVersionId: templateSetId && templateVersionIdOf(library, templateSetId),
  };
}
