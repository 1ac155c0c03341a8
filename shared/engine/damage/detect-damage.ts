/** Finds cracks and thumps, and lets a method look for clicks in what their repair leaves. */
import type { Alarm } from "../../contract/alarm.ts";
import { LONGEST_TAIL_MS } from "../../contract/template-set.ts";
import type { Block } from "../basics/block.ts";
import { release } from "../basics/samples.ts";
import { byPosition, collide, shifted } from "../basics/spans.ts";
import { addBursts, findBursts } from "./burst/burst.ts";
import { findCracks } from "./crack/find-cracks.ts";
import { alarmOf } from "./tail/found-tail.ts";
import { subtractTails } from "./tail/subtract-tails.ts";
import type { WiderLook } from "./wider-look.ts";

function cracksIn(block: Block, { sketch, frames }: WiderLook): Alarm[] {
  if (!sketch) return [];
  const cellOf = (frame: number): number => frame / sketch.factor - sketch.first;
  const wanted = {
    start: cellOf(block.start) - (LONGEST_TAIL_MS * sketch.rate) / 1000,
    end: cellOf(block.start + block.channels[0].length),
  };
  return findCracks(sketch, wanted).flatMap(({ tails }) =>
    tails.map((tail) => shifted(alarmOf(sketch, tail, "crack", frames), -block.start)),
  );
}

/** Alarms as from a method's `detect`. Those with a tail may reach past the block's ends. */
export function withLongDamage(
  block: Block,
  wider: WiderLook | undefined,
  detectClicks: (block: Block) => Alarm[],
): Alarm[] {
  const long = cracksIn(block, wider ?? { frames: block.start + block.channels[0].length }).sort(byPosition);
  if (long.length === 0) return detectClicks(block);
  const cleaned = { ...block, channels: block.channels.map((samples) => samples.slice()) };
  const heads = subtractTails(cleaned, long);
  addBursts(cleaned.channels, findBursts(cleaned, heads, { care: "sketch" }), -1);
  const clicks = detectClicks(cleaned).filter(
    (click) => click.kind === "crackle" || !heads.some((head) => collide(head, click)),
  );
  release(cleaned.channels);
  return [...long, ...clicks];
}
