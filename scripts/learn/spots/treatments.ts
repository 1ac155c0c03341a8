/** What may become of a damaged mixture: a restoration, good or rash, with a person's mistakes on top. */
import type { Alarm } from "../../../shared/contract/alarm.ts";
import type { Settings } from "../../../shared/contract/parameters.ts";
import { collide, widened } from "../../../shared/engine/basics/spans.ts";
import { memorySource, thisThread } from "../../../shared/engine/in-memory.ts";
import { applyPatches } from "../../../shared/engine/patches.ts";
import { restoreSegments } from "../../../shared/engine/pipeline.ts";
import { prepareRecipe, type Recipe } from "../../../shared/engine/recipe.ts";
import type { Chance } from "../auto/chance.ts";
import { RATE } from "../auto/filters.ts";
import type { Disc } from "../auto/material.ts";
import { attacksIn } from "./attacks.ts";

export interface Treated {
  restored: Float64Array[];
  repairs: Alarm[];
}

export interface Example extends Treated {
  kind: string;
  reference: Float64Array[];
  original: Float64Array[];
}

const sourceOf = (channels: Float64Array[]) =>
  memorySource({ sampleRate: RATE, channels, sampleFormat: { kind: "int", bits: 16, validBits: 16 } });

async function treat(channels: Float64Array[], recipe: Recipe, alarms?: Alarm[]): Promise<Treated> {
  const treated: Treated = { restored: channels.map((x) => x.slice()), repairs: [] };
  for await (const segment of restoreSegments(sourceOf(channels), recipe, thisThread, { alarms })) {
    applyPatches(treated.restored, 0, segment.patches);
    treated.repairs.push(...segment.alarms.filter(({ state }) => state === "active"));
  }
  return treated;
}

const recipes = new Map<string, Recipe>();

/** The default method, once it has studied a disc's lead-in. */
async function recipeFor({ leadIn, channels }: Disc): Promise<Recipe> {
  const recipe = recipes.get(leadIn) ?? (await prepareRecipe(sourceOf(channels), {})).recipe;
  recipes.set(leadIn, recipe);
  return recipe;
}

export async function restored(chance: Chance, channels: Float64Array[], disc: Disc): Promise<Treated> {
  const way = chance.share({ usual: 78, rash: 7, clicksOnly: 4, plain: 11 });
  if (way === "plain") {
    const request = { method: "lsar", settings: { sensitivity: Math.round(chance.between(30, 80)) } };
    return treat(channels, (await prepareRecipe(sourceOf(channels), request)).recipe);
  }
  const recipe = await recipeFor(disc);
  const changes: Record<typeof way, Settings> = {
    usual: {},
    rash: { sensitivity: 85, crackle: 85 },
    clicksOnly: { crackle: 0 },
  };
  return treat(channels, { ...recipe, settings: { ...recipe.settings, ...changes[way] } });
}

/** Takes back the repairs round a few loud ones. */
export function withClicksLeft(chance: Chance, original: Float64Array[], treated: Treated): Treated {
  const loud = treated.repairs.toSorted((a, b) => b.score - a.score).slice(0, 8);
  const chosen = loud
    .filter(() => chance.happens(0.25))
    .map((alarm) => ({ ...alarm, ...widened(alarm, chance.pick([0, 200])) }));
  const gone = new Set(treated.repairs.filter((alarm) => chosen.some((each) => collide(each, alarm))));
  const restored = treated.restored.map((x) => x.slice());
  for (const { channel, start, end } of gone)
    restored[channel].set(original[channel].subarray(start, end), start);
  return { restored, repairs: treated.repairs.filter((alarm) => !gone.has(alarm)) };
}

/** Adds a few long marks, most of them across the music's attacks. */
export async function withMarks(
  chance: Chance,
  music: Float64Array,
  treated: Treated,
  disc: Disc,
): Promise<Treated> {
  const attacks = attacksIn(music).slice(0, 6);
  const marks = attacks
    .filter(() => chance.happens(0.5))
    .flatMap(({ at }): Alarm[] => {
      const length = Math.round(
        (RATE / 1000) * (chance.happens(0.75) ? chance.between(10, 40) : chance.scale(2, 70)),
      );
      const start = Math.round(at - length * chance.between(0, 0.6) + (chance.happens(0.15) ? RATE / 20 : 0));
      const kind = chance.pick([undefined, undefined, undefined, "burst", "burst", "gap"] as const);
      const origin = chance.pick(["person", "method"] as const);
      const channels = treated.restored.length > 1 ? chance.pick([[0], [1], [0, 1]]) : [0];
      return channels.map((channel) => ({
        channel,
        start,
        end: start + length,
        kind,
        score: 0,
        origin,
        state: "active",
      }));
    });
  const { restored } = await treat(
    treated.restored,
    await recipeFor(disc),
    marks.sort((a, b) => a.start - b.start),
  );
  return { restored, repairs: [...treated.repairs, ...marks] };
}
