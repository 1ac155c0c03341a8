/** Recomputes the repairs that a draft touches, and no others. */
import type { Alarm, ChannelSpan, Patch, Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { msToSamples } from "../../../shared/engine/basics/block.ts";
import { mapInOrder } from "../../../shared/engine/basics/in-order.ts";
import { findMethod } from "../../../shared/engine/methods/index.ts";
import { restoreSegments, type Workers } from "../../../shared/engine/pipeline.ts";
import { byPosition, inChannel, joinSpans, widened } from "../../../shared/engine/basics/spans.ts";
import { inSlices } from "../in-slices.ts";
import { type AlarmRow, storedAlarmOf } from "../restorations/alarms.ts";
import { collide, type Draft } from "./draft.ts";
import {
  decodePage,
  encodePage,
  pagesOf,
  patchesOutside,
  patchesWithin,
} from "../restorations/patch-pages.ts";
import { readPage } from "../restorations/patches.ts";

export interface Repairs {
  /** The new content of each page that changes. */
  pages: Map<number, Buffer | null>;
  spans: Span[];
}

/** Changes that start within this of the first are repaired in one pass. */
const WINDOW_SECONDS = 1;

export function joinByChannel(spans: ChannelSpan[]): ChannelSpan[] {
  const sorted = spans.toSorted(byPosition);
  return [...new Set(sorted.map(({ channel }) => channel))].flatMap((channel) =>
    joinSpans(inChannel(sorted, channel)).map((span) => ({ channel, ...span })),
  );
}

const hull = (spans: Span[]): Span =>
  spans.reduce((a, b) => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) }));

/** Alarms that overlap or meet are one gap, filled as one, so a change spreads along such a chain. */
function withChains(draft: Draft, touched: ChannelSpan[]): ChannelSpan[] {
  for (let spans = joinByChannel(touched); ;) {
    const near = draft.within(widened(hull(spans), 1)).filter((row) => draft.isRepaired(row));
    const grown = joinByChannel([...spans, ...near]).filter((gap) =>
      spans.some((span) => collide(span, gap)),
    );
    if (JSON.stringify(hull(grown)) === JSON.stringify(hull(spans))) return grown;
    spans = grown;
  }
}

/** An alarm's detail means something only to the recipe that found it. */
function engineAlarm(row: AlarmRow, recipeId: number | null): Alarm {
  const alarm = storedAlarmOf(row);
  return row.detail && row.recipeId === recipeId ? { ...alarm, detail: JSON.parse(row.detail) } : alarm;
}

async function repairWindow(
  draft: Draft,
  dirty: ChannelSpan[],
  master: AudioSource,
  workers: Workers,
): Promise<Patch[]> {
  const { sampleRate } = master.info;
  const inside = draft.within(hull(dirty)).filter((row) => draft.isRepaired(row));
  // Each gap is repaired by the recipe of its first alarm.
  const gapsByRecipe = new Map<number | null, ChannelSpan[]>();
  for (const gap of joinByChannel(inside).filter((each) => dirty.some((span) => collide(span, each)))) {
    const recipeId = inside.find((row) => collide(row, gap))?.recipeId ?? null;
    gapsByRecipe.set(recipeId, [...(gapsByRecipe.get(recipeId) ?? []), gap]);
  }
  const patches: Patch[] = [];
  for (const [recipeId, gaps] of gapsByRecipe) {
    const recipe = draft.recipe(recipeId);
    const context = msToSamples(findMethod(recipe.method).contextMs(recipe.settings, sampleRate), sampleRate);
    const range = hull(gaps);
    const nearby = draft.within(widened(range, context)).filter((row) => draft.isRepaired(row));
    const alarms = nearby.map((row) => engineAlarm(row, recipeId));
    for await (const segment of restoreSegments(master, recipe, workers, { alarms, range })) {
      for (const gap of gaps) {
        const own = segment.patches.filter(({ channel }) => channel === gap.channel);
        patches.push(...patchesWithin(own, gap));
      }
    }
  }
  return patches;
}

/** Sorted spans in groups that are close together and of bounded length, so that work grows in proportion. */
function windowsOf(spans: ChannelSpan[], sampleRate: number): ChannelSpan[][] {
  const windows: ChannelSpan[][] = [];
  for (const span of spans.toSorted(byPosition)) {
    const last = windows.at(-1);
    if (last && span.start - last[0].start < WINDOW_SECONDS * sampleRate) last.push(span);
    else windows.push([span]);
  }
  return windows;
}

export async function repairDraft(draft: Draft, master: AudioSource, workers: Workers): Promise<Repairs> {
  const { sampleRate } = master.info;
  const chains: ChannelSpan[][] = [];
  await inSlices(windowsOf(draft.touched, sampleRate), (spans) => chains.push(withChains(draft, spans)));
  const dirty = joinByChannel(chains.flat());
  const pages = new Map<number, Buffer | null>();
  const repaired = mapInOrder(windowsOf(dirty, sampleRate), workers.threads, async (window) => ({
    window,
    fresh: await repairWindow(draft, window, master, workers),
  }));
  for await (const { window, fresh } of repaired) {
    for (const page of new Set(window.flatMap(pagesOf))) {
      const before = pages.has(page) ? pages.get(page) : readPage(draft.library, draft.restoration.id, page);
      const kept = window.reduce(patchesOutside, decodePage(page, before ?? null));
      pages.set(page, encodePage(page, [...kept, ...fresh]));
    }
  }
  return { pages, spans: joinSpans(dirty.toSorted(byPosition)) };
}
