/**
 * What one step did to the alarms that start in one page, as two deflated lines of JSON with a list for each field.
 * The first has the ids that go and the outlines of the alarms that come, which is all that the editor draws;
 * the second has the rest. Ids count from the layer's lowest, so that two versions with equal alarms share the bytes.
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

const ORIGINS = ["method", "template", "person"] as const;
const STATES = ["active", "disabled", "deleted"] as const;
const OUTLINE = ["confidence", "template", "similarity", "kind"] as const;
const REST = ["detail", "recipe", "edited", "placedBy", "switchedBy", "foundAs"] as const;

type Columns = Record<string, unknown[]>;

/** A field that no row has gets no list. */
function columnsOf(rows: AlarmRow[], fields: readonly (keyof AlarmRow)[]): Columns {
  const given = fields.filter((field) => rows.some((row) => row[field] !== undefined));
  return Object.fromEntries(given.map((field) => [field, rows.map((row) => row[field] ?? null)]));
}

function addColumns(rows: AlarmRow[], columns: Columns, fields: readonly (keyof AlarmRow)[]): void {
  for (const field of fields) {
    columns[field]?.forEach((value, i) => {
      if (value !== null) (rows[i][field] as unknown) = value;
    });
  }
}

export const inOrder = (a: AlarmRow, b: AlarmRow): number => byPosition(a, b) || a.id - b.id;

/** Nothing if the change is none. */
export function encodeAlarms({ gone, put }: AlarmChange): EncodedAlarms | undefined {
  if (gone.length + put.length === 0) return undefined;
  const rows = put.toSorted(inOrder);
  const ids = rows.map(({ id }) => id).sort((a, b) => a - b);
  const [firstAlarm, lastAlarm] = [ids[0] ?? 0, ids.at(-1) ?? 0];
  const outline = {
    gone,
    id: rows.map(({ id }, i) => id - (rows[i - 1]?.id ?? firstAlarm)),
    channel: rows.map(({ channel }) => channel),
    start: rows.map(({ start }, i) => start - (rows[i - 1]?.start ?? 0)),
    length: rows.map(({ start, end }) => end - start),
    score: rows.map(({ score }) => score),
    origin: rows.map(({ origin }) => ORIGINS.indexOf(origin)),
    state: rows.map(({ state }) => STATES.indexOf(state)),
    ...columnsOf(rows, OUTLINE),
  };
  const text = `${JSON.stringify(outline)}\n${JSON.stringify(columnsOf(rows, REST))}`;
  return { data: deflateRawSync(text), firstAlarm, lastAlarm };
}

export function decodeAlarms(data: Buffer, firstAlarm: number, { outlineOnly = false } = {}): AlarmChange {
  const text = inflateRawSync(data);
  const lineEnd = text.indexOf("\n");
  const outline = JSON.parse(text.toString("utf8", 0, lineEnd));
  const { length, channel, score, origin, state } = outline;
  let id = firstAlarm;
  let start = 0;
  const put = (outline.id as number[]).map((step, i): AlarmRow => ({
    id: (id += step),
    channel: channel[i],
    start: (start += outline.start[i]),
    end: start + length[i],
    score: score[i],
    origin: ORIGINS[origin[i]],
    state: STATES[state[i]],
  }));
  addColumns(put, outline, OUTLINE);
  if (!outlineOnly) addColumns(put, JSON.parse(text.toString("utf8", lineEnd)), REST);
  return { gone: outline.gone, put };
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
