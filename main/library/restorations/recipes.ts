/** Stored recipes: what a restoration, or a rescan within it, was made with. */
import type { PreparedRecipe, Recipe } from "../../../shared/engine/recipe.ts";
import { VERSION } from "../../../shared/version.ts";
import type { WorkerPool } from "../../workers/worker-pool.ts";
import { found } from "../database/store.ts";
import type { Library } from "../library.ts";
import type { ExactTreatment } from "../catalogue/presets.ts";
import { readTemplateVersion } from "../templates/template-sets.ts";

export interface StudiedRecipe extends PreparedRecipe {
  templateVersionId: number | null;
}

export async function studyMaster(
  library: Library,
  path: string,
  { method, settings, templateVersionId }: ExactTreatment,
  { workers, signal }: { workers: WorkerPool; signal?: AbortSignal },
): Promise<StudiedRecipe> {
  const templates = templateVersionId ? readTemplateVersion(library, templateVersionId) : undefined;
  const prepared = await workers.run("study", { path, request: { method, settings, templates } }, signal);
  return { ...prepared, templateVersionId };
}

export function insertRecipe(
  { store }: Library,
  recordingId: number,
  { recipe, warnings, templateVersionId }: StudiedRecipe,
): number {
  return store.insert("recipes", {
    recordingId,
    method: recipe.method,
    settings: JSON.stringify(recipe.settings),
    templateVersionId,
    software: VERSION,
    warnings: JSON.stringify(warnings),
    study: JSON.stringify(recipe.study),
  });
}

export function readRecipe({ store }: Library, id: number): Recipe {
  const row = store.get<Record<keyof Recipe, string>>(
    "SELECT method, settings, study FROM recipes WHERE id = ?",
    id,
  );
  const { method, settings, study } = found(row, "recipe", id);
  return { method, settings: JSON.parse(settings), study: JSON.parse(study) };
}
