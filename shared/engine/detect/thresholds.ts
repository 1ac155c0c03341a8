/** Turns errors, measured in standard deviations, into alarms. Lengths are in samples. */
import type { DirectedAlarm } from "./bidirectional.ts";

export interface Thresholds {
  /** An alarm holds at least one error above this. */
  high: number;
  /** It extends over the neighbouring errors above this. Equal to `high` for a single threshold. */
  low: number;
  /** It goes on across this many smaller errors in a row. */
  join: number;
}

/** In order, and more than `join` apart. An alarm's trigger is its first error above the high threshold. */
export function thresholdAlarms(errors: Float64Array, { high, low, join }: Thresholds): DirectedAlarm[] {
  const alarms: DirectedAlarm[] = [];
  for (let start = 0; start < errors.length; start++) {
    if (!(errors[start] > low)) continue;
    let end = start;
    let trigger = -1;
    let score = 0;
    for (let t = start; t <= end + join && t < errors.length; t++) {
      if (errors[t] > low) end = t + 1;
      if (errors[t] > high && trigger < 0) trigger = t;
      score = Math.max(score, errors[t]);
    }
    if (trigger >= 0) alarms.push({ start, end, trigger, score });
    start = end;
  }
  return alarms;
}
