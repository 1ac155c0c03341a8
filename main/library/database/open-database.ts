/** Opens a library's database, creating it if need be, and brings its schema up to date. */
import Database from "better-sqlite3";
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { dirname } from "node:path";
import { writeFileAtomically } from "../../files/atomic-file.ts";
import { backupFolderOf, writeBackup } from "./backups.ts";
import { LOCK_WAIT_MS, useWriteAheadLog } from "./connection.ts";
import { keepIdentity } from "./identity.ts";
import { APPLICATION_ID, checkNotEmptied, schemaVersionOf } from "./library-file.ts";
import { pruneBackups } from "./prune-backups.ts";
import { type Migration, MIGRATIONS } from "./schema.ts";
import { databaseError, Store } from "./store.ts";

export { databasePathOf, isLibrary } from "./library-file.ts";

/** Call it in a transaction. */
export function migrate(
  database: Database.Database,
  version: number,
  migrations: readonly Migration[] = MIGRATIONS,
): void {
  // Before the migrations, which may write to the history.
  if (version > 0) keepIdentity(new Store(database));
  for (const migration of migrations.slice(version)) {
    if (typeof migration === "string") database.exec(migration);
    else migration(database);
  }
  if (version === 0) keepIdentity(new Store(database));
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${migrations.length}`);
}

/** The file appears whole or not at all, so an empty one is always a damaged one. */
async function create(path: string, migrations: readonly Migration[]): Promise<void> {
  const database = new Database(":memory:");
  try {
    database.transaction(migrate)(database, 0, migrations);
    await writeFileAtomically(path, database.serialize());
  } catch (error) {
    // Another process may have got here first.
    if (!existsSync(path)) throw error;
  } finally {
    database.close();
  }
}

async function upgrade(store: Store, version: number, migrations: readonly Migration[]): Promise<void> {
  const { database } = store;
  const folder = dirname(database.name);
  const backup = await writeBackup(store, backupFolderOf(folder), `format-${version}`);
  // Read again under the lock, as another process may have got here first.
  const versionNow = (): number => schemaVersionOf(database, migrations.length);
  try {
    store.write(() => migrate(database, versionNow(), migrations));
  } catch (error) {
    // The library is as it was, and a copy from every attempt would fill the disk.
    if (versionNow() === version) await rm(backup.path, { force: true });
    throw error;
  }
  await pruneBackups(folder);
}

export async function openDatabase(
  path: string,
  migrations: readonly Migration[] = MIGRATIONS,
): Promise<Database.Database> {
  let database: Database.Database | undefined;
  try {
    checkNotEmptied(path);
    if (!existsSync(path)) await create(path, migrations);
    database = new Database(path, { fileMustExist: true, timeout: LOCK_WAIT_MS });
    const version = schemaVersionOf(database, migrations.length);
    await useWriteAheadLog(database);
    // A commit returns only once the disk has it, so an acknowledged edit survives a power cut.
    database.pragma("synchronous = FULL");
    database.pragma("fullfsync = ON");
    database.pragma("foreign_keys = ON");
    database.pragma("cache_size = -65536");
    if (version < migrations.length) await upgrade(new Store(database), version, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw databaseError(path, error);
  }
}
