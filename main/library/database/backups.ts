/** A backup is the whole database in one file, taken while the library stays in use. */
import Database from "better-sqlite3";
import { mkdir, readdir, rename, rm, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Backup } from "../../../shared/contract/api/workspace.ts";
import { forgetPartial, newPartialPath } from "../../files/partials.ts";
import { fileError } from "../../files/system-errors.ts";
import { databaseError, now } from "./store.ts";

export const backupFolderOf = (libraryFolder: string): string => join(libraryFolder, "backups");

/** Sorts by time, and is a legal file name everywhere. */
export const timeForFileName = (): string => now().replace(/[:.]/g, "-");

async function describe(path: string): Promise<Backup> {
  const { mtime, size } = await stat(path);
  return { path, createdAt: mtime.toISOString(), bytes: size };
}

export async function writeBackup(database: Database.Database, folder: string, why: string): Promise<Backup> {
  const path = resolve(folder, `library-${timeForFileName()}-${why}.sqlite`);
  const partial = await newPartialPath(path);
  try {
    await mkdir(folder, { recursive: true });
    await database.backup(partial);
    // Out of WAL mode, the copy opens on a read-only disk and needs no files beside it.
    const copy = new Database(partial);
    copy.pragma("journal_mode = DELETE");
    copy.close();
    await rename(partial, path);
    return await describe(path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw fileError(path, databaseError(path, error));
  } finally {
    forgetPartial(partial);
  }
}

export async function listBackups(libraryFolder: string): Promise<Backup[]> {
  const folder = backupFolderOf(libraryFolder);
  const names = (await readdir(folder).catch(() => [])).filter((name) => name.endsWith(".sqlite"));
  const newestFirst = names.sort().reverse();
  return Promise.all(newestFirst.map((name) => describe(join(folder, name))));
}
