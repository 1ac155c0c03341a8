/** Repairs the alarms that have a kind, in the same way under every method, round the method's repair of clicks. */
import type { Alarm, ChannelSpan, DamageKind, Span } from "../../contract/alarm.ts";
import type { Block } from "../basics/block.ts";
import { release } from "../basics/samples.ts";
import { hull, overlaps } from "../basics/spans.ts";
import { bridge } from "../repair/interpolate.ts";
import { addBursts, findBursts } from "./burst/burst.ts";
import { fillDrowned, fillMarkedGaps } from "./gap/fill.ts";
import { reachOf } from "./reach.ts";
import { hasTail } from "./tail/detail.ts";
import { subtractTails } from "./tail/subtract-tails.ts";

/** A method's `repair`, with its settings and study. */
export type ClickRepair = (block: Block, clicks: Alarm[]) => Float64Array[];

/** A method's output counts only inside its own alarms. */
function takeClicks(block: Block, clicks: Alarm[], repairClicks: ClickRepair): void {
  if (clicks.length === 0) return;
  const repaired = repairClicks(block, clicks);
  for (const { channel, start, end } of clicks) {
    block.channels[channel].set(repaired[channel].subarray(start, end), start);
  }
  release(repaired.filter((samples) => !block.channels.some(({ buffer }) => buffer === samples.buffer)));
}

const holds = (outer: ChannelSpan, inner: ChannelSpan): boolean =>
  outer.channel === inner.channel && outer.start <= inner.start && inner.end <= outer.end;

/** `wanted`, and what the later steps listen to when they repair it. */
function heardFrom(wanted: Span, alarms: Alarm[], sampleRate: number): Span {
  const reaches = alarms.flatMap(({ kind, ...span }) =>
    kind === "gap" && overlaps(span, wanted) ? reachOf({ kind, ...span }, sampleRate) : [],
  );
  return hull([reachOf({ kind: "crackle", ...wanted }, sampleRate), ...reaches]);
}

/**
 * New channels, as from a method's `repair`, with all but the crackle repaired, and right wherever the repair of `wanted` listens. Each step changes `channels` in place, inside its own alarms only,
 * while `block` keeps the audio as it was.
 */
export function repairDamage(
  block: Block,
  alarms: Alarm[],
  wanted: Span,
  repairClicks: ClickRepair,
): Float64Array[] {
  const ofKind = (kind?: DamageKind): Alarm[] => alarms.filter((alarm) => alarm.kind === kind);
  const clicks = ofKind(undefined);
  const channels = block.channels.map((samples) => samples.slice());
  // What a gap holds would mislead the method's models.
  for (const gap of ofKind("gap")) bridge(channels[gap.channel], gap);
  const sofar = { ...block, channels };
  // Bursts and clicks each mislead the other's repair, so the bursts are sketched first and finished after.
  const heads = subtractTails(sofar, alarms.filter(hasTail));
  const bursts = [...ofKind("burst"), ...heads];
  const sketched = findBursts(sofar, bursts, { care: "sketch" });
  addBursts(channels, sketched, -1);
  takeClicks(
    sofar,
    clicks.filter((click) => !bursts.some((burst) => holds(burst, click))),
    repairClicks,
  );
  const heard = heardFrom(wanted, alarms, block.sampleRate);
  addBursts(channels, findBursts(sofar, bursts, { care: "final", sketched, wanted: heard }), -1);
  fillDrowned(block, channels, alarms, heard);
  fillMarkedGaps(block, channels, ofKind("gap"), heard);
  return channels;
}
