/** Puts a backup in a library's place, keeping what was there. */
import Database from "better-sqlite3";
import { existsSync } from "node:fs";
import { mkdir, open, rename } from "node:fs/promises";
import { join } from "node:path";
import { RunoutError } from "../../../shared/errors.ts";
import { onFile } from "../../files/system-errors.ts";
import { backupFolderOf, timeForFileName, writeBackup } from "./backups.ts";
import { databasePathOf, isLibrary, schemaVersionOf } from "./open-database.ts";
import { databaseError } from "./store.ts";

const SIGNATURE = "SQLite format 3";

async function withDatabase<T>(
  path: string,
  options: Database.Options,
  work: (database: Database.Database) => Promise<T>,
): Promise<T> {
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { ...options, fileMustExist: true });
    return await work(database);
  } catch (error) {
    throw databaseError(path, error);
  } finally {
    database?.close();
  }
}

/** A sound library is backed up; a damaged one is moved aside. */
async function keepPresentState(folder: string): Promise<void> {
  const path = databasePathOf(folder);
  try {
    await withDatabase(path, {}, async (database) => {
      schemaVersionOf(database);
      await writeBackup(database, backupFolderOf(folder), "replaced");
    });
  } catch (error) {
    if (!(error instanceof RunoutError && error.kind === "malformed")) throw error;
    const aside = join(folder, `damaged-${timeForFileName()}.sqlite`);
    for (const suffix of ["-wal", "-shm", ""]) {
      if (existsSync(path + suffix)) await onFile(path, rename(path + suffix, aside + suffix));
    }
  }
}

/** SQLite's own errors would advise restoring the wrong file from a backup. */
async function checkIsDatabase(path: string): Promise<void> {
  const file = await onFile(path, open(path));
  const { buffer } = await onFile(path, file.read(Buffer.alloc(SIGNATURE.length))).finally(() =>
    file.close(),
  );
  if (buffer.toString("latin1") === SIGNATURE) return;
  throw new RunoutError(
    "malformed",
    `${path}: this is not a backup of a library. Choose a .sqlite file that Runout wrote.`,
  );
}

/** The copy goes through SQLite's locks, so a process that has the library open sees it change at one stroke. */
export async function restoreBackup(folder: string, backupPath: string): Promise<void> {
  await checkIsDatabase(backupPath);
  await withDatabase(backupPath, { readonly: true }, async (backup) => {
    if (schemaVersionOf(backup) === 0 || backup.pragma("quick_check", { simple: true }) !== "ok") {
      throw new RunoutError("malformed", `${backupPath}: this backup is empty or damaged. Choose another.`);
    }
    await onFile(folder, mkdir(folder, { recursive: true }));
    if (isLibrary(folder)) await keepPresentState(folder);
    await backup.backup(databasePathOf(folder));
  });
}
