/** Finds cracks and thumps, and lets a method look for clicks in what their repair leaves. */
import type { Alarm } from "../../contract/alarm.ts";
import { LONGEST_TAIL_MS } from "../../contract/template-set.ts";
import type { Block } from "../basics/block.ts";
import { release } from "../basics/samples.ts";
import { byPosition, collide, intersection, shifted, spanLength } from "../basics/spans.ts";
import { addBursts, findBursts } from "./burst/burst.ts";
import { findCracks } from "./crack/find-cracks.ts";
import { alarmOf, headAlarmsOf } from "./tail/found-tail.ts";
import { subtractTails } from "./tail/subtract-tails.ts";
import { hasTail } from "./tail/detail.ts";
import { findKnownThumps } from "./thump/known-thumps.ts";
import { findLoneThumps } from "./thump/lone-thumps.ts";
import type { WiderLook } from "./wider-look.ts";

/** What is wanted: cracks, any thumps, and those that ring like one of these splines. */
export interface LongSearch {
  cracks: boolean;
  thumps: boolean;
  tails?: number[][];
}

/** In frames of the master. Each search sees the sketch without what the earlier ones found. */
function longDamageIn(
  block: Block,
  { sketch, frames }: WiderLook,
  { cracks, thumps, tails = [] }: LongSearch,
): Alarm[] {
  const cellOf = (frame: number): number => frame / sketch.factor - sketch.first;
  const own = { start: cellOf(block.start), end: cellOf(block.start + block.channels[0].length) };
  const wanted = { ...own, start: own.start - (LONGEST_TAIL_MS * sketch.rate) / 1000 };
  const turns = cracks ? findCracks(sketch, wanted).flatMap((crack) => crack.tails) : [];
  const known = findKnownThumps(
    sketch,
    tails.map((weights) => Float64Array.from(weights)),
    wanted,
  );
  const found = [
    ...turns.map((tail) => alarmOf(sketch, tail, "crack", frames)),
    ...known.flatMap((tail) => [
      alarmOf(sketch, tail, "thump", frames),
      ...headAlarmsOf(sketch, tail, frames),
    ]),
  ];
  const lone = thumps ? findLoneThumps(sketch, own, frames) : [];
  return [...found, ...lone.filter((thump) => !found.some((alarm) => collide(alarm, thump)))];
}

/** Alarms as from a method's `detect`. Those with a tail may reach past the block's ends. */
export function withLongDamage(
  block: Block,
  wider: WiderLook | undefined,
  search: LongSearch,
  detectClicks: (block: Block) => Alarm[],
): Alarm[] {
  const long = wider ? longDamageIn(block, wider, search).map((alarm) => shifted(alarm, -block.start)) : [];
  if (long.length === 0) return detectClicks(block);
  long.sort(byPosition);
  const cleaned = { ...block, channels: block.channels.map((samples) => samples.slice()) };
  const whole = { start: 0, end: block.channels[0].length };
  const bursts = long
    .filter(({ kind }) => kind === "burst")
    .map((burst) => ({ ...burst, ...intersection(burst, whole) }))
    .filter((burst) => spanLength(burst) > 0);
  const heads = [...subtractTails(cleaned, long.filter(hasTail)), ...bursts];
  addBursts(cleaned.channels, findBursts(cleaned, heads, { care: "sketch" }), -1);
  const clicks = detectClicks(cleaned).filter((click) => !heads.some((head) => collide(head, click)));
  release(cleaned.channels);
  return [...long, ...clicks];
}
