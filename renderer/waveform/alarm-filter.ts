/** Which alarms a list shows. Lengths and confidences are compared as the list writes them. */
import type { KindName } from "../../shared/contract/alarm.ts";
import type { StoredAlarm } from "../../shared/contract/api/restorations.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { decimalsOfMs } from "./axes.ts";

/** Every bound is inclusive. */
export interface ListFilter {
  kind?: KindName;
  channel?: number;
  state?: StoredAlarm["state"];
  leastMs?: number;
  mostMs?: number;
  /** Of confidence. An alarm that has none passes neither. */
  leastPercent?: number;
  mostPercent?: number;
}

export const isNarrowing = (filter: ListFilter): boolean =>
  Object.values(filter).some((value) => value !== undefined);

const isWithin = (value: number, least: number | undefined, most: number | undefined): boolean =>
  (least === undefined || value >= least) && (most === undefined || value <= most);

export function passes(alarm: StoredAlarm, filter: ListFilter, sampleRate: number): boolean {
  const { kind, channel, state, leastMs, mostMs, leastPercent, mostPercent } = filter;
  const ms = (1000 * spanLength(alarm)) / sampleRate;
  const unit = 10 ** decimalsOfMs(ms);
  return (
    (kind === undefined || kind === (alarm.kind ?? "click")) &&
    (channel === undefined || channel === alarm.channel) &&
    (state === undefined || state === alarm.state) &&
    isWithin(Math.round(ms * unit) / unit, leastMs, mostMs) &&
    isWithin(Math.round(100 * (alarm.confidence ?? NaN)), leastPercent, mostPercent)
  );
}
