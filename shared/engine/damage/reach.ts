/** How much audio the repair of each kind of damage listens to. */
import { type Alarm, type DamageKind, LONGEST_DAMAGE_MS, type Span } from "../../contract/alarm.ts";
import { msToSamples } from "../basics/block.ts";
import { spanLength, widened } from "../basics/spans.ts";
import { tailIn } from "./tail/detail.ts";

/** On either side of the alarm. A repair may read no further, or the two sides of a seam would differ. */
export const REACH_MS: Record<DamageKind, number> = {
  burst: 510,
  thump: 600,
  crack: 600,
  gap: 500,
  crackle: 190,
};

/** Most bursts are short, and need only the frame beside them. */
const SHORT_BURST = { ms: 55, reachMs: 100 };

/** How far past a stretch the repair of an alarm that touches it can listen. */
export const FARTHEST_REACH_MS = LONGEST_DAMAGE_MS + 1 + Math.max(...Object.values(REACH_MS));

/** The audio that the repair of an alarm with a kind depends on. It may reach past the master's ends. */
export function reachOf(
  alarm: Span & Required<Pick<Alarm, "kind">> & Pick<Alarm, "detail">,
  sampleRate: number,
): Span {
  const tail = tailIn(alarm);
  // A known tail is subtracted as it is, so only the head listens.
  if (tail)
    return reachOf({ kind: "burst", start: alarm.start, end: alarm.start + tail.headEnd }, sampleRate);
  const isShortBurst = alarm.kind === "burst" && spanLength(alarm) <= msToSamples(SHORT_BURST.ms, sampleRate);
  return widened(alarm, msToSamples(isShortBurst ? SHORT_BURST.reachMs : REACH_MS[alarm.kind], sampleRate));
}
