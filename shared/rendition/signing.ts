import type { Signature } from "./marks.ts";
import { type RenditionAlarm, sameSpanAndKind } from "./rendition.ts";

/** What `alarm` is to remember as `foundAs`, when it takes the place of `before`. */
export function stateFound(alarm: RenditionAlarm, before: RenditionAlarm): RenditionAlarm["foundAs"] {
  if (!alarm.edited || alarm.origin === "person") return undefined;
  return before.edited || before.state === "deleted" ? before.foundAs : before.state;
}

/**
 * Credits a person with turning `before`, or nothing, into `alarm`. Whoever shaped it before keeps their credit,
 * as their work is still in it; whoever set its state before loses theirs.
 */
export function signed<A extends RenditionAlarm>(
  alarm: A,
  before: RenditionAlarm | undefined,
  by: Signature | undefined,
): A {
  if (!alarm.edited) return alarm;
  const isPlaced = alarm.origin === "person" && !(before && sameSpanAndKind(before, alarm));
  const isSwitched = before ? before.state !== alarm.state : alarm.origin !== "person";
  return {
    ...alarm,
    placedBy: isPlaced && by ? [...(before?.placedBy ?? []), by] : before?.placedBy,
    switchedBy: isSwitched ? by : before?.switchedBy,
  };
}
