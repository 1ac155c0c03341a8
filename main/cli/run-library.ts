/** What the `library` commands do. */
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { TreatmentChoice } from "../../shared/contract/api/catalogue.ts";
import { name as nameSchema } from "../../shared/contract/api/fields.ts";
import type { Job } from "../../shared/contract/api/queue.ts";
import { DEFAULT_METHOD } from "../../shared/engine/methods/index.ts";
import { RunoutError } from "../../shared/errors.ts";
import { readTemplateSet } from "../files/read-text.ts";
import { Queue, TICK_MS } from "../jobs/queue.ts";
import { addRecordings } from "../library/add-recordings.ts";
import { backupFolderOf, writeBackup } from "../library/database/backups.ts";
import { restoreBackup } from "../library/database/restore-backup.ts";
import { found } from "../library/database/store.ts";
import { logHistory } from "../library/history.ts";
import { getJob, queueRestorations } from "../library/jobs.ts";
import { Library } from "../library/library.ts";
import { checkMasters, describeLoss, verifyMaster } from "../library/masters.ts";
import { idOfName, type RecordKind, saveRecord } from "../library/named-records.ts";
import { configFolder, defaultLibraryFolder, readPreferences } from "../library/preferences.ts";
import { chooseTreatment, exactly } from "../library/presets.ts";
import { getRecording } from "../library/recordings.ts";
import { currentRow, getRestoration } from "../library/restorations/restorations.ts";
import { reviewRecordings } from "../library/review/reviews.ts";
import { searchRecordings } from "../library/search.ts";
import { findTemplateSet, saveTemplateSet } from "../library/template-sets.ts";
import { print, printJson, reportFailure, warn, withProgress } from "./terminal.ts";

type TextOption =
  "library" | "collection" | "source" | "search" | "preset" | "method" | "templates" | "reviewer" | "note";

export interface LibraryCall extends Partial<
  Record<TextOption, string> & Record<"json" | "all" | "force", boolean>
> {
  /** The arguments that are not options. */
  words: string[];
  set?: Record<string, string>;
  threads?: number;
}

async function locate(call: LibraryCall): Promise<{ folder: string; person: string; isDefault: boolean }> {
  const { person, recent } = await readPreferences(configFolder());
  const named = call.library ?? recent.at(0)?.folder;
  return {
    folder: resolve(named ?? defaultLibraryFolder(configFolder())),
    person,
    isDefault: named === undefined,
  };
}

async function withLibrary(
  call: LibraryCall,
  work: (library: Library) => Promise<void>,
  mayCreate = false,
): Promise<void> {
  const { folder, person, isDefault } = await locate(call);
  const create = isDefault || (mayCreate && call.library !== undefined);
  const library = await Library.open(folder, { person, create, threads: call.threads });
  try {
    await work(library);
  } finally {
    await library.close();
  }
}

function chosenIds(library: Library, { words, all }: LibraryCall): number[] {
  if (Boolean(all) === words.length > 0)
    throw new RunoutError("usage", "give either the recordings' ids or --all.");
  if (all) return searchRecordings(library);
  return words.map((word) => {
    if (/^\d{1,15}$/.test(word)) return getRecording(library, Number(word)).id;
    throw new RunoutError(
      "usage",
      `"${word}" is not a recording's id. \`runout library list\` shows the ids.`,
    );
  });
}

function checkedName(option: string, text: string | undefined): string {
  const { data } = nameSchema.safeParse(text);
  if (data === undefined) throw new RunoutError("usage", `--${option} takes a name of 1 to 200 characters.`);
  return data;
}

function show({ json }: LibraryCall, result: unknown, lines: string[]): void {
  if (json) printJson(result);
  else lines.forEach(print);
}

export function add(call: LibraryCall): Promise<void> {
  const work = async (library: Library): Promise<void> => {
    const idOf = (kind: RecordKind & TextOption): number | undefined => {
      if (call[kind] === undefined) return undefined;
      const name = checkedName(kind, call[kind]);
      return library.store.write(() => idOfName(library, kind, name) ?? saveRecord(library, kind, { name }));
    };
    const report = await addRecordings(library, call.words, {
      collectionId: idOf("collection"),
      sourceId: idOf("source"),
    });
    for (const { path, warnings } of report.added) warnings.forEach((warning) => warn(path, warning));
    for (const { message } of report.failures) reportFailure(message);
    show(call, report, [
      ...report.added.map(({ id, path }) => `${id}\tadded\t${path}`),
      ...report.duplicates.map(
        ({ id, path, relinked }) => `${id}\t${relinked ? "relinked" : "duplicate"}\t${path}`,
      ),
    ]);
  };
  return withLibrary(call, work, true);
}

export function list(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const ids = searchRecordings(library, { search: call.search });
    await checkMasters(library, ids);
    const recordings = ids.map((id) => getRecording(library, id));
    const lines = recordings.map(({ id, status, master, title, path }) =>
      [id, status, master, title, path].join("\t"),
    );
    show(call, recordings, lines);
  });
}

async function choiceOf(
  library: Library,
  { preset, method, set, templates }: LibraryCall,
): Promise<TreatmentChoice> {
  const presetId =
    preset === undefined ? undefined : found(idOfName(library, "preset", preset), "preset", `"${preset}"`);
  if (!method && !set && !templates) return { presetId };
  let templateSetId = null;
  if (templates) {
    const given = await readTemplateSet(templates);
    const note = `Imported from ${templates}.`;
    templateSetId = findTemplateSet(library, given) ?? saveTemplateSet(library, given, { note }).id;
  }
  return { presetId, treatment: { method: method ?? DEFAULT_METHOD, settings: set ?? {}, templateSetId } };
}

/** With no choice made, any restoration by a method counts, so that a technician's tuning is not displaced. */
function isRestored(library: Library, id: number, choice: TreatmentChoice): boolean {
  const current = currentRow(library, id);
  if (!current?.detected) return false;
  if (!choice.presetId && !choice.treatment) return true;
  const { method, settings, templateVersionId } = exactly(library, chooseTreatment(library, null, choice));
  const same = "recipes WHERE id = ? AND method = ? AND settings = ? AND templateVersionId IS ?";
  return library.store.count(same, current.recipeId, method, JSON.stringify(settings), templateVersionId) > 0;
}

/** Runs the job, or waits for the process that took it first. */
function seeThrough(library: Library, queue: Queue, id: number): Promise<Job> {
  return withProgress(getJob(library, id).title, async (report) => {
    const showProgress = (): void =>
      report(library.store.value<number>("SELECT progress FROM jobs WHERE id = ?", id) ?? 0);
    const meter = setInterval(showProgress, TICK_MS);
    try {
      while (["waiting", "running"].includes(getJob(library, id).state)) {
        if (!(await queue.runNext(id))) await setTimeout(TICK_MS);
      }
      return getJob(library, id);
    } finally {
      clearInterval(meter);
    }
  });
}

export function restore(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const chosen = chosenIds(library, call);
    const choice = await choiceOf(library, call);
    const ids = chosen.filter((id) => !call.all || call.force || !isRestored(library, id, choice));
    await checkMasters(library, ids);
    const { jobIds, refused } = queueRestorations(library, ids, choice);
    for (const { message } of refused) reportFailure(message);
    const queue = new Queue(library);
    const made = [];
    try {
      for (const jobId of jobIds) {
        const { state, error, recordingId } = await seeThrough(library, queue, jobId);
        const { path, restorationId } = getRecording(library, recordingId);
        if (state !== "done" || !restorationId) {
          reportFailure(error ?? `${path}: its restoration was cancelled.`);
          continue;
        }
        const restoration = getRestoration(library, restorationId);
        made.push(restoration);
        restoration.warnings.forEach((warning) => warn(path, warning));
        if (!call.json)
          print(`${recordingId}\tversion ${restoration.version}\t${restoration.alarms} alarms\t${path}`);
      }
    } finally {
      await queue.stop();
    }
    show(call, made, chosen.length > ids.length ? [`Already restored: ${chosen.length - ids.length}.`] : []);
  });
}

export function approve(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const reviewer = checkedName("reviewer", call.reviewer);
    const ids = chosenIds(library, call).filter((id) => {
      const { status, path, restorationId, tracks, approvedTracks } = getRecording(library, id);
      if (!call.all) return true;
      const rejected = status === "rejected";
      if (rejected || !restorationId)
        warn(path, `left out, as it ${rejected ? "has a rejected track" : "is not restored"}.`);
      return restorationId !== null && !rejected && approvedTracks < tracks;
    });
    await checkMasters(library, ids);
    const outcome = reviewRecordings(library, ids, { verdict: "approved", reviewer, note: call.note ?? "" });
    for (const { message } of outcome.refused) reportFailure(message);
    show(call, outcome, [`Tracks approved: ${outcome.tracks}.`]);
  });
}

export function verify(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const { database } = library.store;
    if (library.store.value("PRAGMA integrity_check") !== "ok") {
      throw new RunoutError(
        "malformed",
        `${database.name}: the library is damaged. Restore it from a backup.`,
      );
    }
    const checks = [];
    for (const id of chosenIds(library, { ...call, all: call.all ?? call.words.length === 0 })) {
      const check = await verifyMaster(library, id);
      checks.push(check);
      if (!call.json) print(`${id}\t${check.outcome}\t${check.path}`);
      if (check.outcome !== "intact") reportFailure(describeLoss(check.path, check.outcome));
    }
    show(call, checks, []);
  });
}

export function backup(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const folder = resolve(call.words.at(0) ?? backupFolderOf(library.folder));
    const written = await writeBackup(library.store.database, folder, "requested");
    logHistory(library, "library.backedUp", `Backed up the library to ${written.path}.`);
    show(call, written, [written.path]);
  });
}

export async function restoreFromBackup(call: LibraryCall): Promise<void> {
  const path = resolve(call.words[0]);
  await restoreBackup((await locate(call)).folder, path);
  await withLibrary(call, async (library) => {
    const summary = `Restored the library from ${path}.`;
    logHistory(library, "library.restored", summary);
    show(call, { folder: library.folder, backup: path }, [summary]);
  });
}
