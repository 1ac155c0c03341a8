/** The rows that layers hang from: restorations and their recipes. */
import type { RecordedRecipe, TemplateSetReference } from "../../../shared/rendition/rendition.ts";
import { found, type Store } from "../database/store.ts";
import { sha256 } from "../../files/checksum.ts";

export interface RestorationRow {
  id: number;
  recordingId: number;
  /** Null until it is complete, and until then nothing shows it. */
  version: number | null;
  recipeId: number;
  detected: number;
  /** Of one made elsewhere: as much of its `Making` as is known. It was taken in at `createdAt`, by `createdBy`. */
  adopted: string | null;
  /** What its job saw in the master, such as clipping. */
  masterWarning: string | null;
  finishWarning: string | null;
  createdAt: string;
  createdBy: string;
  /** Its last step that is not undone. */
  headId: number;
  revision: number;
  /** Totals at its head. */
  alarms: number;
  repairedSamples: number;
}

/** A recipe, and the library's own version of its template set if it has that. */
export interface StudiedRecipe {
  recipe: RecordedRecipe;
  warnings: string[];
  templateVersionId: number | null;
}

export function restorationRow(store: Store, id: number): RestorationRow {
  return found(store.get("SELECT * FROM restorations WHERE id = ?", id), "restoration", id);
}

export function publishedRow(store: Store, id: number): RestorationRow & { version: number } {
  const row = store.get<RestorationRow & { version: number }>(
    "SELECT * FROM restorations WHERE id = ? AND version IS NOT NULL",
    id,
  );
  return found(row, "restoration", id);
}

export function currentRow(store: Store, recordingId: number): RestorationRow | undefined {
  const id = store.value<number | null>("SELECT restorationId FROM recordings WHERE id = ?", recordingId);
  return found(id, "recording", recordingId) ? restorationRow(store, id ?? 0) : undefined;
}

/** Newest first. */
export function publishedRows(store: Store, recordingId: number): (RestorationRow & { version: number })[] {
  const sql =
    "SELECT * FROM restorations WHERE recordingId = ? AND version IS NOT NULL ORDER BY version DESC";
  return store.all(sql, recordingId);
}

/** Returns its id, which equal recipes of one recording share. */
export function saveRecipe(store: Store, recordingId: number, studied: StudiedRecipe): number {
  const { recipe, warnings, templateVersionId } = studied;
  const row = {
    recordingId,
    method: recipe.method,
    revision: recipe.revision,
    settings: JSON.stringify(recipe.settings),
    templateVersionId,
    foreignSet: templateVersionId === null && recipe.templateSet ? JSON.stringify(recipe.templateSet) : null,
    software: recipe.software,
    warnings: JSON.stringify(warnings),
    study: JSON.stringify(recipe.study),
  };
  const same = Object.keys(row).map((column) => `${column} IS @${column}`);
  return (
    store.value<number>(`SELECT id FROM recipes WHERE ${same.join(" AND ")}`, row) ??
    store.insert("recipes", { ...row, checksum: checksumOfRecipe(row) })
  );
}

type RecipeRow = Record<"method" | "settings" | "software" | "study", string> & {
  revision: number;
  foreignSet: string | null;
  checksum?: string;
};

export const checksumOfRecipe = ({ method, revision, settings, software, study }: RecipeRow): string =>
  sha256([method, revision, settings, software, study].join("\n"));

export function recipeRow(store: Store, id: number): RecipeRow {
  return found(store.get<RecipeRow>("SELECT * FROM recipes WHERE id = ?", id), "recipe", id);
}

/** Nothing if it is damaged. */
export function readRecipe(store: Store, id: number): RecordedRecipe | undefined {
  const row = recipeRow(store, id);
  if (row.checksum !== checksumOfRecipe(row)) return undefined;
  const { method, revision, settings, software, study, foreignSet } = row;
  const ownSet = store.get<TemplateSetReference>(
    `SELECT name, version, sha256 FROM recipes JOIN templateVersions AS v ON v.id = templateVersionId
     JOIN templateSets AS s ON s.id = templateSetId WHERE recipes.id = ?`,
    id,
  );
  const templateSet = ownSet ?? (foreignSet ? JSON.parse(foreignSet) : undefined);
  return {
    method,
    revision,
    settings: JSON.parse(settings),
    study: JSON.parse(study),
    software,
    templateSet,
  };
}

/** A recipe that nothing uses would keep its template set from being deleted. */
export function deleteUnusedRecipes(store: Store, recordingId: number): void {
  store.run(
    `DELETE FROM recipes WHERE recordingId = @recordingId
     AND id NOT IN (SELECT recipeId FROM restorations WHERE recordingId = @recordingId)
     AND id NOT IN (SELECT value FROM steps, json_each(steps.recipes) WHERE recordingId = @recordingId)`,
    { recordingId },
  );
}
