/**
 * What one step did to the alarms that start in one page, as deflated JSON: the ids that go, and a list for each
 * field of those that come. Ids count from the layer's lowest, so that two versions with equal alarms share the bytes.
 */
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { byPosition } from "../../../shared/engine/basics/spans.ts";
import type { RenditionAlarm } from "../../../shared/rendition/rendition.ts";

export interface AlarmRow extends RenditionAlarm {
  id: number;
}

export interface AlarmChange {
  gone: number[];
  /** One with an id that is there already replaces it. */
  put: AlarmRow[];
}

export interface EncodedAlarms {
  data: Buffer;
  /** Bounds of the ids in `put`. */
  firstAlarm: number;
  lastAlarm: number;
}

const ALWAYS = ["channel", "score", "origin", "state"] as const;
const SOMETIMES = [
  "confidence",
  "template",
  "similarity",
  "detail",
  "recipe",
  "edited",
  "placedBy",
  "switchedBy",
] as const;

export const inOrder = (a: AlarmRow, b: AlarmRow): number => byPosition(a, b) || a.id - b.id;

/** Nothing if the change is none. */
export function encodeAlarms({ gone, put }: AlarmChange): EncodedAlarms | undefined {
  if (gone.length + put.length === 0) return undefined;
  const rows = put.toSorted(inOrder);
  const ids = rows.map(({ id }) => id).sort((a, b) => a - b);
  const [firstAlarm, lastAlarm] = [ids[0] ?? 0, ids.at(-1) ?? 0];
  const columns: Record<string, unknown[]> = {
    gone,
    id: rows.map(({ id }, i) => id - (rows[i - 1]?.id ?? firstAlarm)),
    start: rows.map(({ start }, i) => start - (rows[i - 1]?.start ?? 0)),
    length: rows.map(({ start, end }) => end - start),
  };
  for (const field of [...ALWAYS, ...SOMETIMES]) {
    if (rows.some((row) => row[field] !== undefined)) columns[field] = rows.map((row) => row[field] ?? null);
  }
  return { data: deflateRawSync(JSON.stringify(columns)), firstAlarm, lastAlarm };
}

export function decodeAlarms(data: Buffer, firstAlarm: number): AlarmChange {
  const columns = JSON.parse(inflateRawSync(data).toString());
  const { length, channel, score, origin, state } = columns;
  const fields = SOMETIMES.filter((field) => field in columns);
  let [id, start] = [firstAlarm, 0];
  const put = (columns.id as number[]).map((step, i) => {
    id += step;
    start += columns.start[i];
    const end = start + length[i];
    const row: AlarmRow = {
      id,
      channel: channel[i],
      start,
      end,
      score: score[i],
      origin: origin[i],
      state: state[i],
    };
    for (const field of fields) if (columns[field][i] !== null) row[field] = columns[field][i];
    return row;
  });
  return { gone: columns.gone, put };
}

export function withChange(alarms: AlarmRow[], { gone, put }: AlarmChange): AlarmRow[] {
  if (alarms.length === 0) return put;
  const replaced = new Set([...gone, ...put.map(({ id }) => id)]);
  return [...alarms.filter(({ id }) => !replaced.has(id)), ...put].sort(inOrder);
}

/** A row never changes, so one that differs is another object. */
export function changeBetween(before: AlarmRow[], after: AlarmRow[]): AlarmChange {
  const [old, remaining] = [new Set(before), new Set(after.map(({ id }) => id))];
  return {
    gone: before.map(({ id }) => id).filter((id) => !remaining.has(id)),
    put: after.filter((row) => !old.has(row)),
  };
}
