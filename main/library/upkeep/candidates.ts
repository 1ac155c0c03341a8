/** Repeats the work that made a layer's patches, in each way in which it may have been done. */
import type { Alarm, Patch, Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { collide, hull, overlaps, sameSpan, widened } from "../../../shared/engine/basics/spans.ts";
import {
  restoreSegments,
  searchSegments,
  segmentLength,
  segments,
  type Workers,
} from "../../../shared/engine/pipeline.ts";
import { corrected } from "../../../shared/rendition/corrections.ts";
import { spanOfPage } from "../../../shared/rendition/pages/page.ts";
import { patchesOutside } from "../../../shared/rendition/patches.ts";
import { isRepair } from "../../../shared/rendition/rendition.ts";
import { gapsIn, repairAccount, repairGaps } from "../../../shared/rendition/repair.ts";
import { SpanMap } from "../../../shared/rendition/span-map.ts";
import { type LayerRow, layersOfStep, stepRow } from "../layers/layers.ts";
import { netChange, windowsToRepair } from "../layers/net-change.ts";
import { repairChange } from "../layers/repair-change.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";

export interface Bench {
  library: Library;
  version: StoredRendition;
  master: AudioSource;
  workers: Workers;
}

/** Whole segments, enough for those of the page to have their neighbours. */
export function segmentsRound(master: AudioSource, page: number): Span {
  const reach = widened(spanOfPage(page), segmentLength(master.info));
  return hull([...segments(master, {})].filter((span) => overlaps(span, reach)));
}

/**
 * Format 1 kept no step between a search and the edits that it carried over, so the search is made again. Today's may
 * find other alarms than that one did, so it only supplies those that the edits replaced.
 */
async function searchedAndCarried(
  { master, workers }: Bench,
  after: StoredRendition,
  page: number,
): Promise<Patch[]> {
  const range = segmentsRound(master, page);
  const stored = after.alarmsIn(widened(range, segmentLength(master.info)));
  const edits = stored.filter(({ edited }) => edited);
  const found = stored
    .filter(({ edited, state }) => !edited && state === "active")
    .map((row): Alarm => ({ ...row, state: "active" }));
  for await (const { alarms } of searchSegments(master, after.recipe(), workers, { range }))
    found.push(
      ...alarms.filter(
        (alarm) => edits.some((edit) => collide(edit, alarm)) && !found.some((kept) => sameSpan(kept, alarm)),
      ),
    );
  let patches: Patch[] = [];
  for await (const segment of restoreSegments(master, after.recipe(), workers, { range, alarms: found }))
    patches = patches.concat(segment.patches);
  const isKept = (alarm: Alarm): boolean =>
    after.alarmsIn(alarm).some((row) => !row.edited && sameSpan(row, alarm) && isRepair(after, row));
  const carried = after.alarmsIn(range).filter(({ edited, state }) => edited && state === "active");
  for (const window of await windowsToRepair(after, [
    ...found.filter((alarm) => !isKept(alarm)),
    ...carried,
  ])) {
    const dirty = new SpanMap(window);
    const gaps = gapsIn(after, hull(window)).filter((gap) => dirty.touches(gap));
    patches = patchesOutside(patches, dirty).concat(await repairGaps(after, gaps, master, workers));
  }
  return patches;
}

/** What the page may have held after the layer's step. */
export async function* candidatesFor(bench: Bench, { page, stepId }: LayerRow): AsyncGenerator<Patch[]> {
  const { version, master, workers } = bench;
  const step = stepRow(version.store, stepId);
  const after = version.at(stepId);
  if (step.parentId === null) {
    const fresh = repairAccount(after, master, workers, { range: spanOfPage(page) });
    const corrections = JSON.parse(step.corrections ?? "[]");
    const patches: Patch[] = [];
    for await (const segment of corrected(fresh, { account: after, info: master.info, corrections }))
      patches.push(...segment.patches);
    yield patches;
    if (after.making.detected) yield await searchedAndCarried(bench, after, page);
    return;
  }
  const before = version.at(step.parentId);
  const pages = layersOfStep(version.store, stepId).map((layer) => layer.page);
  const { windows } = await netChange(before, after, pages);
  for (const recalls of [true, false]) {
    for await (const repaired of repairChange({ before, after, master, workers, recalls }, windows, page))
      yield repaired.after;
  }
}
