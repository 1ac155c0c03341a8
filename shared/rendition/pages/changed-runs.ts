/** Crackle joins a page's patches into a few long ones, so an edit is told by its samples and not by whole patches. */
import type { ChannelSpan, Patch, Span } from "../../contract/alarm.ts";
import { intersection, joinSpans } from "../../engine/basics/spans.ts";
import { patchesWithin, spanOfPatch } from "../patches.ts";
import { SpanMap } from "../span-map.ts";

/** Up to this many samples cost less to code again than a new run does to begin. */
const LONGEST_BRIDGE = 24;

/** Where two patches of one channel both have samples, and those differ. */
function differingSpans(a: Patch, b: Patch): Span[] {
  const { start, end } = intersection(spanOfPatch(a), spanOfPatch(b));
  const isSame = (t: number): boolean => Object.is(a.samples[t - a.start], b.samples[t - b.start]);
  const spans: Span[] = [];
  for (let t = start; t < end; t++) {
    if (isSame(t)) continue;
    const first = t;
    while (t < end && !isSame(t)) t++;
    spans.push({ start: first, end: t });
  }
  return spans;
}

/** Of joined patches: the `holes` that only `before` has, and the `runs` of `after` that are new or differ. */
export function changedRuns(before: Patch[], after: Patch[]): { holes: ChannelSpan[]; runs: Patch[] } {
  if (before.length === 0) return { holes: [], runs: after };
  const old = new SpanMap(before.map((patch) => ({ ...spanOfPatch(patch), patch })));
  const remaining = new SpanMap(after.map(spanOfPatch));
  const runs = after.flatMap((patch) => {
    const span = spanOfPatch(patch);
    const differing = old.within(span).flatMap((below) => differingSpans(below.patch, patch));
    const changed = [...old.outside(span), ...differing].sort((a, b) => a.start - b.start);
    return joinSpans(changed, LONGEST_BRIDGE).flatMap((part) => patchesWithin([patch], part));
  });
  return { holes: before.flatMap((patch) => remaining.outside(spanOfPatch(patch))), runs };
}
