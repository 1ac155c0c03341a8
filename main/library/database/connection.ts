/** Connections to a library's file, or to a copy of it. */
import Database from "better-sqlite3";
import { setTimeout } from "node:timers/promises";
import { errorCode } from "../../files/system-errors.ts";
import { databaseError } from "./store.ts";

export const LOCK_WAIT_MS = 30_000;

export async function withDatabase<T>(
  path: string,
  work: (database: Database.Database) => Promise<T> | T,
  { readonly = false } = {},
): Promise<T> {
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { readonly, fileMustExist: true, timeout: LOCK_WAIT_MS });
    return await work(database);
  } catch (error) {
    throw databaseError(path, error);
  } finally {
    database?.close();
  }
}

/** Until it closes, the connection sees the database as it is now, whatever others write. */
export function holdSnapshot(database: Database.Database): void {
  database.exec("BEGIN");
  database.prepare("SELECT count(*) FROM sqlite_schema").get();
}

/** SQLite does not wait its turn for this change, which two processes may ask of a new library at once. */
export async function useWriteAheadLog(database: Database.Database): Promise<void> {
  for (const deadline = Date.now() + LOCK_WAIT_MS; ; await setTimeout(20)) {
    try {
      database.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      if (errorCode(error) !== "SQLITE_BUSY" || Date.now() > deadline) throw error;
    }
  }
}
