/** A restoration's alarms as columns sorted by start. An edit makes a new table; nothing here changes in place. */
import type { Span } from "../../shared/contract/alarm.ts";
import {
  ALARM_ORIGINS,
  type AlarmColumns,
  PACKED_ALARM_BYTES,
  unpackAlarms,
} from "../../shared/contract/api/packed-alarms.ts";
import type { StoredAlarm } from "../../shared/contract/api/restorations.ts";
import { byPosition } from "../../shared/engine/spans.ts";

/** The scores, in standard deviations, from which a click counts as moderate and as severe. */
export const MODERATE_SCORE = 10;
export const SEVERE_SCORE = 30;
export const SEVERITIES = ["faint", "moderate", "severe"] as const;
export const severityOf = (score: number): number =>
  Number(score >= MODERATE_SCORE) + Number(score >= SEVERE_SCORE);

export type AlarmOrder = "time" | "channel" | "length" | "severity" | "confidence" | "origin";

const COLUMNS = ["id", "start", "end", "score", "confidence", "channel", "origin", "disabled"] as const;

export class AlarmTable {
  readonly columns: AlarmColumns;
  readonly #longest: number = 0;

  constructor(columns: AlarmColumns = unpackAlarms(new ArrayBuffer(0))) {
    this.columns = columns;
    const { count, start, end } = columns;
    for (let row = 0; row < count; row++) this.#longest = Math.max(this.#longest, end[row] - start[row]);
  }

  get count(): number {
    return this.columns.count;
  }

  /** The first row that starts at or after a frame. */
  rowFrom(frame: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.columns.start[middle] < frame) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Rows that hold every alarm touching the span. The first few may end before it. */
  rowsNear(span: Span): Span {
    return { start: this.rowFrom(span.start - this.#longest), end: this.rowFrom(span.end) };
  }

  touching(span: Span, channel?: number): StoredAlarm[] {
    const found = [];
    for (let { start: row, end } = this.rowsNear(span); row < end; row++) {
      const isInChannel = channel === undefined || this.columns.channel[row] === channel;
      if (isInChannel && this.columns.end[row] > span.start) found.push(this.at(row));
    }
    return found;
  }

  find(id: number | undefined): StoredAlarm | undefined {
    const row = this.columns.id.indexOf(id ?? NaN);
    return row < 0 ? undefined : this.at(row);
  }

  withIds(ids: ReadonlySet<number>): StoredAlarm[] {
    const found = [];
    for (let row = 0; row < this.count && found.length < ids.size; row++) {
      if (ids.has(this.columns.id[row])) found.push(this.at(row));
    }
    return found;
  }

  at(row: number): StoredAlarm {
    const { id, channel, start, end, score, confidence, origin, disabled } = this.columns;
    return {
      id: id[row],
      channel: channel[row],
      start: start[row],
      end: end[row],
      score: score[row],
      confidence: Number.isNaN(confidence[row]) ? undefined : confidence[row],
      origin: ALARM_ORIGINS[origin[row]],
      state: disabled[row] ? "disabled" : "active",
    };
  }

  edited(changed: StoredAlarm[], removed: number[]): AlarmTable {
    const old = this.columns;
    const gone = new Set([...removed, ...changed.map(({ id }) => id)]);
    const added = changed.toSorted(byPosition);
    // A negative source -1 - n is added[n].
    const sources = new Int32Array(old.count + added.length);
    let count = 0;
    for (let row = 0, next = 0; row <= old.count; row++) {
      while (next < added.length && !(old.start[row] <= added[next].start)) sources[count++] = -1 - next++;
      if (row < old.count && !gone.has(old.id[row])) sources[count++] = row;
    }
    const fresh = added.map((alarm) => ({
      ...alarm,
      confidence: alarm.confidence ?? NaN,
      origin: ALARM_ORIGINS.indexOf(alarm.origin),
      disabled: Number(alarm.state === "disabled"),
    }));
    const columns = unpackAlarms(new ArrayBuffer(count * PACKED_ALARM_BYTES));
    for (const name of COLUMNS) {
      const [from, to] = [old[name], columns[name]];
      for (let row = 0; row < count; row++) {
        to[row] = sources[row] < 0 ? fresh[-1 - sources[row]][name] : from[sources[row]];
      }
    }
    return new AlarmTable(columns);
  }

  /** Ties stay in order of time. */
  sortedIds(order: AlarmOrder, descending: boolean): number[] {
    const { id, start, end, score, confidence, channel, origin } = this.columns;
    if (order === "time") return descending ? Array.from(id).reverse() : Array.from(id);
    const keys = {
      channel: () => channel,
      length: () => end.map((frame, row) => frame - start[row]),
      severity: () => score,
      confidence: () => confidence.map((value) => (Number.isNaN(value) ? -1 : value)),
      origin: () => origin,
    }[order]();
    const sign = descending ? -1 : 1;
    return Array.from(id, (_, row) => row)
      .sort((a, b) => sign * (keys[a] - keys[b]))
      .map((row) => id[row]);
  }
}
