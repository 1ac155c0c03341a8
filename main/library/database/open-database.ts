/** Opens a library's database, and brings its schema up to date. */
import Database from "better-sqlite3";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { RunoutError } from "../../../shared/errors.ts";
import { errorCode } from "../../files/system-errors.ts";
import { backupFolderOf, writeBackup } from "./backups.ts";
import { type Migration, MIGRATIONS } from "./schema.ts";
import { databaseError } from "./store.ts";

/** "RNOT" */
const APPLICATION_ID = 0x524e4f54;
const LOCK_WAIT_MS = 30_000;

export const databasePathOf = (folder: string): string => join(folder, "library.sqlite");
export const isLibrary = (folder: string): boolean => existsSync(databasePathOf(folder));

/** 0 for an empty file. Refuses what is not a library that this version can read. */
export function schemaVersionOf(database: Database.Database, newest: number = MIGRATIONS.length): number {
  const { version, application, tables } = database
    .prepare(
      `SELECT user_version AS version, application_id AS application, (SELECT count(*) FROM sqlite_schema) AS tables
       FROM pragma_user_version, pragma_application_id`,
    )
    .get() as Record<string, number>;
  if (tables > 0 && application !== APPLICATION_ID) {
    throw new RunoutError(
      "malformed",
      `${database.name}: this is another program's database, not a library.`,
    );
  }
  if (version > newest) {
    throw new RunoutError(
      "unsupported",
      `${database.name}: this library was saved by a newer Runout (format ${version}; this one reads up to ` +
        `${newest}). It has not been touched. Upgrade Runout to open it.`,
    );
  }
  return version;
}

/** SQLite does not wait its turn for this change, which two processes may ask of a new library at once. */
async function useWriteAheadLog(database: Database.Database): Promise<void> {
  for (const deadline = Date.now() + LOCK_WAIT_MS; ; await setTimeout(20)) {
    try {
      database.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      if (errorCode(error) !== "SQLITE_BUSY" || Date.now() > deadline) throw error;
    }
  }
}

function migrate(database: Database.Database, migrations: readonly Migration[]): void {
  // Read again under the lock, as another process may have got here first.
  const version = schemaVersionOf(database, migrations.length);
  for (const migration of migrations.slice(version)) {
    if (typeof migration === "string") database.exec(migration);
    else migration(database);
  }
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${migrations.length}`);
}

export async function openDatabase(
  path: string,
  migrations: readonly Migration[] = MIGRATIONS,
): Promise<Database.Database> {
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { timeout: LOCK_WAIT_MS });
    const version = schemaVersionOf(database, migrations.length);
    await useWriteAheadLog(database);
    // A commit returns only once the disk has it, so an acknowledged edit survives a power cut.
    database.pragma("synchronous = FULL");
    database.pragma("fullfsync = ON");
    database.pragma("foreign_keys = ON");
    database.pragma("cache_size = -65536");
    if (version < migrations.length) {
      if (version > 0) await writeBackup(database, backupFolderOf(dirname(path)), `format-${version}`);
      database.transaction(migrate).immediate(database, migrations);
    }
    return database;
  } catch (error) {
    database?.close();
    throw databaseError(path, error);
  }
}
