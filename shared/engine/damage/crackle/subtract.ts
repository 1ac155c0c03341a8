/** Subtracts the network's change inside a channel's alarms. */
import type { Alarm } from "../../../contract/alarm.ts";
import { intersection } from "../../basics/spans.ts";
import { CELL } from "../../kernels/crackle-sizes.ts";
import { scratch } from "../../kernels/kernels.ts";
import { handlingOf } from "./detail.ts";
import type { Excerpt } from "./excerpt.ts";

/** The fades began `before` samples earlier than these arrays, and end `after` samples later. */
function subtractFaded(
  samples: Float64Array,
  change: ArrayLike<number>,
  depth: number,
  fade: number,
  before: number,
  after: number,
): void {
  for (let n = 0, { length } = samples; n < length; n++) {
    const edge = Math.min(fade, before + n + 1, after + length - n);
    // Floats far past full scale overflow singles, and are left as they are.
    if (Number.isFinite(change[n])) samples[n] -= (depth * change[n] * edge) / fade;
  }
}

/** `changes` holds the channel's change after each pass. Where alarms overlap, the later one counts. */
export function subtract(
  samples: Float64Array,
  excerpt: Excerpt,
  changes: Float32Array[],
  alarms: Alarm[],
): void {
  const fade = CELL * excerpt.factor;
  const results = alarms.map((alarm) => {
    const { passes, depth, fadesIn, fadesOut } = handlingOf(alarm);
    const span = intersection(alarm, excerpt.heard);
    const change = excerpt.unload(changes[passes - 1], span);
    const result = scratch(Float64Array, samples.subarray(span.start, span.end));
    const [before, after] = [
      fadesIn ? span.start - alarm.start : fade,
      fadesOut ? alarm.end - span.end : fade,
    ];
    subtractFaded(result, change, depth, fade, before, after);
    return result;
  });
  alarms.forEach(({ start }, i) => samples.set(results[i], Math.max(start, excerpt.heard.start)));
}
