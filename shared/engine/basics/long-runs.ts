/** Alarms that touch or overlap are repaired as one gap, so the limit on length holds for them together. */
import { type ChannelSpan, longestAlarm } from "../../contract/alarm.ts";
import { spanLength } from "./spans.ts";

export interface Run<Member> extends ChannelSpan {
  /** In order of their starts. */
  members: Member[];
}

/** The first run of joined spans in one channel that is too long to repair. */
export function findOverlongRun<Member extends ChannelSpan>(
  spans: Member[],
  sampleRate: number,
): Run<Member> | undefined {
  const sorted = spans.toSorted((a, b) => a.channel - b.channel || a.start - b.start);
  for (let first = 0, next = 0; first < sorted.length; first = next) {
    const { channel, start } = sorted[first];
    let { end } = sorted[first];
    for (next++; sorted[next]?.channel === channel && sorted[next].start <= end; next++) {
      end = Math.max(end, sorted[next].end);
    }
    if (spanLength({ start, end }) > longestAlarm(sampleRate)) {
      return { channel, start, end, members: sorted.slice(first, next) };
    }
  }
  return undefined;
}
