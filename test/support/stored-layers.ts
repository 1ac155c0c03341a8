/** Looks into a library's file, and damages it as a failing disk would. */
import Database from "better-sqlite3";
import { join } from "node:path";

export function withDatabaseIn(libraryFolder, work) {
  const database = new Database(join(libraryFolder, "library.sqlite"));
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** In each blob of alarms or patches of the layers that meet the condition. Returns how many. */
export function flipBits(libraryFolder, what, condition = "1") {
  return withDatabaseIn(libraryFolder, (database) => {
    const blobs = database
      .prepare(`SELECT id, data FROM blobs WHERE id IN (SELECT ${what}Id FROM layers WHERE ${condition})`)
      .all();
    for (const { id, data } of blobs) {
      data[data.length >> 1] ^= 4;
      database.prepare("UPDATE blobs SET data = ? WHERE id = ?").run(data, id);
    }
    return blobs.length;
  });
}

/** Of the pages that are in use. */
export const bytesInUse = (libraryFolder) =>
  withDatabaseIn(libraryFolder, (database) =>
    database.prepare("SELECT sum(pgsize) FROM dbstat").pluck().get(),
  );

export const bytesOfBlobs = (libraryFolder) =>
  withDatabaseIn(libraryFolder, (database) =>
    database.prepare("SELECT total(length(data)) FROM blobs").pluck().get(),
  );
