/** Turns a choice of treatment into a recipe for one master. */
import { VERSION } from "../../../shared/version.ts";
import type { WorkerPool } from "../../workers/worker-pool.ts";
import type { ExactTreatment } from "../catalogue/presets.ts";
import type { StudiedRecipe } from "../layers/rows.ts";
import type { Library } from "../library.ts";
import { readTemplateVersion } from "../templates/template-sets.ts";

export async function studyMaster(
  library: Library,
  path: string,
  { method, settings, templateVersionId }: ExactTreatment,
  { workers, signal }: { workers: WorkerPool; signal?: AbortSignal },
): Promise<StudiedRecipe> {
  const templates = templateVersionId ? readTemplateVersion(library, templateVersionId) : undefined;
  const { recipe, warnings } = await workers.run(
    "study",
    { path, request: { method, settings, templates } },
    signal,
  );
  return { recipe: { ...recipe, software: VERSION }, warnings, templateVersionId };
}
