/** Repairs the alarms that have a kind, in the same way under every method, round the method's repair of clicks. */
import type { Alarm, DamageKind } from "../../contract/alarm.ts";
import type { Block } from "../basics/block.ts";
import { release } from "../basics/samples.ts";
import { inChannel } from "../basics/spans.ts";
import { bridge, interpolateSpans, repairOrder } from "../repair/interpolate.ts";

/** A method's `repair`, with its settings and study. */
export type ClickRepair = (block: Block, clicks: Alarm[]) => Float64Array[];

function interpolate(block: Block, channels: Float64Array[], alarms: Alarm[]): void {
  channels.forEach((samples, channel) => {
    const own = inChannel(alarms, channel);
    if (own.length > 0) samples.set(interpolateSpans(block, samples, own, repairOrder.default));
  });
}

/** A method's output counts only inside its own alarms. */
function takeClicks(block: Block, clicks: Alarm[], repairClicks: ClickRepair): void {
  if (clicks.length === 0) return;
  const repaired = repairClicks(block, clicks);
  for (const { channel, start, end } of clicks) {
    block.channels[channel].set(repaired[channel].subarray(start, end), start);
  }
  release(repaired.filter((samples) => !block.channels.some(({ buffer }) => buffer === samples.buffer)));
}

/**
 * New channels, as from a method's `repair`. Each step changes `channels` in place, inside its own alarms only,
 * while `block` keeps the audio as it was.
 */
export function repairDamage(block: Block, alarms: Alarm[], repairClicks: ClickRepair): Float64Array[] {
  const ofKind = (kind?: DamageKind): Alarm[] => alarms.filter((alarm) => alarm.kind === kind);
  const clicks = ofKind(undefined);
  if (clicks.length === alarms.length) return repairClicks(block, alarms);

  const channels = block.channels.map((samples) => samples.slice());
  // What a gap holds would mislead the method's models.
  for (const gap of ofKind("gap")) bridge(channels[gap.channel], gap);
  takeClicks({ ...block, channels }, clicks, repairClicks);
  interpolate(block, channels, ofKind("burst"));
  interpolate(block, channels, ofKind("gap"));
  interpolate(block, channels, ofKind("crackle"));
  return channels;
}
