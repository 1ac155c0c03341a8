/** `library verify`, `backup` and `restore-backup`. */
import { resolve } from "node:path";
import { RunoutError } from "../../../shared/errors.ts";
import { backupFolderOf, writeBackup } from "../../library/database/backups.ts";
import { isLibrary } from "../../library/database/open-database.ts";
import { restoreBackup } from "../../library/database/restore-backup.ts";
import { logHistory } from "../../library/history.ts";
import { describeLoss, verifyMaster } from "../../library/masters/masters.ts";
import { print, reportFailure } from "../terminal.ts";
import { chosenIds, type LibraryCall, locate, show, withLibrary } from "./call.ts";

/** An empty folder would become a library, and pass: as the mount point of an unplugged drive is. */
async function requireLibrary(call: LibraryCall): Promise<void> {
  const { folder } = await locate(call);
  if (!isLibrary(folder))
    throw new RunoutError("missing", `${folder}: there is no library here. Check the folder and its drive.`);
}

export async function verify(call: LibraryCall): Promise<void> {
  await requireLibrary(call);
  return withLibrary(call, async (library) => {
    const { database } = library.store;
    if (library.store.value("PRAGMA integrity_check") !== "ok") {
      throw new RunoutError(
        "malformed",
        `${database.name}: the library is damaged. Restore it from a backup.`,
      );
    }
    const checks = [];
    for (const id of chosenIds(library, { ...call, all: call.all ?? call.words.length === 0 })) {
      const check = await verifyMaster(library, id);
      checks.push(check);
      if (!call.json) print(`${id}\t${check.outcome}\t${check.path}`);
      if (check.outcome !== "intact") reportFailure(describeLoss(check.path, check.outcome));
    }
    show(call, checks, []);
  });
}

export async function backup(call: LibraryCall): Promise<void> {
  await requireLibrary(call);
  return withLibrary(call, async (library) => {
    const folder = resolve(call.words.at(0) ?? backupFolderOf(library.folder));
    const written = await writeBackup(library.store.database, folder, "requested");
    logHistory(library, "library.backedUp", `Backed up the library to ${written.path}.`);
    show(call, written, [written.path]);
  });
}

export async function restoreFromBackup(call: LibraryCall): Promise<void> {
  const path = resolve(call.words[0]);
  await restoreBackup((await locate(call)).folder, path);
  await withLibrary(call, async (library) => {
    const summary = `Restored the library from ${path}.`;
    logHistory(library, "library.restored", summary);
    show(call, { folder: library.folder, backup: path }, [summary]);
  });
}
