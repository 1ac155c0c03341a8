/** `library backup` and `restore-backup`. */
import { resolve } from "node:path";
import { backupFolderOf, writeBackup } from "../../library/database/backups.ts";
import { restoreBackup } from "../../library/database/restore-backup.ts";
import { logHistory } from "../../library/history.ts";
import { type LibraryCall, locate, requireLibrary, show, withLibrary } from "./call.ts";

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
