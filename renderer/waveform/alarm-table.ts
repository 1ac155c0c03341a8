/** A restoration's alarms as columns sorted by start. An edit makes a new table; nothing here changes in place. */
import {
  type ChannelSpan,
  KIND_NAMES,
  type KindName,
  kindNamed,
  type Span,
} from "../../shared/contract/alarm.ts";
import {
  ALARM_COLUMNS,
  ALARM_ORIGINS,
  type AlarmColumns,
  packedBytes,
  unpackAlarms,
} from "../../shared/contract/api/packed-alarms.ts";
import type { StoredAlarm } from "../../shared/contract/api/restorations.ts";
import { byPosition } from "../../shared/engine/basics/spans.ts";

/** The scores, in standard deviations, from which a click counts as moderate and as severe. */
export const MODERATE_SCORE = 10;
export const SEVERE_SCORE = 30;
export const SEVERITIES = ["faint", "moderate", "severe"] as const;
export const severityOf = (score: number): number =>
  Number(score >= MODERATE_SCORE) + Number(score >= SEVERE_SCORE);

export const KIND_LABELS: Record<KindName, string> = {
  click: "Click",
  burst: "Burst",
  thump: "Thump",
  gap: "Gap",
  crack: "Crack",
  crackle: "Crackle",
};

export type AlarmOrder = "time" | "channel" | "length" | "severity" | "confidence" | "origin" | "kind";

const NEARBY_ROWS = 100;
/** Searching for each of this many is quicker than looking every row up in a set. */
const FEW_IDS = 16;

export class AlarmTable {
  readonly columns: AlarmColumns;
  /** Whatever their state. */
  readonly counts: Record<KindName, number>;
  readonly #longest: number;
  #lastFound = 0;

  constructor(columns: AlarmColumns = unpackAlarms(new ArrayBuffer(0))) {
    this.columns = columns;
    const { count, start, end, kind } = columns;
    const counts = new Uint32Array(KIND_NAMES.length);
    let longest = 0;
    for (let row = 0; row < count; row++) {
      longest = Math.max(longest, end[row] - start[row]);
      counts[kind[row]]++;
    }
    this.#longest = longest;
    this.counts = Object.fromEntries(KIND_NAMES.map((name, i) => [name, counts[i]])) as typeof this.counts;
  }

  /** Whether any is more than a click. */
  get hasKinds(): boolean {
    return this.counts.click < this.count;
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

  ofKind(name: KindName): StoredAlarm[] {
    const [found, wanted] = [[] as StoredAlarm[], KIND_NAMES.indexOf(name)];
    for (let row = -1; (row = this.columns.kind.indexOf(wanted, row + 1)) >= 0;) found.push(this.at(row));
    return found;
  }

  /** For each row, 1 if it repairs nothing: it is disabled, or reaches into a protection. */
  unrepaired(protections: ChannelSpan[]): Uint8Array {
    const { disabled, channel, end } = this.columns;
    const flags = disabled.slice();
    for (const protection of protections) {
      const rows = this.rowsNear(protection);
      for (let row = rows.start; row < rows.end; row++)
        if (channel[row] === protection.channel && end[row] > protection.start) flags[row] = 1;
    }
    return flags;
  }

  find(id: number | undefined): StoredAlarm | undefined {
    const row = id === undefined ? -1 : this.#rowOf(id);
    return row < 0 ? undefined : this.at(row);
  }

  withIds(ids: ReadonlySet<number>): StoredAlarm[] {
    return this.#rowsOf(ids).map((row) => this.at(row));
  }

  at(row: number): StoredAlarm {
    const { id, channel, start, end, score, confidence, origin, disabled, kind } = this.columns;
    return {
      id: id[row],
      channel: channel[row],
      start: start[row],
      end: end[row],
      kind: kindNamed(KIND_NAMES[kind[row]]),
      score: score[row],
      confidence: Number.isNaN(confidence[row]) ? undefined : confidence[row],
      origin: ALARM_ORIGINS[origin[row]],
      state: disabled[row] ? "disabled" : "active",
    };
  }

  /** The rows between changes are copied whole, so that this costs little before an edit is heard. */
  edited(changed: StoredAlarm[], removed: number[]): AlarmTable {
    const old = this.columns;
    const gone = this.#rowsOf(new Set([...removed, ...changed.map(({ id }) => id)]));
    const added = changed.toSorted(byPosition);
    const places = added.map(({ start }) => this.rowFrom(start + 1));
    const fresh = added.map((alarm) => ({
      ...alarm,
      confidence: alarm.confidence ?? NaN,
      origin: ALARM_ORIGINS.indexOf(alarm.origin),
      kind: KIND_NAMES.indexOf(alarm.kind ?? "click"),
      disabled: Number(alarm.state === "disabled"),
    }));
    const count = old.count - gone.length + added.length;
    const columns = unpackAlarms(new ArrayBuffer(packedBytes(count)));
    for (let from = 0, to = 0, nextGone = 0, nextAdded = 0; to < count;) {
      const end = Math.min(gone[nextGone] ?? old.count, places[nextAdded] ?? old.count);
      for (const name of ALARM_COLUMNS) columns[name].set(old[name].subarray(from, end), to);
      to += end - from;
      from = end;
      if (places[nextAdded] === end) {
        for (const name of ALARM_COLUMNS) columns[name][to] = fresh[nextAdded][name];
        to++;
        nextAdded++;
      } else {
        from++;
        nextGone++;
      }
    }
    return new AlarmTable(columns);
  }

  /** Ties stay in order of time. */
  sortedIds(order: AlarmOrder, descending: boolean, only?: (alarm: StoredAlarm) => boolean): number[] {
    const { id, start, end, score, confidence, channel, origin, kind } = this.columns;
    const rows = [];
    for (let row = 0; row < this.count; row++) if (!only || only(this.at(row))) rows.push(row);
    if (order === "time") return (descending ? rows.reverse() : rows).map((row) => id[row]);
    const keys = {
      channel: () => channel,
      length: () => end.map((frame, row) => frame - start[row]),
      severity: () => score,
      confidence: () => confidence.map((value) => (Number.isNaN(value) ? -1 : value)),
      origin: () => origin,
      kind: () => kind,
    }[order]();
    const sign = descending ? -1 : 1;
    return rows.sort((a, b) => sign * (keys[a] - keys[b])).map((row) => id[row]);
  }

  /** A list asks for neighbours one after another, so the search begins a little before the last row found. */
  #rowOf(id: number): number {
    const near = this.columns.id.indexOf(id, Math.max(0, this.#lastFound - NEARBY_ROWS));
    const row = near < 0 ? this.columns.id.indexOf(id) : near;
    if (row >= 0) this.#lastFound = row;
    return row;
  }

  #rowsOf(ids: ReadonlySet<number>): number[] {
    if (ids.size <= FEW_IDS) {
      const rows = [...ids].map((id) => this.#rowOf(id));
      return rows.filter((row) => row >= 0).sort((a, b) => a - b);
    }
    const rows = [];
    for (let row = 0; row < this.count; row++) if (ids.has(this.columns.id[row])) rows.push(row);
    return rows;
  }
}
