/** The units of work that a worker does. Positions here count from the master's start. */
import type { Alarm, Patch, Span } from "../contract/alarm.ts";
import type { SampleFormat } from "../contract/audio.ts";
import type { Block } from "./basics/block.ts";
import { repairDamage } from "./damage/repair-damage.ts";
import { cutPatches } from "./cut-patches.ts";
import { type CrackleFinder, removeCrackle, type Repairs } from "./damage/crackle/crackle.ts";
import { roundChanges } from "./damage/crackle/round-changes.ts";
import { hasTail, tailIn } from "./damage/tail/detail.ts";
import type { WiderLook } from "./damage/wider-look.ts";
import { methodOf } from "./methods/index.ts";
import type { Recipe } from "./recipe.ts";
import { finiteSamples, release } from "./basics/samples.ts";
import { byPosition, intersection, overlaps, shifted, spanLength } from "./basics/spans.ts";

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

/** A gap has nothing worth keeping, and its fill owes nothing to what was there. So it stays whole, whatever `work` does. */
function keepingFills<T>({ channels, alarms }: Repairs, work: () => T): T {
  const fills = alarms
    .filter(({ kind }) => kind === "gap")
    .map(({ channel, start, end }) => ({ channel, start, samples: channels[channel].slice(start, end) }));
  const result = work();
  for (const { channel, start, samples } of fills) channels[channel].set(samples, start);
  return result;
}

function lighten({ block, channels }: Repairs, depth: number): void {
  if (depth === 1) return;
  channels.forEach((samples, channel) =>
    block.channels[channel].forEach((value, t) => (samples[t] = value + depth * (samples[t] - value))),
  );
}

/** Repairs a block's alarms, and last the crackle that `findCrackle` names in the result. */
function restoreInBlock(
  { recipe, block, span, alarms, sampleFormat }: RepairTask,
  findCrackle?: CrackleFinder,
): Inspection {
  const others = inBlock(
    block,
    alarms.filter(({ kind }) => kind !== "crackle"),
  );
  const [method, finite, wanted] = [methodOf(recipe), withFiniteSamples(block), shifted(span, -block.start)];
  const channels = repairDamage(finite, others, wanted, (heard, clicks) =>
    method.repair(heard, clicks, recipe.settings, recipe.study),
  );
  const repairs = { block: finite, channels, alarms: others };
  const crackle = keepingFills(repairs, () => {
    const found = findCrackle ? removeCrackle(repairs, wanted, findCrackle) : [];
    lighten(repairs, method.depthOf?.(recipe.settings) ?? 1);
    roundChanges(repairs, found, sampleFormat);
    return found;
  });
  const all = [...others, ...crackle].sort(byPosition);
  const patches = cutPatches({ block, channels, alarms: all }, wanted, sampleFormat, method.name);
  release(channels);
  return { crackle: crackle.map((alarm) => shifted(alarm, block.start)).sort(byPosition), patches };
}

export function repairInBlock(task: RepairTask): Patch[] {
  const given = task.alarms.filter((alarm) => alarm.kind === "crackle" && overlaps(alarm, task.span));
  const crackle = inBlock(task.block, given);
  const named: CrackleFinder = ({ channels }) => crackle.filter(({ channel }) => channels.includes(channel));
  return restoreInBlock(task, crackle.length > 0 ? named : undefined).patches;
}

/** Repairs, and lets the method find crackle in what is left. With those alarms too, `repairInBlock` gives the same patches. */
export function inspectInBlock(task: RepairTask): Inspection {
  const { inspect } = methodOf(task.recipe);
  return restoreInBlock(
    task,
    inspect && ((inspected) => inspect(inspected, task.recipe.settings).map(withRoundedScore)),
  );
}
