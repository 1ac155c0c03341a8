/** `library backup` and `restore-backup`. */
import { resolve } from "node:path";
import { backUpLibrary } from "../../library/back-up-library.ts";
import {
  describeBackup,
  previewRestore,
  refuseUnlessForced,
} from "../../library/database/preview-restore.ts";
import { restoreBackup } from "../../library/database/restore-backup.ts";
import { print } from "../terminal.ts";
import { type LibraryCall, locate, requireLibrary, show, withLibrary } from "./call.ts";

export async function backup(call: LibraryCall): Promise<void> {
  await requireLibrary(call);
  return withLibrary(call, async (library) => {
    const written = await backUpLibrary(library, call.words.at(0));
    show(call, written, [written.path]);
  });
}

export async function restoreFromBackup(call: LibraryCall & { dryRun?: boolean }): Promise<void> {
  const path = resolve(call.words[0]);
  const { folder, person } = await locate(call);
  const preview = await previewRestore(folder, path);
  if (!call.json) print(`A backup of ${describeBackup(preview.backup)}.`);
  if (call.dryRun) {
    show(call, { folder, backup: path, preview }, []);
    return refuseUnlessForced(preview, call.force);
  }
  const kept = await restoreBackup(preview, { person, force: call.force });
  await withLibrary(call, async (library) =>
    show(call, { folder: library.folder, backup: path, preview, kept }, [
      `Restored the library from ${path}.`,
      ...(kept ? [`What it held is kept in ${kept}.`] : []),
    ]),
  );
}
