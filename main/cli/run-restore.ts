/** `runout restore`: a batch in which one bad file does not stop the rest. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { TemplateSet } from "../../shared/contract/template-set.ts";
import {
  checkPresetOrMethod,
  SHIPPED_PRESET_IDS,
  type ShippedPreset,
  shippedPresetNamed,
} from "../../shared/contract/shipped-presets.ts";
import { DEFAULT_METHOD, findMethod } from "../../shared/engine/methods/index.ts";
import { resolveSettings } from "../../shared/engine/basics/settings.ts";
import { parseFinishAndOutput } from "../../shared/engine/finish/settings.ts";
import { prepareRecipe, type RecipeRequest } from "../../shared/engine/recipe.ts";
import { messageOf, RunoutError } from "../../shared/errors.ts";
import { counted } from "../../shared/words.ts";
import { checksumOfSet } from "../files/checksum.ts";
import { checkWritable, OutputGuard } from "../files/output-guard.ts";
import { readTemplateSet } from "../files/read-text.ts";
import type { WorkerPool } from "../workers/worker-pool.ts";
import { type BatchItem, type Destinations, planBatch } from "../restore/batch.ts";
import { type FileJob, restoreFile } from "../restore/restore-file.ts";
import { type FileResult, reportRestored } from "./summary.ts";
import { print, printJson, reportFailure, warn, withProgress } from "./terminal.ts";
import type { TemplateSetReference } from "../../shared/rendition/rendition.ts";
import { warnOfLeftOut } from "./left-out.ts";

export interface Shard {
  /** From 1. */
  number: number;
  count: number;
}

export interface RestoreOptions extends Destinations {
  preset?: string;
  method?: string;
  templates?: string;
  set?: Record<string, string>;
  finish?: Record<string, string>;
  threads?: number;
  shard?: Shard;
  skipExisting?: boolean;
  force?: boolean;
  json?: boolean;
}

interface Run {
  options: RestoreOptions;
  request: RecipeRequest;
  guard: OutputGuard;
  pool: WorkerPool;
}

/** Every shard reserves every name, in the same order, so that all agree on which outputs collide. */
async function reserveOutputs({ outputs }: BatchItem, guard: OutputGuard): Promise<void> {
  for (const path of Object.values(outputs)) if (path !== undefined) await guard.reserve(path);
}

function referenceTo(set: TemplateSet | undefined): TemplateSetReference | undefined {
  return set && { name: set.name, sha256: checksumOfSet(set) };
}

async function restoreItem(
  item: BatchItem,
  label: string,
  { options, request, guard, pool }: Run,
): Promise<FileResult> {
  const { input, outputs } = item;
  await reserveOutputs(item, guard);
  if (options.skipExisting && existsSync(outputs.restored)) {
    if (!options.json) print(`${outputs.restored}: skipped, because it exists`);
    return { input, output: outputs.restored, status: "skipped" };
  }
  // The restored file is written last, so a sidecar without one is left from an interrupted run.
  const overwrite = Boolean(options.force || options.skipExisting);
  for (const path of Object.values(outputs)) if (path !== undefined) await checkWritable(path, { overwrite });
  // This thread studies while the workers start, and need not copy the template set to one.
  const plan: FileJob["plan"] = async (master) => ({
    ...(await prepareRecipe(master, request)),
    templateSet: outputs.alarms === undefined ? undefined : referenceTo(request.templates),
  });
  const summary = await withProgress(label, (onProgress) =>
    restoreFile({ ...item, overwrite, plan, finish: { settings: options.finish }, onProgress }, pool),
  );
  return reportRestored(item, summary, Boolean(options.json));
}

function printTotals(results: FileResult[]): void {
  const totals = (["restored", "skipped", "failed"] as const)
    .map((status) => ({ status, count: results.filter((result) => result.status === status).length }))
    .filter(({ count }) => count > 0)
    .map(({ status, count }) => `${count} ${status}`);
  print(`${counted(results.length, "recording")}${totals.length > 0 ? ": " : ""}${totals.join(", ")}`);
}

async function restoreAll(items: BatchItem[], run: Run): Promise<FileResult[]> {
  const { number, count } = run.options.shard ?? { number: 1, count: 1 };
  const results: FileResult[] = [];
  for (const [index, item] of items.entries()) {
    if (index % count !== number - 1) {
      await reserveOutputs(item, run.guard).catch(() => undefined);
      continue;
    }
    try {
      const position = items.length > 1 ? ` (${index + 1} of ${items.length})` : "";
      results.push(await restoreItem(item, basename(item.input) + position, run));
    } catch (error) {
      reportFailure(error);
      results.push({
        input: item.input,
        output: item.outputs.restored,
        status: "failed",
        error: messageOf(error),
      });
    }
  }
  return results;
}

function presetOf(options: RestoreOptions): ShippedPreset | undefined {
  checkPresetOrMethod(options);
  if (options.preset === undefined) return undefined;
  const preset = shippedPresetNamed(options.preset);
  if (preset) return preset;
  throw new RunoutError(
    "usage",
    `there is no preset "${options.preset}". There are: ${SHIPPED_PRESET_IDS.join(", ")}. ` +
      "For a library's own, use `runout library restore`.",
  );
}

export async function runRestore(inputs: string[], options: RestoreOptions, pool: WorkerPool): Promise<void> {
  const preset = presetOf(options);
  const method = findMethod(preset?.method ?? options.method ?? DEFAULT_METHOD);
  const settings = resolveSettings(method, { ...preset?.settings, ...options.set });
  const finish = { ...preset?.finish, ...options.finish };
  // A bad value is refused once, not for each recording.
  parseFinishAndOutput(finish);
  const { items, failures, leftOut } = await planBatch(inputs, options);
  warnOfLeftOut(leftOut);
  failures.forEach(reportFailure);
  // A library adopts a shard's results through their alarm files.
  if (options.shard) for (const { outputs } of items) outputs.alarms ??= `${outputs.restored}.alarms.json`;
  const setFile = options.templates;
  const templates =
    setFile === undefined ? undefined : await readTemplateSet(setFile, (message) => warn(setFile, message));
  const guard = await OutputGuard.protecting([...items.map((item) => item.input), options.templates]);
  const request = { method: method.name, settings, templates };
  const results = await restoreAll(items, { options: { ...options, finish }, request, guard, pool });
  if (options.json) printJson(results);
  else if (results.length !== 1) printTotals(results);
}
