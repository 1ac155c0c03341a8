/** Brings masters into the library, where they are referenced in place, and finds lost ones again. */
import { existsSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { LONGEST_LINE, LONGEST_NOTE, type Refusal } from "../../../shared/contract/api/fields.ts";
import type { AddReport, CatalogueFields, Recording } from "../../../shared/contract/api/recordings.ts";
import type { AudioInfo } from "../../../shared/contract/audio.ts";
import { messageOf, RunoutError } from "../../../shared/errors.ts";
import { findAudio, findMasters } from "../../files/find-audio.ts";
import { now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import { enqueue } from "../queue/jobs.ts";
import type { Library } from "../library.ts";
import {
  checkMaster,
  checkMasters,
  locationOf,
  lookAt,
  type MasterFile,
  useMasterFile,
} from "../masters/masters.ts";
import { checkExist } from "./named-records.ts";
import { existing, getRecording } from "./recordings.ts";
import { indexForSearch, searchRecordings } from "./search.ts";

interface Grouping {
  collectionId?: number | null;
  sourceId?: number | null;
}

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
  { path, bytes, stamp, sha256, info }: MasterFile & { sha256: string; info: AudioInfo },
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
  library.events.changed("recordings", "collections", "sources", "tracks");
  return id;
}

async function addFile(library: Library, path: string, grouping: Grouping, report: AddReport): Promise<void> {
  const { store } = library;
  const file = await lookAt(path);
  const { sha256, info } = await library.workers("requests").run("examine", path);
  if ((await lookAt(path)).stamp !== file.stamp) {
    throw new RunoutError(
      "conflict",
      `${path}: this file is still being written. Add it when it is complete.`,
    );
  }
  const { id, isNew } = store.write(() => {
    const twin = store.value<number>("SELECT id FROM recordings WHERE sha256 = ?", sha256);
    if (twin) return { id: twin, isNew: false };
    checkExist(library, { collection: grouping.collectionId, source: grouping.sourceId });
    const added = insertRecording(library, { ...file, sha256, info }, grouping);
    enqueue(library, "scan", added);
    return { id: added, isNew: true };
  });
  if (isNew) {
    report.added.push({ id, path, warnings: info.warnings });
    return;
  }
  const relinked = (await checkMaster(library, id)).state !== "present";
  report.duplicates.push({ id, path, originalPath: getRecording(library, id).path, relinked });
  if (relinked) useMasterFile(library, id, file);
}

/** Each file is committed on its own, so one that fails, or a crash, costs no other. */
export async function addRecordings(
  library: Library,
  paths: string[],
  grouping: Grouping = {},
): Promise<AddReport> {
  checkExist(library, { collection: grouping.collectionId, source: grouping.sourceId });
  const { files, failures } = await findMasters(paths.map((path) => resolve(path)));
  const report: AddReport = {
    added: [],
    duplicates: [],
    failures: failures.map(({ message }) => ({ path: message.slice(0, message.lastIndexOf(": ")), message })),
  };
  if (files.length + failures.length === 0) {
    report.failures.push(
      ...paths.map((path) => ({ path, message: `${path}: this folder holds no audio files.` })),
    );
  }
  await library.events.forEach("Adding recordings", files, async ({ path }) => {
    try {
      await addFile(library, path, grouping, report);
    } catch (error) {
      if (!library.isOpen) throw error;
      const message = error instanceof RunoutError ? error.message : `${path}: ${messageOf(error)}`;
      report.failures.push({ path, message });
    }
  });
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

/** Only files of the right size are read. */
export async function relinkMasters(
  library: Library,
  paths: string[],
  ids: number[] = searchRecordings(library),
): Promise<{ relinked: { id: number; path: string }[]; notFound: Refusal[] }> {
  await checkMasters(library, existing(library, ids));
  const asked = new Set(ids);
  const lost = library.store
    .all<Pick<Recording, "id" | "sha256" | "bytes" | "fileName">>(
      "SELECT id, sha256, bytes, fileName FROM recordings WHERE master != 'present'",
    )
    .filter(({ id }) => asked.has(id));
  const wanted = new Map(lost.map((recording) => [recording.sha256, recording]));
  const sizes = new Set(lost.map(({ bytes }) => bytes));
  const relinked: { id: number; path: string }[] = [];
  const { files } = await findAudio(paths.map((path) => resolve(path)));
  await library.events.forEach("Looking for masters", files, async ({ path }) => {
    const file = wanted.size > 0 && (await lookAt(path).catch(() => undefined));
    if (!file || !sizes.has(file.bytes)) return;
    const hashing = library.workers("requests").run("checksum", path);
    const recording = wanted.get(await hashing.catch(() => ""));
    if (!recording) return;
    useMasterFile(library, recording.id, file);
    wanted.delete(recording.sha256);
    relinked.push({ id: recording.id, path });
  });
  const notFound = [...wanted.values()].map(({ id, fileName }) => ({
    id,
    message: `${fileName}: no file there has this master's checksum.`,
  }));
  return { relinked, notFound };
}
