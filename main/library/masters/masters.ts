/** Where a recording's master is, and whether it still holds the bytes that were added. */
import { stat } from "node:fs/promises";
import { basename, relative, resolve, sep } from "node:path";
import type { FixityCheck, MasterState } from "../../../shared/contract/api/recordings.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { onFile } from "../../files/system-errors.ts";
import { found, now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { indexForSearch } from "../search-index.ts";

export interface MasterFile {
  path: string;
  bytes: number;
  /** Changes whenever the file may have. */
  stamp: string;
}

interface MasterRow extends MasterFile {
  id: number;
  relativePath: string;
  frames: number;
  sha256: string;
  stampMatched: number;
  master: MasterState;
}

interface Finding {
  state: MasterState;
  file?: MasterFile;
  /** Present if the file was read. */
  sha256?: string;
}

export async function lookAt(path: string): Promise<MasterFile> {
  const status = await onFile(path, stat(path));
  if (!status.isFile()) throw new RunoutError("io", `${path}: this is not an ordinary file.`);
  return { path, bytes: status.size, stamp: `${status.size}:${status.mtimeMs}:${status.ctimeMs}` };
}

export function locationOf(
  library: Library,
  path: string,
): Record<"path" | "relativePath" | "fileName", string> {
  return {
    path,
    relativePath: relative(library.folder, path).split(sep).join("/"),
    fileName: basename(path),
  };
}

function masterRow({ store }: Library, id: number): MasterRow {
  const columns = "id, path, relativePath, frames, bytes, sha256, stamp, stampMatched, master";
  return found(store.get(`SELECT ${columns} FROM recordings WHERE id = ?`, id), "recording", id);
}

const hashing = new Map<string, Promise<string>>();

/** The many requests of an editor that meet a touched file all wait for one reading of it. */
function sharedChecksum(library: Library, { path, stamp }: MasterFile): Promise<string> {
  const key = JSON.stringify([library.folder, path, stamp]);
  const checksum =
    hashing.get(key) ??
    library
      .workers("requests")
      .run("checksum", path)
      .finally(() => hashing.delete(key));
  hashing.set(key, checksum);
  return checksum;
}

/** Looks beside the library first, in case the two were moved or copied together. */
async function find(
  library: Library,
  row: MasterRow,
  thorough: boolean,
  signal?: AbortSignal,
): Promise<Finding> {
  let finding: Finding = { state: "missing" };
  for (const path of new Set([resolve(library.folder, row.relativePath), row.path])) {
    const file = await lookAt(path).catch(() => undefined);
    if (!file) continue;
    const known = !thorough && (file.stamp === row.stamp || file.bytes !== row.bytes);
    let sha256: string | undefined;
    if (thorough) sha256 = await library.workers("requests").run("checksum", path, signal);
    else if (!known) sha256 = await sharedChecksum(library, file);
    const matches = known ? file.stamp === row.stamp && row.stampMatched : sha256 === row.sha256;
    if (matches) return { state: "present", file, sha256 };
    finding = { state: "changed", file, sha256 };
  }
  return finding;
}

/** Points a recording at a file that is known to have its checksum. */
export function useMasterFile(library: Library, id: number, { path, stamp }: MasterFile): void {
  library.store.write(() => {
    const row = masterRow(library, id);
    const present = { stamp, stampMatched: 1, master: "present" };
    library.store.update("recordings", id, { ...locationOf(library, path), ...present });
    if (row.path === path && row.master === "present") return;
    indexForSearch(library, id);
    logHistory(library, "master.found", `Found the master at ${path}.`, {
      recordingId: id,
      details: { from: row.path, to: path },
    });
    library.events.changed("recordings");
  });
}

function remember(library: Library, row: MasterRow, { state, file, sha256 }: Finding): void {
  if (state === "present" && file) {
    const moved = file.path !== row.path || locationOf(library, file.path).relativePath !== row.relativePath;
    if (moved || file.stamp !== row.stamp || row.master !== state) useMasterFile(library, row.id, file);
  } else if (state !== row.master || sha256) {
    library.store.write(() => {
      const latest = masterRow(library, row.id);
      // It was relinked while the old place was being looked at.
      if (latest.path !== row.path) return;
      const hashed = sha256 ? { stamp: file?.stamp, stampMatched: 0 } : {};
      library.store.update("recordings", row.id, { master: state, ...hashed });
      if (state === latest.master) return;
      logHistory(library, `master.${state}`, describeLoss(row.path, state), { recordingId: row.id });
      library.events.changed("recordings");
    });
  }
}

export function describeLoss(path: string, state: FixityCheck["outcome"] | MasterState): string {
  if (state === "unreadable")
    return `${path}: the master cannot be read. Check its permissions and its drive.`;
  return state === "missing"
    ? `${path}: the master is missing. Connect its drive, or relink it.`
    : `${path}: the master has changed since it was added. Put back a good copy, or relink to one.`;
}

/** Quick: the file is read only if its size is right and its times are new. */
export async function checkMaster(library: Library, id: number): Promise<Finding> {
  const row = masterRow(library, id);
  const finding = await find(library, row, false);
  remember(library, row, finding);
  return finding;
}

/** The master's file, or an error that says what became of it. */
export async function requireMaster(library: Library, id: number): Promise<MasterFile & { frames: number }> {
  const { state, file } = await checkMaster(library, id);
  if (state === "present" && file) return { ...file, frames: masterRow(library, id).frames };
  const path = file?.path ?? masterRow(library, id).path;
  throw new RunoutError(state === "missing" ? "missing" : "conflict", describeLoss(path, state));
}

/** `finding` says more than the outcome does. Call it within a write. */
export function recordFixityCheck(library: Library, check: FixityCheck, finding?: string): void {
  const { recordingId, path, at, outcome } = check;
  library.store.insert("fixityChecks", check);
  if (outcome === "intact") library.store.update("recordings", recordingId, { verifiedAt: at });
  const summary = `Checked the fixity of ${basename(path)}: ${finding ? `failed. ${finding}` : `${outcome}.`}`;
  logHistory(library, "master.verified", summary, { recordingId, details: check });
  library.events.changed("recordings");
}

/** Reads the whole master, and records the outcome. */
export async function verifyMaster(library: Library, id: number, signal?: AbortSignal): Promise<FixityCheck> {
  const row = masterRow(library, id);
  const finding = await find(library, row, true, signal).catch((error: unknown) => {
    if (error instanceof RunoutError && error.kind === "io") return undefined;
    throw error;
  });
  const check: FixityCheck = {
    recordingId: id,
    path: finding?.file?.path ?? row.path,
    at: now(),
    outcome: finding?.state === "present" ? "intact" : (finding?.state ?? "unreadable"),
    sha256: finding?.sha256 ?? null,
  };
  library.store.write(() => {
    if (finding) remember(library, row, finding);
    recordFixityCheck(library, check);
  });
  return check;
}

/** Newest first. */
export function listFixityChecks(library: Library, id: number): FixityCheck[] {
  return library.store.all(
    "SELECT recordingId, path, at, outcome, sha256 FROM fixityChecks WHERE recordingId = ? ORDER BY id DESC",
    masterRow(library, id).id,
  );
}

/** Checks each quickly, for as long as the library stays open. A file that cannot be read is left to `verifyMaster`. */
export async function checkMasters(library: Library, ids: number[]): Promise<void> {
  for (const id of ids) {
    if (!library.isOpen) return;
    await checkMaster(library, id).catch(() => undefined);
  }
}
