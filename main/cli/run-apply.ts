/** `runout apply`. */
import { basename } from "node:path";
import { unstudiedRecipe } from "../../shared/engine/recipe.ts";
import { RunoutError } from "../../shared/errors.ts";
import { isFolder } from "../files/find-audio.ts";
import { OutputGuard } from "../files/output-guard.ts";
import { withWorkerPool } from "../workers/worker-pool.ts";
import { planBatch } from "../restore/batch.ts";
import { planFromAlarmFile, planFromLabels, type RecipeMaker } from "../restore/given-alarms.ts";
import { type FileJob, restoreFile } from "../restore/restore-file.ts";
import type { RestoreOptions } from "./run-restore.ts";
import { reportRestored } from "./summary.ts";
import { printJson, withProgress } from "./terminal.ts";

/** Here `labels` and `alarms` are read, not written. */
export type ApplyOptions = Omit<RestoreOptions, "templates" | "shard" | "skipExisting"> & { copy?: string };

export async function runApply(input: string, options: ApplyOptions): Promise<void> {
  const spanFile = options.labels ?? options.alarms;
  if (spanFile === undefined) throw new RunoutError("usage", "apply needs --labels or --alarms.");
  if (await isFolder(input))
    throw new RunoutError("usage", `${input}: apply takes one recording, not a folder.`);
  const [item] = (
    await planBatch([input], { output: options.output, removed: options.removed, spots: options.spots })
  ).items;
  const overwrite = Boolean(options.force);
  const guard = await OutputGuard.protecting([input, spanFile], { overwrite });
  for (const path of Object.values(item.outputs)) if (path !== undefined) await guard.claim(path);

  const summary = await withWorkerPool(options.threads, (pool) => {
    // What the study has to say concerns detection, which does not take place.
    const request = { method: options.method, settings: options.set };
    const makeRecipe: RecipeMaker = async (studies) =>
      studies ? (await pool.run("study", { path: input, request })).recipe : unstudiedRecipe(request);
    const plan: FileJob["plan"] = (master) =>
      options.labels === undefined
        ? planFromAlarmFile(spanFile, master, makeRecipe, options.set)
        : planFromLabels(spanFile, master, makeRecipe);
    return withProgress(basename(input), (onProgress) =>
      restoreFile(
        { ...item, overwrite, plan, finish: { settings: options.finish, copy: options.copy }, onProgress },
        pool,
      ),
    );
  });
  const result = reportRestored(item, summary, Boolean(options.json));
  if (options.json) printJson([result]);
}
