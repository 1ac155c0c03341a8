/** How much of the master the work on a span depends on. */
import type { Alarm, Span } from "../contract/alarm.ts";
import type { AudioSource } from "../contract/audio.ts";
import { msToSamples } from "./basics/block.ts";
import { hull, intersection, overlaps, widened } from "./basics/spans.ts";
import { FARTHEST_REACH_MS, reachOf } from "./damage/reach.ts";
import { methodOf } from "./methods/index.ts";
import type { Recipe } from "./recipe.ts";

type Info = AudioSource["info"];

const contextOf = (recipe: Recipe, { sampleRate }: Info): number =>
  msToSamples(methodOf(recipe).contextMs(recipe.settings, sampleRate), sampleRate);

const inMaster = (span: Span, { frames }: Info): Span => intersection(span, { start: 0, end: frames });

/** A span with the context that a recipe needs round it. */
export function withContext(span: Span, recipe: Recipe, info: Info): Span {
  return inMaster(widened(span, contextOf(recipe, info)), info);
}

/**
 * What the repair of a span reads: its context, and the reach of each active alarm with a kind that lies there.
 * Crackle makes do with the context, since it is found only as the span is repaired.
 * The clicks within that reach are repaired too, so it has the method's context in turn.
 */
export function neighbourhoodOf(span: Span, alarms: Alarm[], recipe: Recipe, info: Info): Span {
  const context = withContext(span, recipe, info);
  const margin = contextOf(recipe, info);
  const reaches = alarms.flatMap(({ kind, start, end, detail }) =>
    kind && kind !== "crackle" && overlaps({ start, end }, context)
      ? widened(reachOf({ kind, start, end, detail }, info.sampleRate), margin)
      : [],
  );
  return inMaster(hull([context, ...reaches]), info);
}

/** Holds `neighbourhoodOf` the span, whatever the alarms. A repair of the span needs no alarm outside it. */
export function withWidestContext(span: Span, recipe: Recipe, info: Info): Span {
  const reach = msToSamples(FARTHEST_REACH_MS, info.sampleRate) + 2 * contextOf(recipe, info);
  return inMaster(widened(span, reach), info);
}
