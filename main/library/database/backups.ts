/** A backup is the whole database in one file, taken while the library stays in use. */
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import type { Backup, BackupReason } from "../../../shared/contract/api/workspace.ts";
import { onFile } from "../../files/system-errors.ts";
import { nameOf } from "./identity.ts";
import { checkNotEmptied, schemaVersionOf } from "./library-file.ts";
import { onCopyThread, withScratchBeside } from "./on-copy-thread.ts";
import { now, type Store } from "./store.ts";

/** Settings that a backup has and its library has not: a file's name and date may change on its travels. */
export const LABEL = { name: "backupOf", date: "backupAt" };

const FILE_NAME =
  /^library-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d)-(\d{3}Z)-(requested|replaced|format-\d+)\.sqlite$/;

export const backupFolderOf = (libraryFolder: string): string => join(libraryFolder, "backups");

/** Sorts by time, and is a legal file name everywhere. */
export const timeForFileName = (time: string = now()): string => time.replace(/[:.]/g, "-");

/** Undefined for a file that a person has named. */
export function readBackupName(path: string): { createdAt: string; reason: BackupReason } | undefined {
  const match = FILE_NAME.exec(basename(path));
  if (!match) return undefined;
  const [, hour, minute, second, rest, reason] = match;
  const createdAt = `${hour}:${minute}:${second}.${rest}`;
  return Number.isNaN(Date.parse(createdAt)) ? undefined : { createdAt, reason: reason as BackupReason };
}

export async function describeBackupFile(path: string): Promise<Backup> {
  const { mtime, size } = await onFile(path, stat(path));
  const { createdAt = mtime.toISOString(), reason = "requested" } = readBackupName(path) ?? {};
  return { path, createdAt, bytes: size, reason };
}

export function planBackup(
  folder: string,
  reason: BackupReason,
  libraryName: string,
): { to: string; label: Record<string, string> } {
  const time = now();
  return {
    to: resolve(folder, `library-${timeForFileName(time)}-${reason}.sqlite`),
    label: { [LABEL.name]: libraryName, [LABEL.date]: time },
  };
}

/** It has been read back, and found equal to the library, when this returns. */
export async function writeBackup(store: Store, folder: string, reason: BackupReason): Promise<Backup> {
  const from = store.database.name;
  // It may have been emptied or cut short since it was opened.
  checkNotEmptied(from);
  schemaVersionOf(store.database, Infinity);
  const { to, label } = planBackup(folder, reason, nameOf(store, dirname(from)));
  await withScratchBeside(to, (scratch) => onCopyThread("copyDatabase", { from, to, scratch, label }, to));
  return describeBackupFile(to);
}

/** Newest first. One that is deleted meanwhile is left out. */
export async function listBackups(...libraryFolders: string[]): Promise<Backup[]> {
  const backups: Backup[] = [];
  for (const folder of libraryFolders.map(backupFolderOf)) {
    for (const name of await readdir(folder).catch(() => [])) {
      const backup =
        name.endsWith(".sqlite") &&
        (await describeBackupFile(join(folder, name)).catch(() => false as const));
      if (backup) backups.push(backup);
    }
  }
  return backups.sort((a, b) => b.createdAt.localeCompare(a.createdAt));
}
