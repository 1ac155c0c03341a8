/**
 * Computes damaged layers again from their alarms. A result is kept only if it has the digest of the lost one,
 * so the samples are those that were heard, and every approval's fingerprint holds.
 */
import type { Damage, Rebuilding } from "../../../shared/contract/api/upkeep.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { byPosition, overlaps } from "../../../shared/engine/basics/spans.ts";
import { searchSegments } from "../../../shared/engine/pipeline.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { pageAt } from "../../../shared/rendition/pages/page.ts";
import type { RenditionAlarm } from "../../../shared/rendition/rendition.ts";
import { counted } from "../../../shared/words.ts";
import { withMaster } from "../audio.ts";
import { logHistory } from "../history.ts";
import { encodeAlarms } from "../layers/alarm-layer.ts";
import { healBlob, putBlob } from "../layers/blobs.ts";
import { forgetEdges, patchesOfPage, readPage, trackSpansOf } from "../layers/fingerprints.ts";
import { insertEdge, type LayerRow, replaceLayer, stepRow } from "../layers/layers.ts";
import { patchChange } from "../layers/page-layer.ts";
import { publishedRow } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { recount } from "../restorations/restorations.ts";
import { refreshTracks } from "../review/tracks.ts";
import { areAlarmsSound, arePatchesSound, everyLayerOf, findDamage } from "./verify.ts";
import { type Bench, candidatesFor, segmentsRound } from "./candidates.ts";

/** A search's own alarms are found again by the same search, unless a later Runout searches otherwise. */
async function rebuildAlarms({ version, master, workers }: Bench, layer: LayerRow): Promise<void> {
  const range = segmentsRound(master, layer.page);
  const found: RenditionAlarm[] = [];
  for await (const { alarms } of searchSegments(master, version.recipe(), workers, { range }))
    found.push(...alarms.filter(({ start }) => pageAt(start) === layer.page));
  const put = found.sort(byPosition).map((alarm, id) => ({ ...alarm, id }));
  const data = encodeAlarms({ gone: [], put })?.data;
  if (data && layer.alarmsId) version.store.write(() => healBlob(version.store, layer.alarmsId ?? 0, data));
}

async function rebuildPatches(bench: Bench, layer: LayerRow): Promise<void> {
  const { library, version, master } = bench;
  const { store, restoration } = version;
  const { id, recordingId } = restoration;
  const excerpt = await readPage(master, layer.page);
  if (arePatchesSound(version, layer, excerpt)) return;
  const before = patchesOfPage(version.at(stepRow(store, layer.stepId).parentId), excerpt);
  for await (const after of candidatesFor(bench, layer)) {
    const change = patchChange(excerpt, { before, after }, master.info, trackSpansOf(store, recordingId));
    if (change.digest !== layer.digest) continue;
    return store.write(() => {
      const patchesId = change.patches ? putBlob(store, recordingId, change.patches) : null;
      replaceLayer(store, layer, { patchesId, plain: 0, samples: change.samples });
      forgetEdges(store, recordingId, layer.digest);
      for (const edge of change.edges ?? []) insertEdge(store, recordingId, edge);
      recount(library, id);
    });
  }
}

async function rebuildPage(bench: Bench, { start, what }: Damage): Promise<void> {
  try {
    for (const layer of everyLayerOf(bench.version, pageAt(start))) {
      if (what === "repairs") await rebuildPatches(bench, layer);
      else if (!areAlarmsSound(bench.version, layer)) await rebuildAlarms(bench, layer);
    }
  } catch (error) {
    // It rests on other damage that could not be mended, which the second look reports.
    if (!(error instanceof RunoutError && error.kind === "malformed")) throw error;
  }
}

export function rebuildRepairs(
  library: Library,
  recordingId: number,
  signal?: AbortSignal,
): Promise<Rebuilding> {
  const { store } = library;
  const work = async (master: AudioSource): Promise<Rebuilding> => {
    const found = await findDamage(library, recordingId, master, { signal });
    if (found.length === 0) return { rebuilt: [], lost: [] };
    // Repairs are computed from alarms, so those come first.
    for (const damage of found
      .filter(({ what }) => what === "alarms" || what === "repairs")
      .toSorted((a, b) => a.what.localeCompare(b.what))) {
      const version = new StoredRendition(store, publishedRow(store, damage.restorationId));
      await rebuildPage({ library, version, master, workers: library.workers("requests") }, damage);
    }
    const remaining = await findDamage(library, recordingId, master);
    const isSame = (a: Damage, b: Damage): boolean =>
      a.restorationId === b.restorationId && a.what === b.what && overlaps(a, b);
    const rebuilt = found.filter((damage) => !remaining.some((other) => isSame(damage, other)));
    if (rebuilt.length > 0) {
      store.write(() => {
        if (remaining.length === 0) refreshTracks(library, recordingId);
        const summary = `Rebuilt ${counted(rebuilt.length, "damaged place")} from the alarms, to the samples that were there.`;
        logHistory(library, "repairs.rebuilt", summary, {
          recordingId,
          details: { rebuilt: rebuilt.slice(0, 100) },
        });
      });
    }
    const wayOut = "They cannot be computed again as they were. Restore the library from a backup.";
    return {
      rebuilt,
      lost: remaining.map((damage) => ({ ...damage, message: `${damage.message} ${wayOut}` })),
    };
  };
  return library.inTurn(recordingId, () => withMaster(library, recordingId, work));
}
