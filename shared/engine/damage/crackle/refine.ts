/** The later passes, which run only round the alarms that ask for them. */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import { intersection, joinSpans, widened } from "../../basics/spans.ts";
import { HOP } from "../../kernels/crackle-sizes.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { handlingOf } from "./detail.ts";
import type { Excerpt } from "./excerpt.ts";
import { type CrackleTools, MOST_PASSES, runPass, type Stretch } from "./pass.ts";

/** Later passes hear this many hops on either side of their alarms. */
const REFINING_HOPS = 5;

/** Runs pass number `pass` on what the earlier ones leave round `spans`. Returns the sum of all their changes. */
function refined(
  tools: CrackleTools,
  stretches: Stretch[],
  earlier: Float32Array[],
  spans: Span[],
  pass: number,
): Float32Array[] {
  const totals = earlier.map((change) => scratch(Float32Array, change));
  const whole = { start: 0, end: totals[0].length };
  const regions = spans
    .map(({ start, end }) => ({ start: HOP * Math.floor(start / HOP), end: HOP * Math.ceil(end / HOP) }))
    .map((hops) => intersection(widened(hops, REFINING_HOPS * HOP), whole));
  for (const { start, end } of joinSpans(regions)) {
    withKernels((kernels) => {
      const rest = stretches.map((stretch, side) => {
        const [left, taken] = [stretch.left, stretch.taken].map((x) =>
          scratch(Float32Array, x.subarray(start, end)),
        );
        const change = earlier[side].subarray(start).byteOffset;
        kernels.subtractSingles(left.byteOffset, change, left.length);
        kernels.addSingles(taken.byteOffset, change, taken.length);
        return { left, taken };
      });
      runPass(tools, rest, pass).forEach(({ change }, side) =>
        kernels.addSingles(totals[side].subarray(start).byteOffset, change.byteOffset, change.length),
      );
    });
  }
  return totals;
}

/** Each channel's whole change after each pass that an alarm asks for, from the `first` on. */
export function changesByPass(
  tools: CrackleTools,
  stretches: Stretch[],
  first: Float32Array[],
  excerpt: Excerpt,
  alarms: Alarm[],
): Float32Array[][] {
  const changes = [first];
  for (let pass = 1; pass < MOST_PASSES; pass++) {
    const spans = alarms
      .filter((alarm) => handlingOf(alarm).passes > pass)
      .map(({ start, end }) => ({ start: excerpt.fromBlock(start), end: excerpt.fromBlock(end) + 1 }))
      .sort((a, b) => a.start - b.start);
    if (spans.length === 0) break;
    changes.push(refined(tools, stretches, changes[pass - 1], spans, pass));
  }
  return changes;
}
