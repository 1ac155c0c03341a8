/** A library's file: where it is, and whether it is whole and of a format that this version reads. */
import type Database from "better-sqlite3";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { RunoutError } from "../../../shared/errors.ts";
import { MIGRATIONS } from "./schema.ts";

/** "RNOT" */
export const APPLICATION_ID = 0x524e4f54;
const SMALLEST_PAGE_BYTES = 512;

export const databasePathOf = (folder: string): string => join(folder, "library.sqlite");

export const isDamage = (error: unknown): boolean =>
  error instanceof RunoutError && error.kind === "malformed";

const damaged = (path: string, how: string): RunoutError =>
  new RunoutError("malformed", `${path}: the library is damaged: its file ${how}. Restore it from a backup.`);

const sizeOf = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.size;

/** Call it before connecting: SQLite takes an empty file for a new database, and deletes the log beside it. */
export function checkNotEmptied(path: string): void {
  // In this order, since a process that is creating the library writes the file before the log.
  const [log, size] = [sizeOf(`${path}-wal`), sizeOf(path)];
  if (size === undefined && log) throw damaged(path, "is gone, and only its log is left");
  if (size !== undefined && size < SMALLEST_PAGE_BYTES)
    throw damaged(path, size ? "is cut short" : "is empty");
}

/** Refuses what is not a whole library that this version can read. */
export function schemaVersionOf(database: Database.Database, newest: number = MIGRATIONS.length): number {
  const path = database.name;
  const header = database.prepare<[], Record<string, number>>(
    `SELECT user_version AS version, application_id AS application, page_count * page_size AS bytes,
       (SELECT count(*) FROM sqlite_schema) AS tables
     FROM pragma_user_version, pragma_application_id, pragma_page_count, pragma_page_size`,
  );
  // Within a transaction, no other process can shrink the files below what the header says.
  const { version, application, bytes, tables, stored } = database.transaction(
    (): Record<string, number> => ({
      ...header.get(),
      stored: (sizeOf(`${path}-wal`) ?? 0) + (sizeOf(path) ?? 0),
    }),
  )();
  if (tables === 0) throw damaged(path, "is empty");
  if (application !== APPLICATION_ID)
    throw new RunoutError("malformed", `${path}: this is another program's database, not a library.`);
  if (version > newest) {
    throw new RunoutError(
      "unsupported",
      `${path}: this library was saved by a newer Runout (format ${version}; this one reads up to ` +
        `${newest}). It has not been touched. Upgrade Runout to open it.`,
    );
  }
  if (stored < bytes) throw damaged(path, "is cut short");
  return version;
}

export const isLibrary = (folder: string): boolean => existsSync(databasePathOf(folder));
