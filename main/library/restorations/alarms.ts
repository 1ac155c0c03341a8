/** A restoration's alarms, as the API shows them. */
import { KIND_NAMES } from "../../../shared/contract/alarm.ts";
import type { Page } from "../../../shared/contract/api/fields.ts";
import {
  ALARM_COLUMNS,
  ALARM_ORIGINS,
  packedBytes,
  unpackAlarms,
} from "../../../shared/contract/api/packed-alarms.ts";
import type {
  AlarmFilter,
  AlarmQuery,
  CrackSeries,
  StoredAlarm,
} from "../../../shared/contract/api/restorations.ts";
import { overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";
import { cracksOf } from "../../../shared/rendition/damage.ts";
import { found } from "../database/store.ts";
import { inSlices } from "../in-slices.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import { ownerOfAlarm } from "../layers/layers.ts";
import { publishedRow, restorationRow } from "../layers/rows.ts";
import { alarmPagesOf, StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";

const PAGES_A_READ = 32;

export const isVisible = ({ state }: AlarmRow): boolean => state !== "deleted";

export function storedAlarmOf(row: AlarmRow): StoredAlarm {
  const { id, channel, start, end, kind, score, origin, confidence, template, similarity } = row;
  const alarm: StoredAlarm = {
    id,
    channel,
    start,
    end,
    score,
    origin,
    state: row.state === "active" ? "active" : "disabled",
  };
  if (kind !== undefined) alarm.kind = kind;
  if (confidence !== undefined) alarm.confidence = confidence;
  if (template !== undefined) alarm.template = template;
  if (similarity !== undefined) alarm.similarity = similarity;
  return alarm;
}

/** Of whichever version has it, or only of the one named. */
export function getAlarm(
  { store }: Library,
  id: number,
  restorationId: number | undefined = ownerOfAlarm(store, id),
): StoredAlarm {
  const restoration = restorationId ? restorationRow(store, restorationId) : undefined;
  const row = restoration?.version ? new StoredRendition(store, restoration).findAlarm(id) : undefined;
  return storedAlarmOf(found(row && isVisible(row) ? row : undefined, "alarm", id));
}

/** No value passes only where there is no bound. */
const isWithin = (value = NaN, least?: number, most?: number): boolean =>
  (least === undefined || value >= least) && (most === undefined || value <= most);

/** In order of position. */
async function gather<T>(
  { store }: Library,
  id: number,
  { start = 0, end = Infinity, kind, ...wanted }: AlarmFilter,
  keep: (rows: AlarmRow[]) => T,
): Promise<T[]> {
  const rendition = new StoredRendition(store, publishedRow(store, id));
  const filters = (["channel", "origin", "state"] as const).filter((field) => wanted[field] !== undefined);
  const matches = (row: AlarmRow): boolean =>
    isVisible(row) &&
    overlaps(row, { start, end }) &&
    (!kind || kind === (row.kind ?? "click")) &&
    isWithin(spanLength(row), wanted.leastLength, wanted.mostLength) &&
    isWithin(row.confidence, wanted.leastConfidence, wanted.mostConfidence) &&
    filters.every((field) => row[field] === wanted[field]);
  const pages = alarmPagesOf({ start, end }, rendition.master);
  const lastPage = pages[pages.length - 1];
  const parts: T[] = [];
  await inSlices(
    pages.filter((_, i) => i % PAGES_A_READ === 0),
    (page) =>
      parts.push(
        keep(rendition.outlinesIn(page, Math.min(lastPage, page + PAGES_A_READ - 1)).filter(matches)),
      ),
  );
  return parts;
}

export async function listAlarms(
  library: Library,
  id: number,
  query: AlarmQuery,
): Promise<Page<StoredAlarm>> {
  const alarms = (await gather(library, id, query, (rows) => rows.map(storedAlarmOf))).flat();
  if (query.sort === "score") alarms.sort((a, b) => a.score - b.score);
  if (query.sort === "length") alarms.sort((a, b) => spanLength(a) - spanLength(b));
  if (query.sort === "confidence") alarms.sort((a, b) => (a.confidence ?? 2) - (b.confidence ?? 2));
  if (query.descending) alarms.reverse();
  return { total: alarms.length, items: alarms.slice(query.offset, query.offset + query.limit) };
}

export async function listAlarmIds(library: Library, id: number, filter: AlarmFilter): Promise<number[]> {
  return (await gather(library, id, filter, (rows) => rows.map((row) => row.id))).flat();
}

export async function listCracks(library: Library, id: number): Promise<CrackSeries[]> {
  const { sampleRate } = new StoredRendition(library.store, publishedRow(library.store, id)).master;
  const turns = (await gather(library, id, { kind: "crack" }, (rows) => rows)).flat();
  return cracksOf(turns, sampleRate).map(({ alarms, ...crack }) => ({
    ...crack,
    ids: alarms.map((alarm) => alarm.id),
    disabled: alarms.filter(({ state }) => state === "disabled").length,
  }));
}

function packed(rows: AlarmRow[]): ReturnType<typeof unpackAlarms> {
  const columns = unpackAlarms(new ArrayBuffer(packedBytes(rows.length)));
  rows.forEach((row, i) => {
    columns.id[i] = row.id;
    columns.start[i] = row.start;
    columns.end[i] = row.end;
    columns.score[i] = row.score;
    columns.confidence[i] = row.confidence ?? NaN;
    columns.channel[i] = row.channel;
    columns.origin[i] = ALARM_ORIGINS.indexOf(row.origin);
    columns.disabled[i] = row.state === "disabled" ? 1 : 0;
    columns.kind[i] = KIND_NAMES.indexOf(row.kind ?? "click");
  });
  return columns;
}

export async function packAlarms(library: Library, id: number, { kinds = false } = {}): Promise<ArrayBuffer> {
  const pages = await gather(library, id, {}, packed);
  const count = pages.reduce((sum, page) => sum + page.id.length, 0);
  const buffer = new ArrayBuffer(packedBytes(count, { kinds }));
  const columns = unpackAlarms(buffer, { kinds });
  let at = 0;
  for (const page of pages) {
    for (const name of ALARM_COLUMNS) columns[name].set(page[name], at);
    at += page.id.length;
  }
  return buffer;
}
