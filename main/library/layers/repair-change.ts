/** Recomputes the repairs that a change touches, and no others. */
import type { ChannelSpan, Patch } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { mapInOrder } from "../../../shared/engine/basics/in-order.ts";
import { hull, overlaps, spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import type { Workers } from "../../../shared/engine/pipeline.ts";
import { pagesOf, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import type { Excerpt } from "../../../shared/rendition/pages/patch-layer.ts";
import { patchesOutside, patchesWithin, spanOfPatch } from "../../../shared/rendition/patches.ts";
import type { Account } from "../../../shared/rendition/rendition.ts";
import { type Gap, gapsIn, repairGaps } from "../../../shared/rendition/repair.ts";
import { SpanMap } from "../../../shared/rendition/span-map.ts";
import type { AlarmRow } from "./alarm-layer.ts";
import { patchesOfPage, readPage } from "./fingerprints.ts";
import { alarmPagesOf, type StoredRendition } from "./stored-rendition.ts";

export interface RepairOrder {
  before: StoredRendition;
  after: Account;
  master: AudioSource;
  workers: Workers;
  /** False repeats the edits of format 1, which computed every gap anew. */
  recalls?: boolean;
  signal?: AbortSignal;
}

export interface RepairedPage {
  page: number;
  master: Excerpt;
  before: Patch[];
  after: Patch[];
}

const formOf = ({ id, start, end, kind, origin }: AlarmRow): string =>
  [id, start, end, kind, origin].join(" ");
const keyOf = ({ start, end, alarms }: Gap): string =>
  [start, end, ...(alarms as AlarmRow[]).map(formOf)].join();

/**
 * A gap that has had these very alarms before gets back the samples that it had then. Computed anew they would
 * differ by a step here and there, and an alarm switched off and on would cost the track its approval.
 */
async function recall({ before, master }: RepairOrder, gaps: Gap[]): Promise<Map<Gap, Patch[]>> {
  const recalled = new Map<Gap, Patch[]>();
  const reach = widened(hull(gaps), 1);
  const known = new Set(before.alarmsIn(reach).map(({ id }) => id));
  // Most edits give an alarm a new form, and then the history, which grows with each, need not be searched.
  const forms = new Set(before.formerAlarmsIn(reach).map(formOf));
  const wanted = new Map(
    gaps
      .filter(({ alarms }) =>
        (alarms as AlarmRow[]).every((row) => known.has(row.id) && forms.has(formOf(row))),
      )
      .map((gap) => [keyOf(gap), gap]),
  );
  if (wanted.size === 0) return recalled;
  const pages = alarmPagesOf(reach, before.master);
  const steps = new Set(pages.flatMap((page) => before.historyOf(page)).map(({ stepId }) => stepId));
  for (const state of [...steps].sort((a, b) => b - a).map((step) => before.at(step))) {
    const found = gapsIn(state, reach).flatMap((old) => {
      const gap = wanted.get(keyOf(old));
      return gap && wanted.delete(keyOf(old)) ? [gap] : [];
    });
    if (found.length === 0) continue;
    const span = hull(found);
    const patches = state.patchesIn(span, await master.read(span.start, spanLength(span)));
    for (const gap of found)
      recalled.set(
        gap,
        patchesWithin(
          patches.filter(({ channel }) => channel === gap.channel),
          gap,
        ),
      );
    if (wanted.size === 0) break;
  }
  return recalled;
}

async function repairWindow(order: RepairOrder, window: ChannelSpan[]): Promise<Patch[]> {
  const { after, master, workers, recalls = true, signal } = order;
  signal?.throwIfAborted();
  const dirty = new SpanMap(window);
  const gaps = gapsIn(after, hull(window)).filter((gap) => dirty.touches(gap));
  const recalled = recalls && gaps.length > 0 ? await recall(order, gaps) : new Map<Gap, Patch[]>();
  const fresh = gaps.filter((gap) => !recalled.has(gap));
  return [...[...recalled.values()].flat(), ...(await repairGaps(after, fresh, master, workers))];
}

/** Yields, in order, each page that the windows touch, or only page `only`. */
export async function* repairChange(
  order: RepairOrder,
  allWindows: ChannelSpan[][],
  only?: number,
): AsyncGenerator<RepairedPage> {
  const windows = allWindows.filter(
    (window) => only === undefined || overlaps(hull(window), spanOfPage(only)),
  );
  const touched = new Set<number>();
  for (const window of windows)
    for (const span of window) for (const page of pagesOf(span)) touched.add(page);
  const repaired = mapInOrder(windows, order.workers.threads, (window) => repairWindow(order, window));
  let [next, fresh, dirty] = [0, [] as Patch[], [] as ChannelSpan[]];
  try {
    for (const page of only === undefined ? [...touched].sort((a, b) => a - b) : [only]) {
      const span = spanOfPage(page);
      const reading = readPage(order.master, page);
      reading.catch(() => undefined);
      for (; next < windows.length && windows[next][0].start < span.end; next++) {
        fresh = fresh.concat((await repaired.next()).value);
        dirty = dirty.concat(windows[next]);
      }
      const master = await reading;
      const before = patchesOfPage(order.before, master);
      yield { page, master, before, after: [...patchesOutside(before, new SpanMap(dirty)), ...fresh] };
      fresh = fresh.filter((patch) => spanOfPatch(patch).end > span.end);
      dirty = dirty.filter(({ end }) => end > span.end);
    }
  } finally {
    await repaired.return(undefined);
  }
}
