/** The two units of work that a worker does. Positions here count from the master's start. */
import type { Alarm, Patch, Span } from "../contract/alarm.ts";
import type { SampleFormat } from "../contract/audio.ts";
import type { Block } from "./basics/block.ts";
import { repairDamage } from "./damage/repair-damage.ts";
import { gapsOf } from "./basics/gaps.ts";
import { methodOf } from "./methods/index.ts";
import type { Recipe } from "./recipe.ts";
import { finiteSamples, release, roundSamples } from "./basics/samples.ts";
import { byPosition, inChannel, intersection, overlaps, shifted, spanLength } from "./basics/spans.ts";

export interface DetectTask {
  recipe: Recipe;
  block: Block;
  /** Only alarms that touch this span are wanted: the rest of the block is context. */
  span: Span;
}

export interface RepairTask extends DetectTask {
  /** Active and sorted: all that touch the block. */
  alarms: Alarm[];
  sampleFormat: SampleFormat;
}

export function spanOf(block: Block): Span {
  return { start: block.start, end: block.start + block.channels[0].length };
}

const withFiniteSamples = (block: Block): Block =>
  block.fromIntegers ? block : { ...block, channels: block.channels.map(finiteSamples) };

/** A cut alarm loses its detail, which described the whole span. */
function cutTo(alarm: Alarm, bounds: Span): Alarm {
  if (alarm.start >= bounds.start && alarm.end <= bounds.end) return alarm;
  const cut = { ...alarm, ...intersection(alarm, bounds) };
  delete cut.detail;
  return cut;
}

export function detectInBlock({ recipe, block, span }: DetectTask): Alarm[] {
  return methodOf(recipe)
    .detect(withFiniteSamples(block), recipe.settings, recipe.study)
    .map((alarm) => cutTo(shifted(alarm, block.start), spanOf(block)))
    .filter((alarm) => spanLength(alarm) > 0 && overlaps(alarm, span))
    .map((alarm) => ({ ...alarm, score: Math.round(alarm.score * 100) / 100 }))
    .sort(byPosition);
}

/**
 * Patches are cut from the alarms alone, so no method can change a sample outside them.
 * They are views of one array, since thousands of small ones are slow to make, to send and to collect.
 */
export function repairInBlock({ recipe, block, span, alarms, sampleFormat }: RepairTask): Patch[] {
  const whole = spanOf(block);
  const inside = alarms.map((alarm) => shifted(cutTo(alarm, whole), -block.start));
  const method = methodOf(recipe);
  const wanted = shifted(span, -block.start);
  const repaired = repairDamage(withFiniteSamples(block), inside, wanted, (heard, clicks) =>
    method.repair(heard, clicks, recipe.settings, recipe.study),
  );
  const gaps = block.channels.map((_, channel) =>
    gapsOf(inChannel(inside, channel))
      .map((gap) => intersection(gap, wanted))
      .filter((gap) => spanLength(gap) > 0),
  );
  const rounded = new Float64Array(gaps.flat().reduce((sum, gap) => sum + spanLength(gap), 0));
  const patches: Patch[] = [];
  let used = 0;
  block.channels.forEach((original, channel) => {
    for (const gap of gaps[channel]) {
      const samples = rounded.subarray(used, (used += spanLength(gap)));
      if (!roundSamples(repaired[channel], gap.start, sampleFormat, samples)) {
        throw new Error(`${method.name} could not compute the repair at frame ${block.start + gap.start}.`);
      }
      let [start, end] = [0, samples.length];
      while (start < end && samples[start] === original[gap.start + start]) start++;
      while (start < end && samples[end - 1] === original[gap.start + end - 1]) end--;
      if (start >= end) continue;
      patches.push({
        channel,
        start: block.start + gap.start + start,
        samples: samples.subarray(start, end),
      });
    }
  });
  release(repaired.filter((samples) => !block.channels.some(({ buffer }) => buffer === samples.buffer)));
  return patches;
}
