/**
 * Computes damaged layers again from their alarms. A result is kept only if it has the digest of the lost one,
 * so the samples are those that were heard, and every approval's fingerprint holds.
 */
import type { Patch, Span } from "../../../shared/contract/alarm.ts";
import type { Damage, Rebuilding } from "../../../shared/contract/api/upkeep.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { byPosition, hull, overlaps, widened } from "../../../shared/engine/basics/spans.ts";
import { detectSegments, segmentLength, segments, type Workers } from "../../../shared/engine/pipeline.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { corrected } from "../../../shared/rendition/corrections.ts";
import { pageAt, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import type { RenditionAlarm } from "../../../shared/rendition/rendition.ts";
import { repairAccount } from "../../../shared/rendition/repair.ts";
import { counted } from "../../../shared/words.ts";
import { withMaster } from "../audio.ts";
import { logHistory } from "../history.ts";
import { encodeAlarms } from "../layers/alarm-layer.ts";
import { healBlob, putBlob } from "../layers/blobs.ts";
import { forgetEdges, patchesOfPage, readPage, trackSpansOf } from "../layers/fingerprints.ts";
import { insertEdge, type LayerRow, layersOfStep, replaceLayer, stepRow } from "../layers/layers.ts";
import { netChange } from "../layers/net-change.ts";
import { patchChange } from "../layers/page-layer.ts";
import { repairChange } from "../layers/repair-change.ts";
import { publishedRow } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { recount } from "../restorations/restorations.ts";
import { refreshTracks } from "../review/tracks.ts";
import { areAlarmsSound, arePatchesSound, everyLayerOf, findDamage } from "./verify.ts";

interface Bench {
  library: Library;
  version: StoredRendition;
  master: AudioSource;
  workers: Workers;
}

/** A search's own alarms are found again by the same search, unless a later Runout searches otherwise. */
async function rebuildAlarms({ version, master, workers }: Bench, layer: LayerRow): Promise<void> {
  const page = spanOfPage(layer.page);
  const reach = widened(page, segmentLength(master.info));
  const range: Span = hull([...segments(master, {})].filter((span) => overlaps(span, reach)));
  const found: RenditionAlarm[] = [];
  for await (const { alarms } of detectSegments(master, version.recipe(), workers, { range }))
    found.push(...alarms.filter(({ start }) => pageAt(start) === layer.page));
  const put = found.sort(byPosition).map((alarm, id) => ({ ...alarm, id }));
  const data = encodeAlarms({ gone: [], put })?.data;
  if (data && layer.alarmsId) version.store.write(() => healBlob(version.store, layer.alarmsId ?? 0, data));
}

/** What the page may have held after the layer's step. */
async function* candidatesFor(
  { version, master, workers }: Bench,
  { page, stepId }: LayerRow,
): AsyncGenerator<Patch[]> {
  const step = stepRow(version.store, stepId);
  const after = version.at(stepId);
  if (step.parentId === null) {
    const fresh = repairAccount(after, master, workers, { range: spanOfPage(page) });
    const corrections = JSON.parse(step.corrections ?? "[]");
    const patches: Patch[] = [];
    for await (const segment of corrected(fresh, { account: after, info: master.info, corrections }))
      patches.push(...segment.patches);
    return yield patches;
  }
  const before = version.at(step.parentId);
  const pages = layersOfStep(version.store, stepId).map((layer) => layer.page);
  const { windows } = await netChange(before, after, pages);
  for (const recalls of [true, false]) {
    for await (const repaired of repairChange({ before, after, master, workers, recalls }, windows, page))
      yield repaired.after;
  }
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
    for (const damage of found.toSorted((a, b) => a.what.localeCompare(b.what))) {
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
