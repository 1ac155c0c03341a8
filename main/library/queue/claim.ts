/**
 * A process's claim on a job that it runs: a file that it keeps locked. The system drops the lock however
 * the process ends, so unlike a process id or a heartbeat, a claim is never mistaken for dead or alive.
 */
import Database from "better-sqlite3";
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { errorCode, fileError } from "../../files/system-errors.ts";

const pathOf = (folder: string, id: string): string => join(folder, "claims", id.replace(/[^\w-]/g, ""));

/** SQLite is used only for its portable file lock. */
function lock(path: string): Database.Database {
  const file = new Database(path, { timeout: 0 });
  try {
    file.pragma("journal_mode = MEMORY");
    return file.exec("BEGIN EXCLUSIVE");
  } catch (error) {
    file.close();
    throw error;
  }
}

export class Claim {
  readonly id: string = randomUUID();
  readonly #path: string;
  readonly #lock: Database.Database;

  constructor(libraryFolder: string) {
    this.#path = pathOf(libraryFolder, this.id);
    try {
      mkdirSync(join(libraryFolder, "claims"), { recursive: true });
      this.#lock = lock(this.#path);
    } catch (error) {
      throw fileError(libraryFolder, error);
    }
  }

  release(): void {
    this.#lock.close();
    rmSync(this.#path, { force: true });
  }
}

/** Clears away the file of a claim that has lapsed. */
export function isHeld(libraryFolder: string, id: string): boolean {
  const path = pathOf(libraryFolder, id);
  if (!existsSync(path)) return false;
  try {
    lock(path).close();
  } catch (error) {
    if (errorCode(error) === "SQLITE_BUSY") return true;
  }
  rmSync(path, { force: true });
  return false;
}
