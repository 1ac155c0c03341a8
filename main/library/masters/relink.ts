/** Finds lost masters again. */
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import {
  RECORDING_STATUSES,
  type Recording,
  type RelinkReport,
} from "../../../shared/contract/api/recordings.ts";
import { messageOf } from "../../../shared/errors.ts";
import { findAudio } from "../../files/find-audio.ts";
import { realLocation } from "../../files/output-guard.ts";
import type { Library } from "../library.ts";
import { checkMasters, lookAt, type MasterFile, useMasterFile } from "./masters.ts";

const LEAST_REST_MS = 2000;
/** A whole drive may be unplugged, and looking for its masters must leave time for other work. */
const REST_PER_WORK = 10;

type LostMaster = Pick<Recording, "id" | "sha256" | "bytes" | "path">;

function lostMasters({ store }: Library): LostMaster[] {
  // With every status named, the index leads straight to them.
  return store.all(
    `SELECT id, sha256, bytes, path FROM recordings
     WHERE status IN (SELECT value FROM json_each(?)) AND master IN ('missing', 'changed') ORDER BY id`,
    JSON.stringify(RECORDING_STATUSES),
  );
}

function pathOf({ store }: Library, id: number): string | undefined {
  return store.value<string>("SELECT path FROM recordings WHERE id = ?", id);
}

/** A file that was met under several names counts once, under its own if that was among them. */
async function distinct(files: MasterFile[]): Promise<MasterFile[]> {
  const byLocation = new Map<string, MasterFile>();
  for (const file of files) {
    const location = await realLocation(file.path);
    if (!byLocation.has(location) || file.path === location) byLocation.set(location, file);
  }
  return [...byLocation.values()];
}

/** `copies` have their recording's checksum. Which of several is the master is for a person to say. */
export async function relinkToCopies(
  library: Library,
  copies: Map<number, MasterFile[]>,
): Promise<Omit<RelinkReport, "notFound">> {
  const report: Omit<RelinkReport, "notFound"> = { relinked: [], ambiguous: [] };
  for (const [id, candidates] of copies) {
    const files = await distinct(candidates);
    const formerPath = pathOf(library, id);
    if (formerPath === undefined) continue;
    if (files.length > 1) report.ambiguous.push({ id, formerPath, paths: files.map(({ path }) => path) });
    else {
      useMasterFile(library, id, files[0]);
      report.relinked.push({ id, path: files[0].path });
    }
  }
  return report;
}

/** Only files of the right size are read. */
async function findCopies(
  library: Library,
  paths: string[],
  lost: LostMaster[],
): Promise<Map<number, MasterFile[]>> {
  const copies = new Map<number, MasterFile[]>();
  if (lost.length === 0) return copies;
  const wanted = new Map(lost.map(({ sha256, id }) => [sha256, id]));
  const sizes = new Set(lost.map(({ bytes }) => bytes));
  const { files } = await findAudio(paths.map((path) => resolve(path)));
  await library.events.forEach("Looking for masters", files, async ({ path }) => {
    const file = await lookAt(path).catch(() => undefined);
    if (!file || !sizes.has(file.bytes)) return;
    const hashing = library.workers("requests").run("checksum", path);
    const id = wanted.get(await hashing.catch(() => ""));
    if (id) copies.set(id, [...(copies.get(id) ?? []), file]);
  });
  return copies;
}

/** With no ids, of every recording. One that proves to be back in its place counts as relinked. */
export async function relinkMasters(
  library: Library,
  paths: string[],
  ids = library.store.values<number>("SELECT id FROM recordings"),
): Promise<RelinkReport> {
  const asked = new Set(ids);
  const lostNow = (): LostMaster[] => lostMasters(library).filter(({ id }) => asked.has(id));
  const thoughtLost = lostNow();
  await checkMasters(library, ids);
  const lost = lostNow();
  const stillLost = new Set(lost.map(({ id }) => id));
  const back = thoughtLost.flatMap(({ id }) => {
    const path = stillLost.has(id) ? undefined : pathOf(library, id);
    return path === undefined ? [] : [{ id, path }];
  });
  const copies = await findCopies(library, paths, lost);
  const { relinked, ambiguous } = await relinkToCopies(library, copies);
  const notFound = lost
    .filter(({ id }) => !copies.has(id))
    .map(({ id, path }) => ({
      id,
      message: `${path}: no file that was searched has this master's checksum.`,
    }));
  return { relinked: [...back, ...relinked], ambiguous, notFound };
}

/** Notices lost masters that come back, for as long as the library stays open. */
export async function watchLostMasters(library: Library): Promise<void> {
  let workMs = 0;
  for (;;) {
    await setTimeout(Math.max(LEAST_REST_MS, REST_PER_WORK * workMs), undefined, { ref: false });
    if (!library.isOpen) return;
    const began = performance.now();
    try {
      await checkMasters(
        library,
        lostMasters(library).map(({ id }) => id),
      );
    } catch (error) {
      console.error(messageOf(error));
    }
    workMs = performance.now() - began;
  }
}
