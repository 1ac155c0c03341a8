/** Recodes the plain pages of format 1 as differences from the master, clears away leftovers, and shrinks the file. */
import { stat } from "node:fs/promises";
import type { Patch, Span } from "../../../shared/contract/alarm.ts";
import type { Compaction } from "../../../shared/contract/api/upkeep.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { digestOfPage } from "../../../shared/rendition/pages/fingerprint.ts";
import {
  type Excerpt,
  type PatchLayer,
  patchesOfLayers,
} from "../../../shared/rendition/pages/patch-layer.ts";
import { counted } from "../../../shared/words.ts";
import { sha256 } from "../../files/checksum.ts";
import { withMaster } from "../audio.ts";
import { deleteUnusedFinishes } from "../finish/stored.ts";
import { logHistory } from "../history.ts";
import { Breather, inSlices } from "../in-slices.ts";
import { deleteBlobIfUnused, putBlob, unusedBlobs } from "../layers/blobs.ts";
import { learnEdges, readPage, soundPatches, spanOfExcerpt } from "../layers/fingerprints.ts";
import { replaceLayer } from "../layers/layers.ts";
import { patchChange } from "../layers/page-layer.ts";
import { deleteUnusedRecipes, publishedRows } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import { sweep } from "../layers/sweep.ts";
import type { Library } from "../library.ts";
import { describeLoss, verifyMaster } from "../masters/masters.ts";
import { discardUnfinished } from "../restorations/restorations.ts";
import { everyLayerOf } from "./verify.ts";

/** A step or a version begun by hand that is still unfinished after this belongs to a process that died. */
const ABANDONED_MS = 24 * 60 * 60 * 1000;

/** False, with nothing changed, if the page is damaged or does not read back from its new code. */
function recodePage(
  version: StoredRendition,
  page: number,
  master: Excerpt,
  info: AudioSource["info"],
): boolean {
  const { store, restoration } = version;
  const layers = everyLayerOf(version, page);
  const recoded: PatchLayer[] = [];
  let before: Patch[] = [];
  for (const layer of layers) {
    const after = soundPatches(version.at(layer.stepId), master, layer.digest);
    if (!after) return false;
    recoded.push({ plain: false, data: patchChange(master, { before, after }, info).patches ?? null });
    const readBack = patchesOfLayers(page, recoded, spanOfExcerpt(master), master);
    if (digestOfPage(sha256, page, readBack) !== layer.digest) return false;
    before = after;
  }
  layers.forEach((layer, i) => {
    const { data } = recoded[i];
    replaceLayer(store, layer, {
      plain: 0,
      patchesId: data && putBlob(store, restoration.recordingId, data),
    });
  });
  return true;
}

async function recodeRecording(library: Library, recordingId: number, outcome: Compaction): Promise<void> {
  const { store } = library;
  // Differences from a master that has rotted would be wrong for its good copy.
  const { outcome: fixity, path } = await verifyMaster(library, recordingId);
  if (fixity !== "intact") throw new RunoutError("conflict", describeLoss(path, fixity));
  const judged = ["tracks", "reviews", "listeningTests"].flatMap((table) =>
    store.all<Span>(`SELECT start, "end" FROM ${table} WHERE recordingId = ?`, recordingId),
  );
  await withMaster(library, recordingId, async (master) => {
    const { breathe } = new Breather();
    await learnEdges(store, recordingId, judged, master);
    for (const row of publishedRows(store, recordingId)) {
      const version = new StoredRendition(store, row);
      for (const page of store.values<number>(
        "SELECT DISTINCT page FROM layers WHERE restorationId = ? AND plain",
        row.id,
      )) {
        const excerpt = await readPage(master, page);
        if (store.stage(() => recodePage(version, page, excerpt, master.info))) outcome.pages++;
        else {
          const message = `${version.master.name}: the stored repairs of ${version.describePage(page)} are damaged. Rebuild them.`;
          outcome.refused.push({ id: recordingId, message });
        }
        await breathe();
      }
    }
  });
}

async function clearLeftovers(library: Library): Promise<void> {
  const { store } = library;
  const longAgo = new Date(Date.now() - ABANDONED_MS).toISOString();
  store.run("UPDATE steps SET state = 'dropped' WHERE state = 'pending' AND begunAt < ?", longAgo);
  for (const id of store.values<number>("SELECT DISTINCT recordingId FROM steps WHERE state = 'dropped'"))
    await sweep(library, id);
  const abandoned = `SELECT id FROM restorations WHERE version IS NULL AND jobId IS NULL
    AND (createdAt < ? OR headId NOT IN (SELECT id FROM steps))`;
  for (const id of store.values<number>(abandoned, longAgo)) discardUnfinished(library, id);
  const clear = (id: number): void => {
    for (const blob of unusedBlobs(store, id)) deleteBlobIfUnused(store, blob);
    deleteUnusedRecipes(store, id);
    deleteUnusedFinishes(store, id);
  };
  await inSlices(
    store.values<number>("SELECT recordingId FROM recipes UNION SELECT recordingId FROM finishes"),
    clear,
    (slice) => store.stage(slice),
  );
}

async function bytesOf({ store }: Library): Promise<number> {
  const sizes = ["", "-wal"].map((suffix) =>
    stat(store.database.name + suffix).then(
      ({ size }) => size,
      () => 0,
    ),
  );
  return (await Promise.all(sizes)).reduce((sum, size) => sum + size);
}

/** Safe to stop at any moment. While the file is rewritten, at the end, nothing else can use the library. */
export async function compactLibrary(library: Library): Promise<Compaction> {
  const { store } = library;
  const outcome: Compaction = { bytesBefore: await bytesOf(library), bytesAfter: 0, pages: 0, refused: [] };
  const plain =
    "SELECT DISTINCT recordingId FROM restorations WHERE id IN (SELECT restorationId FROM layers WHERE plain)";
  await library.events.forEach("Compacting", store.values<number>(plain), async (id) => {
    try {
      await recodeRecording(library, id, outcome);
    } catch (error) {
      if (!(error instanceof RunoutError) || !library.isOpen) throw error;
      outcome.refused.push({ id, message: `${error.message} Its pages stay as they are.` });
    }
  });
  await clearLeftovers(library);
  logHistory(
    library,
    "library.compacted",
    `Compacted the library, recoding ${counted(outcome.pages, "page")}.`,
  );
  store.run("VACUUM");
  store.get("PRAGMA wal_checkpoint(TRUNCATE)");
  return { ...outcome, bytesAfter: await bytesOf(library) };
}
