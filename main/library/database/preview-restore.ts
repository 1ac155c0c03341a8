/** What a backup holds, and whether it is of the library that it would replace. Nothing here writes. */
import { stat } from "node:fs/promises";
import { basename, dirname } from "node:path";
import type { RestorePreview } from "../../../shared/contract/api/workspace.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { errorCode, onFile } from "../../files/system-errors.ts";
import { backupFolderOf, describeBackupFile, LABEL, listBackups } from "./backups.ts";
import { withDatabase } from "./connection.ts";
import { holdsWork, identityOf, nameOf, remembersBackup } from "./identity.ts";
import { checkNotEmptied, databasePathOf, isDamage, isLibrary, schemaVersionOf } from "./library-file.ts";
import { Store } from "./store.ts";

/** SQLite's own errors would advise restoring the wrong file from a backup. */
export function asBackupError(path: string, error: unknown): unknown {
  if (!isDamage(error)) return error;
  const cause =
    errorCode((error as Error).cause) === "SQLITE_NOTADB"
      ? "this is not a backup of a library. Choose a .sqlite file that Runout wrote."
      : "this backup is empty or damaged, or is another program's. Choose another.";
  return new RunoutError("malformed", `${path}: ${cause}`);
}

interface Contents {
  identity?: string;
  name?: string;
  createdAt?: string;
  recordings: number;
}

async function readBackup(path: string): Promise<Contents> {
  if (!(await onFile(path, stat(path))).isFile())
    throw new RunoutError("usage", `${path}: this is not a file. Choose a .sqlite file that Runout wrote.`);
  const read = (store: Store): Contents => {
    schemaVersionOf(store.database);
    return {
      identity: identityOf(store),
      name: store.setting(LABEL.name) ?? store.setting("name"),
      createdAt: store.setting(LABEL.date),
      recordings: store.count("recordings"),
    };
  };
  try {
    return await withDatabase(path, (backup) => read(new Store(backup)), { readonly: true });
  } catch (error) {
    throw asBackupError(path, error);
  }
}

/** Undefined if there is no library, or if damage is in the way. */
export async function askLibrary<T>(folder: string, ask: (store: Store) => T): Promise<T | undefined> {
  if (!isLibrary(folder)) return undefined;
  const path = databasePathOf(folder);
  try {
    checkNotEmptied(path);
    return await withDatabase(path, (database) => {
      schemaVersionOf(database);
      return ask(new Store(database));
    });
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

/** A library that cannot say who it is, is known by its newest backup. A replaced one may have been another. */
async function identityFromBackups(folder: string): Promise<string | undefined> {
  const backups = await listBackups(folder);
  for (const { path, reason } of backups) {
    const contents = await readBackup(path).catch(() => undefined);
    if (contents?.identity && reason !== "replaced") return contents.identity;
  }
  return undefined;
}

async function originOf(path: string, backup: Contents, folder: string): Promise<RestorePreview["origin"]> {
  if (backup.identity === undefined) {
    const isOwn = await askLibrary(folder, (store) => remembersBackup(store, path));
    if (isOwn || dirname(path) === backupFolderOf(folder)) return "same";
    return isOwn === undefined ? "unknown" : "other";
  }
  const { identity } = (await askLibrary(folder, (store) => ({ identity: identityOf(store) }))) ?? {
    identity: await identityFromBackups(folder),
  };
  if (identity === undefined) return "unknown";
  return identity === backup.identity ? "same" : "other";
}

/** A backup of format 1 has no name unless its library was given one, but its place may tell. */
function nameFromPlace(path: string): string | undefined {
  const folder = dirname(dirname(path));
  return dirname(path) === backupFolderOf(folder) && isLibrary(folder) ? basename(folder) : undefined;
}

export async function previewRestore(folder: string, path: string): Promise<RestorePreview> {
  const backup = await readBackup(path);
  const file = await describeBackupFile(path);
  const origin = await originOf(path, backup, folder);
  const present = await askLibrary(folder, (store) => ({
    name: nameOf(store, folder),
    recordings: store.count("recordings"),
    holdsWork: holdsWork(store),
  }));
  const library = {
    folder,
    name: present?.name ?? basename(folder),
    recordings: present?.recordings ?? null,
  };
  return {
    backup: {
      ...file,
      createdAt: backup.createdAt ?? file.createdAt,
      name: backup.name ?? (origin === "same" ? library.name : nameFromPlace(path)) ?? null,
      recordings: backup.recordings,
    },
    library,
    origin,
    needsForce: origin === "other" && (present?.holdsWork ?? isLibrary(folder)),
  };
}

const recordingsOf = (count: number): string => `${count} recording${count === 1 ? "" : "s"}`;

export function describeBackup({ name, createdAt, recordings }: RestorePreview["backup"]): string {
  return `${name === null ? "an unnamed library" : `"${name}"`}, made ${createdAt}, with ${recordingsOf(recordings)}`;
}

export function refuseUnlessForced({ backup, library, needsForce }: RestorePreview, force = false): void {
  if (!needsForce || force) return;
  const holding = library.recordings === null ? "is damaged" : `has ${recordingsOf(library.recordings)}`;
  throw new RunoutError(
    "conflict",
    `${backup.path}: this is a backup of another library (${describeBackup(backup)}). It would replace ` +
      `"${library.name}", which ${holding}. Restore it into a new library, or insist with --force.`,
  );
}
