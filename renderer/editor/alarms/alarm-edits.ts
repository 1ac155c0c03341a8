/** Turns a drag or a key press on some alarms into edits that keep each one whole and inside the recording. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Edit, StoredAlarm } from "../../../shared/contract/api/restorations.ts";
import { shifted } from "../../../shared/engine/basics/spans.ts";
import { clamp } from "../../waveform/view.ts";

export type Grip = "start" | "end" | "whole";

export const idsOf = (alarms: StoredAlarm[]): number[] => alarms.map(({ id }) => id);

/** The alarms as they would be with that part of each moved by some frames. */
export function adjusted<T extends Span>(alarms: T[], grip: Grip, by: number, frames: number): T[] {
  if (grip === "start")
    return alarms.map((alarm) => ({ ...alarm, start: clamp(alarm.start + by, 0, alarm.end - 1) }));
  if (grip === "end")
    return alarms.map((alarm) => ({ ...alarm, end: clamp(alarm.end + by, alarm.start + 1, frames) }));
  const allowed = alarms.reduce((most, { start, end }) => clamp(most, -start, frames - end), by);
  return alarms.map((alarm) => shifted(alarm, allowed));
}

export function adjustment(alarms: StoredAlarm[], grip: Grip, by: number, frames: number): Edit[] {
  const after = adjusted(alarms, grip, by, frames);
  if (grip === "whole") {
    const distance = alarms.length > 0 ? after[0].start - alarms[0].start : 0;
    return distance === 0 ? [] : [{ action: "move", ids: idsOf(alarms), by: distance }];
  }
  return after
    .filter((alarm, index) => alarm[grip] !== alarms[index][grip])
    .map((alarm) => ({ action: "resize", ids: [alarm.id], [grip]: alarm[grip] }));
}

/** At the cursor where that is inside any of them; otherwise each in its middle. */
export function splitting(alarms: StoredAlarm[], cursor: number): Edit[] {
  const crossed = alarms.filter(({ start, end }) => start < cursor && cursor < end);
  if (crossed.length > 0) return [{ action: "split", ids: idsOf(crossed), at: cursor }];
  return alarms
    .filter(({ start, end }) => end - start > 1)
    .map(({ id, start, end }) => ({ action: "split", ids: [id], at: Math.floor((start + end) / 2) }));
}

/** Nothing, unless two of them share a channel. */
export function merging(alarms: StoredAlarm[]): Edit[] {
  const channels = new Set(alarms.map(({ channel }) => channel));
  return alarms.length > channels.size ? [{ action: "merge", ids: idsOf(alarms) }] : [];
}

/** Leaves alone each channel that has one of `standing` already, but enables that if need be. */
export function adding(span: Span, channels: number[], standing: StoredAlarm[]): Edit[] {
  const bare = channels.filter((channel) => !standing.some((alarm) => alarm.channel === channel));
  const disabled = standing.filter(({ state }) => state === "disabled");
  return [
    ...(bare.length > 0 ? [{ action: "add" as const, ...span, channels: bare }] : []),
    ...toggling(disabled),
  ];
}

export function toggling(alarms: StoredAlarm[]): Edit[] {
  const action = alarms.some(({ state }) => state === "active") ? "disable" : "enable";
  return alarms.length > 0 ? [{ action, ids: idsOf(alarms) }] : [];
}
