import type { Span } from "../../contract/alarm.ts";
import { intersection, shifted, spanLength } from "../../engine/basics/spans.ts";

/** A long span's power is estimated from about this many of its samples. */
const MOST_TERMS = 600;

/**
 * The mean power of the slope of `samples`, less any `minus`: that follows the ear better than the level does. They
 * begin at the master's frame `start`. A span that they do not meet has none, nor has what is not a number.
 */
export function powerOf(span: Span, start: number, samples: Float64Array, minus?: Float64Array): number {
  const held = intersection(shifted(span, -start), { start: 1, end: samples.length });
  const step = Math.max(1, Math.floor(spanLength(held) / MOST_TERMS));
  let [sum, terms] = [0, 0];
  for (let t = held.start; t < held.end; t += step, terms++) {
    const slope = samples[t] - samples[t - 1] - (minus ? minus[t] - minus[t - 1] : 0);
    if (Number.isFinite(slope)) sum += slope * slope;
  }
  return sum / Math.max(1, terms);
}
