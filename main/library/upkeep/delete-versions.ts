/** Deletes versions that nothing rests on. Their history stays, and their numbers are not used again. */
import type { DeletedVersions } from "../../../shared/contract/api/upkeep.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { existing, getRecording } from "../catalogue/recordings.ts";
import { logHistory } from "../history.ts";
import { publishedRow, publishedRows } from "../layers/rows.ts";
import { sweep } from "../layers/sweep.ts";
import type { Library } from "../library.ts";
import { discardUnfinished, reasonToKeep } from "../restorations/restorations.ts";

export async function deleteVersion(library: Library, id: number): Promise<void> {
  const { store } = library;
  const { recordingId } = publishedRow(store, id);
  await library.inTurn(recordingId, async () => {
    store.write(() => {
      const row = publishedRow(store, id);
      const name = `version ${row.version} of ${getRecording(library, recordingId).fileName}`;
      const reason = reasonToKeep(library, row);
      if (reason) throw new RunoutError("conflict", `${name} cannot be deleted, as ${reason}.`);
      store.update("restorations", id, { version: null, jobId: null });
      store.run("UPDATE steps SET state = 'dropped' WHERE restorationId = ?", id);
      const details = { restorationId: id, version: row.version };
      logHistory(library, "restoration.deleted", `Deleted ${name}.`, { recordingId, details });
      library.events.changed("restorations");
    });
    await sweep(library, recordingId);
    discardUnfinished(library, id);
  });
}

/** Every version that may go, or those with these `numbers`. A `preview` deletes none. */
export async function deleteVersions(
  library: Library,
  { ids, numbers, preview = false }: { ids: number[]; numbers?: number[]; preview?: boolean },
): Promise<DeletedVersions> {
  const outcome: DeletedVersions = { deleted: [], kept: [] };
  for (const recordingId of existing(library, ids)) {
    const { fileName } = getRecording(library, recordingId);
    const rows = publishedRows(library.store, recordingId).reverse();
    for (const version of numbers ?? rows.map((row) => row.version)) {
      const row = rows.find((each) => each.version === version);
      const reason = row ? reasonToKeep(library, row) : "there is no such version";
      if (reason || !row) {
        outcome.kept.push({
          recordingId,
          version,
          message: `${fileName}: version ${version} is not deleted, as ${reason}.`,
        });
        continue;
      }
      if (!preview) await deleteVersion(library, row.id);
      outcome.deleted.push({ recordingId, version });
    }
    await new Promise(setImmediate);
  }
  return outcome;
}
