/** The units of work that a worker does. Positions here count from the master's start. */
import type { Alarm, Patch, Span } from "../contract/alarm.ts";
import type { SampleFormat } from "../contract/audio.ts";
import type { Block } from "./basics/block.ts";
import { repairDamage } from "./damage/repair-damage.ts";
import { cutPatches } from "./cut-patches.ts";
import { type CrackleFinder, removeCrackle, type Repairs } from "./damage/crackle/crackle.ts";
import { hasTail, tailIn } from "./damage/tail/detail.ts";
import type { WiderLook } from "./damage/wider-look.ts";
import { methodOf } from "./methods/index.ts";
import type { Recipe } from "./recipe.ts";
import { finiteSamples, release } from "./basics/samples.ts";
import { byPosition, inChannel, intersection, overlaps, shifted, spanLength } from "./basics/spans.ts";

export interface DetectTask {
  recipe: Recipe;
  block: Block;
  /** Only alarms that touch this span are wanted: the rest of the block is context. */
  span: Span;
  /** For a method that looks for cracks. */
  wider?: WiderLook;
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

/** A cut alarm loses its detail, which described the whole span. A known tail needs no audio, and stays whole. */
function cutTo(alarm: Alarm, bounds: Span): Alarm {
  if (alarm.start >= bounds.start && alarm.end <= bounds.end) return alarm;
  if (tailIn(alarm)) return alarm;
  const cut = { ...alarm, ...intersection(alarm, bounds) };
  delete cut.detail;
  return cut;
}

const withRoundedScore = (alarm: Alarm): Alarm => ({ ...alarm, score: Math.round(alarm.score * 100) / 100 });

export function detectInBlock({ recipe, block, span, wider }: DetectTask): Alarm[] {
  return methodOf(recipe)
    .detect(withFiniteSamples(block), recipe.settings, recipe.study, wider)
    .map((alarm) => shifted(alarm, block.start))
    .map((alarm) => (hasTail(alarm) ? alarm : cutTo(alarm, spanOf(block))))
    .filter((alarm) => spanLength(alarm) > 0 && overlaps(alarm, span))
    .map(withRoundedScore)
    .sort(byPosition);
}

export interface Inspection {
  /** Sorted, and inside the span. */
  crackle: Alarm[];
  patches: Patch[];
}

const inBlock = (block: Block, alarms: Alarm[]): Alarm[] =>
  alarms.map((alarm) => shifted(cutTo(alarm, spanOf(block)), -block.start));

/** A gap has nothing worth keeping, so its fill stays whole. */
function lighten({ block, channels, alarms }: Repairs, depth: number): void {
  if (depth === 1) return;
  channels.forEach((samples, channel) => {
    const fills = inChannel(alarms, channel).filter(({ kind }) => kind === "gap");
    const kept = fills.map(({ start, end }) => samples.slice(start, end));
    block.channels[channel].forEach((value, t) => (samples[t] = value + depth * (samples[t] - value)));
    fills.forEach(({ start }, i) => samples.set(kept[i], start));
  });
}

/** Repairs a block's alarms, and last the crackle that `findCrackle` names in the result. */
function restoreInBlock(
  { recipe, block, span, alarms, sampleFormat }: RepairTask,
  findCrackle: CrackleFinder,
): Inspection {
  const others = inBlock(
    block,
    alarms.filter(({ kind }) => kind !== "crackle"),
  );
  const [method, finite, wanted] = [methodOf(recipe), withFiniteSamples(block), shifted(span, -block.start)];
  const channels = repairDamage(finite, others, wanted, (heard, clicks) =>
    method.repair(heard, clicks, recipe.settings, recipe.study),
  );
  const crackle = removeCrackle({ block: finite, channels, alarms: others }, wanted, findCrackle);
  const all = [...others, ...crackle].sort(byPosition);
  lighten({ block: finite, channels, alarms: all }, method.depthOf?.(recipe.settings) ?? 1);
  const patches = cutPatches({ block, channels, alarms: all }, wanted, sampleFormat, method.name);
  release(channels);
  return { crackle: crackle.map((alarm) => shifted(alarm, block.start)).sort(byPosition), patches };
}

export function repairInBlock(task: RepairTask): Patch[] {
  const given = task.alarms.filter((alarm) => alarm.kind === "crackle" && overlaps(alarm, task.span));
  const crackle = inBlock(task.block, given);
  return restoreInBlock(task, ({ channels }) => crackle.filter(({ channel }) => channels.includes(channel)))
    .patches;
}

/** Repairs, and lets the method find crackle in what is left. With those alarms too, `repairInBlock` gives the same patches. */
export function inspectInBlock(task: RepairTask): Inspection {
  const { inspect } = methodOf(task.recipe);
  return restoreInBlock(
    task,
    (inspected) => inspect?.(inspected, task.recipe.settings).map(withRoundedScore) ?? [],
  );
}
