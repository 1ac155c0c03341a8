/** Computes patches from an account. Each gap is filled by the recipe of its first alarm. */
import type { Alarm, ChannelSpan, Patch, Span } from "../contract/alarm.ts";
import type { AudioSource } from "../contract/audio.ts";
import { mapInOrder } from "../engine/basics/in-order.ts";
import { release } from "../engine/basics/samples.ts";
import { gapsOf } from "../engine/basics/gaps.ts";
import { byPosition, hull, inChannel, intersection, overlaps, spanLength } from "../engine/basics/spans.ts";
import { withContext, withWidestContext } from "../engine/context.ts";
import { type PipelineOptions, restoreSegments, segments, type Workers } from "../engine/pipeline.ts";
import type { Recipe } from "../engine/recipe.ts";
import { patchesWithin, spanOfPatch } from "./patches.ts";
import { type Account, isRepair, type RenditionAlarm, repairsIn } from "./rendition.ts";
import type { Segment } from "./segment.ts";
import { SpanMap } from "./span-map.ts";
import { isCrackle, partsInForce } from "./spared.ts";

export interface Gap extends ChannelSpan {
  /** Sorted, but for the crackle that lies over it, which comes last. */
  alarms: RenditionAlarm[];
}

/** The gaps of the repairs that touch a span. They may reach past it. */
export function gapsIn(account: Account, span: Span): Gap[] {
  const touching = repairsIn(account, span);
  const crackle = touching.filter(isCrackle);
  // Where a piece of crackle ends depends on the other alarms in it.
  const near = crackle.length > 0 ? account.alarmsIn(hull([span, ...crackle])) : touching;
  const repairs = near.filter((alarm) => isRepair(account, alarm));
  const [others, stretches] = [repairs.filter((repair) => !isCrackle(repair)), repairs.filter(isCrackle)];
  const inForce = [...others, ...partsInForce(account, stretches, near)].sort(byPosition);
  const gaps = new SpanMap<Gap>();
  for (const channel of new Set(repairs.map((repair) => repair.channel))) {
    for (const gap of gapsOf(inChannel(inForce, channel)))
      if (overlaps(gap, span)) gaps.set({ channel, ...gap, alarms: [] });
  }
  for (const alarm of [...others, ...stretches]) for (const gap of gaps.within(alarm)) gap.alarms.push(alarm);
  return gaps.all;
}

/** A click's detail means something only to the recipe that found it. */
function engineAlarm(alarm: RenditionAlarm, key: number | undefined): Alarm {
  const { channel, start, end, kind, score, origin, template, recipe } = alarm;
  const detail = kind || recipe === key ? alarm.detail : undefined;
  return { channel, start, end, kind, score, origin, state: "active", template, detail };
}

/** Those that the repair of a span may depend on. Clicks alone need far fewer pages read. */
function repairsRound(account: Account, span: Span, recipe: Recipe, { info }: AudioSource): RenditionAlarm[] {
  const near = repairsIn(account, withContext(span, recipe, info));
  return near.some(({ kind }) => kind) ? repairsIn(account, withWidestContext(span, recipe, info)) : near;
}

/** Each recipe reads the audio round `range`, or else round its own gaps, and treats every repair there as damage. */
export async function repairGaps(
  account: Account,
  gaps: Gap[],
  master: AudioSource,
  workers: Workers,
  range?: Span,
): Promise<Patch[]> {
  const patches: Patch[] = [];
  for (const key of new Set(gaps.map(({ alarms }) => alarms[0].recipe))) {
    const own = new SpanMap(gaps.filter(({ alarms }) => alarms[0].recipe === key));
    const recipe = account.recipe(key);
    const wanted = range ?? hull(own.all);
    const alarms = repairsRound(account, wanted, recipe, master).map((alarm) => engineAlarm(alarm, key));
    for await (const segment of restoreSegments(master, recipe, workers, { alarms, range: wanted })) {
      for (const patch of segment.patches) {
        for (const gap of own.within(spanOfPatch(patch))) patches.push(...patchesWithin([patch], gap));
      }
      release(segment.block.channels);
    }
  }
  return patches;
}

/** What `restored` holds in the gaps, less the ends that equal the master's: patches as the engine cuts them. */
export function cutPatches(
  gaps: ChannelSpan[],
  { span, original }: Pick<Segment, "span" | "original">,
  restored: Float64Array[],
): Patch[] {
  return restored.flatMap((samples, channel) =>
    inChannel(gaps, channel).flatMap((gap) => {
      const inside = intersection(gap, span);
      let [from, to] = [inside.start - span.start, inside.end - span.start];
      while (from < to && samples[from] === original[channel][from]) from++;
      while (from < to && samples[to - 1] === original[channel][to - 1]) to--;
      return from < to ? { channel, start: span.start + from, samples: samples.slice(from, to) } : [];
    }),
  );
}

/** A segment of the engine's grid, with its alarms and no patches yet. */
export async function readSegment(account: Account, master: AudioSource, span: Span): Promise<Segment> {
  const alarms = account.alarmsIn(span).filter(({ start }) => start >= span.start);
  return { span, alarms, original: await master.read(span.start, spanLength(span)), patches: [] };
}

/** Repairs an account afresh, in those segments of the engine's grid that touch `range`. */
export function repairAccount(
  account: Account,
  master: AudioSource,
  workers: Workers,
  { range = { start: 0, end: Infinity }, signal }: PipelineOptions = {},
): AsyncGenerator<Segment> {
  const grid = [...segments(master, {})].filter((span) => spanLength(intersection(span, range)) > 0);
  return mapInOrder(grid, workers.threads + 1, async (span) => {
    signal?.throwIfAborted();
    const patches = await repairGaps(account, gapsIn(account, span), master, workers, span);
    return { ...(await readSegment(account, master, span)), patches };
  });
}
