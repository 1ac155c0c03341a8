/** The `detail` of a crack or a thump: the blow's frame and the head's end, both from the alarm's start, then a spline. */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import { spanLength } from "../../basics/spans.ts";
import type { Spline } from "./spline.ts";

const LARGEST_WEIGHT = 2 ** 32;
const DIGITS = 5;

export interface KnownTail {
  blow: number;
  headEnd: number;
  spline: Spline;
}

export const hasTail = ({ kind }: Pick<Alarm, "kind">): boolean => kind === "crack" || kind === "thump";

export function detailOfTail({ blow, headEnd, spline }: KnownTail): number[] {
  return [blow, headEnd, ...Array.from(spline, (weight) => Number(weight.toPrecision(DIGITS)) + 0)];
}

/** None for a person's alarm, or for one whose detail is not of this form. */
export function tailIn(alarm: Span & Pick<Alarm, "kind" | "detail">): KnownTail | undefined {
  if (!hasTail(alarm)) return undefined;
  const [blow, headEnd, ...weights] = alarm.detail ?? [];
  const isInside = (frame: number): boolean =>
    Number.isInteger(frame) && frame >= 0 && frame <= spanLength(alarm);
  const isTail = weights.length > 0 && weights.every((weight) => Math.abs(weight) <= LARGEST_WEIGHT);
  return isTail && isInside(blow) && isInside(headEnd)
    ? { blow, headEnd, spline: Float64Array.from(weights) }
    : undefined;
}
