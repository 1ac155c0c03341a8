/** Alarms of one kind that touch or overlap are repaired as one, so the limit on length holds for them together. */
import { DAMAGE_KINDS, longestAlarm, type Shape } from "../../contract/alarm.ts";
import { spanLength } from "./spans.ts";

export interface Run<Member> extends Shape {
  /** In order of their starts. */
  members: Member[];
}

/** Crackle is repaired a piece at a time, however long it lasts. */
const JOINING_KINDS = [undefined, ...DAMAGE_KINDS.filter((kind) => kind !== "crackle")];

/** Each run of joined spans, of one kind and channel, that is too long to repair. */
export function* overlongRuns<Member extends Shape>(
  spans: Member[],
  sampleRate: number,
): Generator<Run<Member>, undefined> {
  for (const kind of JOINING_KINDS) {
    const sorted = spans
      .filter((span) => span.kind === kind)
      .sort((a, b) => a.channel - b.channel || a.start - b.start);
    for (let first = 0, next = 0; first < sorted.length; first = next) {
      const { channel, start } = sorted[first];
      let { end } = sorted[first];
      for (next++; sorted[next]?.channel === channel && sorted[next].start <= end; next++) {
        end = Math.max(end, sorted[next].end);
      }
      if (spanLength({ start, end }) > longestAlarm(sampleRate, kind))
        yield { channel, start, end, kind, members: sorted.slice(first, next) };
    }
  }
}

export function findOverlongRun<Member extends Shape>(
  spans: Member[],
  sampleRate: number,
): Run<Member> | undefined {
  return overlongRuns(spans, sampleRate).next().value;
}
