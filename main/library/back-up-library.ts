import { backupFolderOf, writeBackup } from "./database/backups.ts";
import type { Backup } from "../../shared/contract/api/workspace.ts";
import { logHistory } from "./history.ts";
import type { Library } from "./library.ts";

/** A backup that a person asked for. It is never pruned. */
export async function backUpLibrary(
  library: Library,
  folder: string = backupFolderOf(library.folder),
): Promise<Backup> {
  const backup = await writeBackup(library.store, folder, "requested");
  logHistory(library, "library.backedUp", `Backed up the library to ${backup.path}.`);
  return backup;
}
