/** Puts a backup in a library's place, keeping what was there. */
import { basename, join } from "node:path";
import type { RestorePreview } from "../../../shared/contract/api/workspace.ts";
import { backupFolderOf, LABEL, planBackup, timeForFileName } from "./backups.ts";
import { withDatabase } from "./connection.ts";
import { identityOf, keepIdentity, nameOf } from "./identity.ts";
import { databasePathOf, schemaVersionOf } from "./library-file.ts";
import { onCopyThread, withScratchBeside } from "./on-copy-thread.ts";
import { migrate } from "./open-database.ts";
import { asBackupError, askLibrary, refuseUnlessForced } from "./preview-restore.ts";
import { pruneBackups } from "./prune-backups.ts";
import { now, Store } from "./store.ts";

/** A checked copy of the backup, as the library is to be. An app that is running must never meet an older format. */
async function stage(
  { backup, library, origin }: RestorePreview,
  scratch: string,
  person: string,
): Promise<string> {
  const to = join(scratch, "staged.sqlite");
  const order = { from: backup.path, to, scratch };
  await onCopyThread("copyDatabase", order, library.folder).catch((error: unknown) => {
    throw asBackupError(backup.path, error);
  });
  const identity = origin === "same" ? await askLibrary(library.folder, identityOf) : undefined;
  await withDatabase(to, (database) => {
    const store = new Store(database);
    store.write(() => {
      keepIdentity(store, identity);
      migrate(database, schemaVersionOf(database));
      store.run("DELETE FROM settings WHERE name IN (?, ?)", LABEL.name, LABEL.date);
      const summary = `Restored the library from ${backup.path}.`;
      store.insert("history", { at: now(), person, action: "library.restored", summary, details: "{}" });
    });
  });
  return to;
}

/** Returns the file that holds what the library was, if there was one. */
export async function restoreBackup(
  preview: RestorePreview,
  { person, force }: { person: string; force?: boolean },
): Promise<string | null> {
  refuseUnlessForced(preview, force);
  const { folder } = preview.library;
  const path = databasePathOf(folder);
  const ifDamaged = join(folder, `damaged-${timeForFileName()}.sqlite`);
  const kept = await withScratchBeside(path, async (scratch) => {
    const from = await stage(preview, scratch, person);
    if (!(await askLibrary(folder, () => true)))
      return onCopyThread("moveIntoPlace", { from, path, aside: ifDamaged }, path);
    const name = (await askLibrary(folder, (store) => nameOf(store, folder))) ?? basename(folder);
    const plan = planBackup(backupFolderOf(folder), "replaced", name);
    return withScratchBeside(plan.to, (scratch) =>
      onCopyThread("overwriteDatabase", { from, keep: { ...plan, from: path, scratch, ifDamaged } }, path),
    );
  });
  await pruneBackups(folder, preview.backup.path);
  return kept;
}
