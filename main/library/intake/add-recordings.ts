/** Brings masters into the library, where they are referenced in place. */
import { existsSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { LONGEST_LINE, LONGEST_NOTE } from "../../../shared/contract/api/fields.ts";
import type { AddReport, CatalogueFields } from "../../../shared/contract/api/recordings.ts";
import type { AudioInfo } from "../../../shared/contract/audio.ts";
import { messageOf, RunoutError } from "../../../shared/errors.ts";
import { inNameOrder } from "../../../shared/name-order.ts";
import { findMasters } from "../../files/find-audio.ts";
import { now } from "../database/store.ts";
import { inheritFinish } from "../finish/presets.ts";
import { logHistory } from "../history.ts";
import { enqueue } from "../queue/jobs.ts";
import type { Library } from "../library.ts";
import {
  checkMaster,
  describeLoss,
  locationOf,
  lookAt,
  type MasterFile,
  recordFixityCheck,
  verifyMaster,
} from "../masters/masters.ts";
import { type Owner, ownersOf } from "../masters/owners.ts";
import { relinkToCopies } from "../masters/relink.ts";
import { indexForSearch } from "../search-index.ts";
import { checkExist } from "../catalogue/named-records.ts";
import { getRecording } from "../catalogue/recordings.ts";

interface Grouping {
  collectionId?: number | null;
  sourceId?: number | null;
}

type ExaminedFile = MasterFile & { sha256: string; info: AudioInfo; md5Fault?: string };

function catalogueFrom(path: string, tags: Record<string, string>): Partial<CatalogueFields> {
  const tag = (...names: string[]): string => names.map((name) => tags[name]?.trim()).find(Boolean) ?? "";
  const line = (...names: string[]): string => tag(...names).slice(0, LONGEST_LINE);
  return {
    title: line("title") || parse(path).name,
    artist: line("artist", "performer", "albumartist"),
    album: line("album"),
    label: line("label", "organization", "publisher"),
    catalogueNumber: line("catalognumber", "labelno"),
    date: line("date"),
    rights: line("copyright"),
    notes: tag("comment", "description").slice(0, LONGEST_NOTE),
  };
}

export function insertRecording(
  library: Library,
  { path, bytes, stamp, sha256, info, md5Fault }: ExaminedFile,
  grouping: Grouping = {},
): number {
  const { store } = library;
  const { sampleRate, channels, frames } = info;
  const location = locationOf(library, path);
  const id = store.insert("recordings", {
    ...grouping,
    ...location,
    ...catalogueFrom(path, info.metadata.tags),
    ...{ bytes, stamp, sha256, sampleRate, channels, frames },
    seconds: frames / sampleRate,
    addedAt: now(),
  });
  store.insert("recordingDetails", { recordingId: id, info: JSON.stringify(info) });
  store.insert("tracks", { recordingId: id, number: 1, start: 0, end: frames });
  indexForSearch(library, id);
  logHistory(library, "recording.added", `Added ${location.fileName}.`, {
    recordingId: id,
    details: { path, bytes, sha256 },
  });
  if (md5Fault)
    recordFixityCheck(
      library,
      { recordingId: id, path, at: now(), outcome: "md5-mismatch", sha256 },
      md5Fault,
    );
  library.events.changed("recordings", "collections", "sources", "tracks");
  return id;
}

async function examine(library: Library, path: string): Promise<ExaminedFile> {
  const file = await lookAt(path);
  const examined = await library.workers("requests").run("examine", path);
  if ((await lookAt(path)).stamp !== file.stamp) {
    throw new RunoutError(
      "conflict",
      `${path}: this file is still being written. Add it when it is complete.`,
    );
  }
  return { ...file, ...examined };
}

interface Addition {
  library: Library;
  grouping: Grouping;
  report: AddReport;
  /** The files that could serve each recording whose master is lost. */
  copies: Map<number, MasterFile[]>;
}

/** True if the file is the master of one of `owners`, and fails its fixity check. */
async function reportChanges(
  { library, report }: Addition,
  path: string,
  owners: Owner[],
  sha256?: string,
): Promise<boolean> {
  const before = report.failures.length;
  for (const { id } of owners.filter((owner) => owner.sha256 !== sha256)) {
    if ((await verifyMaster(library, id)).outcome !== "changed") continue;
    const message = `${describeLoss(path, "changed")} If this is a new transfer, give it another name.`;
    report.failures.push({ id, path, message });
  }
  return report.failures.length > before;
}

async function addFile(addition: Addition, path: string, owners: Owner[]): Promise<void> {
  const { library, grouping, report, copies } = addition;
  const file = await examine(library, path).catch(async (error: unknown) => {
    if (!(await reportChanges(addition, path, owners))) throw error;
  });
  if (!file) return;
  const hasChanged = await reportChanges(addition, path, owners, file.sha256);
  const { twin, added, warning } = library.store.write(() => {
    const known = library.store.value<number>("SELECT id FROM recordings WHERE sha256 = ?", file.sha256);
    if (known || hasChanged) return { twin: known };
    checkExist(library, { collection: grouping.collectionId, source: grouping.sourceId });
    const added = insertRecording(library, file, grouping);
    enqueue(library, "scan", added);
    return { added, warning: inheritFinish(library, added) };
  });
  if (added) report.added.push({ id: added, path, warnings: file.info.warnings.concat(warning ?? []) });
  if (!twin) return;
  const isLost = (await checkMaster(library, twin)).state !== "present";
  if (isLost) copies.set(twin, [...(copies.get(twin) ?? []), file]);
  report.duplicates.push({ id: twin, path, originalPath: getRecording(library, twin).path, relinked: false });
}

/** Last, since only then is it known whether a lost master has one copy or several. */
async function relinkLost({ library, report, copies }: Addition): Promise<void> {
  const { relinked, ambiguous } = await relinkToCopies(library, copies);
  const [ids, paths] = [new Set(relinked.map(({ id }) => id)), new Set(relinked.map(({ path }) => path))];
  for (const duplicate of report.duplicates) duplicate.relinked = paths.has(duplicate.path);
  // Masters that only exchanged their names are all well now.
  report.failures = report.failures.filter(({ id, path }) => !(id && ids.has(id) && paths.has(path)));
  report.ambiguous = ambiguous;
}

/** Each file is committed on its own, so one that fails, or a crash, costs no other. */
export async function addRecordings(
  library: Library,
  paths: string[],
  grouping: Grouping = {},
): Promise<AddReport> {
  checkExist(library, { collection: grouping.collectionId, source: grouping.sourceId });
  const named = paths.map((path) => resolve(path));
  const { files, failures, leftOut } = await findMasters(named, inNameOrder);
  const report: AddReport = {
    added: [],
    duplicates: [],
    failures: failures.map(({ message }) => ({ path: message.slice(0, message.lastIndexOf(": ")), message })),
    leftOut,
    ambiguous: [],
  };
  if (files.length + failures.length === 0) {
    const cause = `this folder holds no audio files${leftOut.length > 0 ? " that can be added" : ""}.`;
    report.failures.push(...paths.map((path) => ({ path, message: `${path}: ${cause}` })));
  }
  const addition: Addition = { library, grouping, report, copies: new Map() };
  const found = files.map(({ path }) => path);
  const owners = await ownersOf(library, found);
  await library.events.forEach("Adding recordings", found, async (path) => {
    try {
      await addFile(addition, path, owners.get(path) ?? []);
    } catch (error) {
      if (!library.isOpen) throw error;
      const message = error instanceof RunoutError ? error.message : `${path}: ${messageOf(error)}`;
      report.failures.push({ path, message });
    }
  });
  await relinkLost(addition);
  return report;
}

/** Returns the id of the demonstration transfer, which lives in the library's own folder. */
export async function addDemo(library: Library): Promise<number> {
  const path = join(library.folder, "demo", "Demo side.wav");
  // No recording has id 0, so its turn serves to write the file once.
  return library.inTurn(0, async () => {
    if (!existsSync(path)) await library.workers("requests").run("writeDemo", path);
    const { added, duplicates, failures } = await addRecordings(library, [path]);
    if (failures.length > 0) throw new RunoutError("io", failures[0].message);
    return [...added, ...duplicates][0].id;
  });
}
