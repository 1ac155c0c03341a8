/** A restoration's alarms in the database. */
import type { Alarm, Span } from "../../../shared/contract/alarm.ts";
import type { Page } from "../../../shared/contract/api/fields.ts";
import {
  ALARM_ORIGINS,
  PACKED_ALARM_BYTES,
  unpackAlarms,
} from "../../../shared/contract/api/packed-alarms.ts";
import type { AlarmQuery, StoredAlarm } from "../../../shared/contract/api/restorations.ts";
import { found, whereGiven } from "../database/store.ts";
import type { Library } from "../library.ts";
import { publishedRow, type RestorationRow } from "./restorations.ts";

export interface AlarmRow extends Pick<Alarm, "channel" | "start" | "end" | "score" | "origin"> {
  id: number;
  state: Alarm["state"] | "deleted";
  /** 1 if a person made or altered it, so that a rerun keeps it. */
  edited: number;
  /** Null for the restoration's own. */
  recipeId: number | null;
  confidence: number | null;
  template: string | null;
  similarity: number | null;
  detail: string | null;
}

export type NewAlarm = Omit<AlarmRow, "id">;

const FIELDS = `channel, start, "end", score, origin, state, edited, recipeId, confidence, template, similarity, detail`;
const SELECT = `SELECT id, ${FIELDS} FROM alarms`;
const INSERT = `INSERT INTO alarms (id, restorationId, ${FIELDS}) VALUES (${Array(14).fill("?").join()})`;
const VISIBLE = "restorationId = @id AND state != 'deleted'";
const ENDS_AFTER = `start > @start - @longestAlarm AND "end" > @start`;

const ORDERS = {
  position: ["start", "channel"],
  score: ["score", "start", "channel"],
  length: ['"end" - start', "start", "channel"],
};

export function rowOf({ confidence, template, similarity, detail, ...alarm }: Alarm): NewAlarm {
  return {
    ...alarm,
    edited: 0,
    recipeId: null,
    confidence: confidence ?? null,
    template: template ?? null,
    similarity: similarity ?? null,
    detail: detail ? JSON.stringify(detail) : null,
  };
}

export function storedAlarmOf(row: AlarmRow): StoredAlarm {
  const { id, channel, start, end, score, origin, confidence, template, similarity } = row;
  return {
    ...{ id, channel, start, end, score, origin },
    state: row.state === "active" ? "active" : "disabled",
    ...(confidence !== null && { confidence }),
    ...(template !== null && { template }),
    ...(similarity !== null && { similarity }),
  };
}

/** Returns their ids, which are new for those that have none. */
export function insertAlarms(
  { store }: Library,
  restorationId: number,
  rows: (NewAlarm & { id?: number })[],
): number[] {
  let longest = 0;
  const ids = rows.map((row) => {
    const { channel, start, end, score, origin, state, edited, recipeId, confidence, template } = row;
    const values = [channel, start, end, score, origin, state, edited, recipeId, confidence, template];
    longest = Math.max(longest, end - start);
    const { lastInsertRowid } = store.run(
      INSERT,
      row.id ?? null,
      restorationId,
      ...values,
      row.similarity,
      row.detail,
    );
    return Number(lastInsertRowid);
  });
  store.run(
    "UPDATE restorations SET alarms = alarms + ?, longestAlarm = max(longestAlarm, ?) WHERE id = ?",
    rows.filter(({ state }) => state === "active").length,
    longest,
    restorationId,
  );
  return ids;
}

/** Returns the rows that were there. */
export function takeAlarms({ store }: Library, restorationId: number, ids: number[]): AlarmRow[] {
  const sql = `DELETE FROM alarms WHERE id = ? AND restorationId = ? RETURNING id, ${FIELDS}`;
  const rows = ids.flatMap((id) => store.all<AlarmRow>(sql, id, restorationId));
  const active = rows.filter(({ state }) => state === "active").length;
  store.run("UPDATE restorations SET alarms = alarms - ? WHERE id = ?", active, restorationId);
  return rows;
}

export function alarmRow({ store }: Library, restorationId: number, id: number): AlarmRow | undefined {
  return store.get(`${SELECT} WHERE id = ? AND restorationId = ?`, id, restorationId);
}

/** Deleted ones included. */
export function alarmRowsIn(
  { store }: Library,
  { id, longestAlarm }: RestorationRow,
  span: Span,
): AlarmRow[] {
  const where = `restorationId = @id AND start < @end AND ${ENDS_AFTER}`;
  return store.all(`${SELECT} WHERE ${where} ORDER BY start, channel`, { ...span, id, longestAlarm });
}

export function editedAlarmRows({ store }: Library, restorationId: number): AlarmRow[] {
  return store.all(`${SELECT} WHERE restorationId = ? AND edited`, restorationId);
}

export function getAlarm({ store }: Library, id: number): StoredAlarm {
  const published = "(SELECT version FROM restorations WHERE id = restorationId) IS NOT NULL";
  const row = store.get<AlarmRow>(`${SELECT} WHERE id = ? AND state != 'deleted' AND ${published}`, id);
  return storedAlarmOf(found(row, "alarm", id));
}

export function listAlarms(library: Library, id: number, query: AlarmQuery): Page<StoredAlarm> {
  const { store } = library;
  const filters = {
    start: ENDS_AFTER,
    end: "start < @end",
    channel: "channel = @channel",
    origin: "origin = @origin",
    state: "state = @state",
  };
  const where = whereGiven(query, filters, VISIBLE);
  const order = ORDERS[query.sort].map((key) => `${key} ${query.descending ? "DESC" : "ASC"}`).join();
  return store.read(() => {
    const values = { ...query, id, longestAlarm: publishedRow(library, id).longestAlarm };
    const rows = store.all<AlarmRow>(
      `${SELECT} ${where} ORDER BY ${order} LIMIT @limit OFFSET @offset`,
      values,
    );
    return { total: store.count(`alarms ${where}`, values), items: rows.map(storedAlarmOf) };
  });
}

/** The SQL for each of the packed columns. */
const PACKED = {
  id: "id",
  start: "start",
  end: '"end"',
  score: "score",
  confidence: "confidence",
  channel: "channel",
  origin: `CASE origin ${ALARM_ORIGINS.map((origin, index) => `WHEN '${origin}' THEN ${index}`).join(" ")} END`,
  disabled: "state = 'disabled'",
};

export function packAlarms(library: Library, id: number): ArrayBuffer {
  const names = Object.keys(PACKED) as (keyof typeof PACKED)[];
  // A string of JSON for each column crosses from SQLite faster than 100,000 rows do.
  const lists = library.store.get<Record<keyof typeof PACKED, string>>(
    `SELECT ${names.map((name) => `json_group_array(${PACKED[name]}) AS "${name}"`).join()}
     FROM (SELECT * FROM alarms WHERE ${VISIBLE} ORDER BY start, channel)`,
    { id: publishedRow(library, id).id },
  );
  const values: (number | null)[][] = names.map((name) => JSON.parse(lists?.[name] ?? "[]"));
  const buffer = new ArrayBuffer(values[0].length * PACKED_ALARM_BYTES);
  const columns = unpackAlarms(buffer);
  names.forEach((name, i) => columns[name].set(values[i].map((value) => value ?? NaN)));
  return buffer;
}
