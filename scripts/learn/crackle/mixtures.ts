/** Music with heavy damage, beside the mixtures from which the first stage's judges learn. */
import type { Chance } from "../auto/chance.ts";
import { scattered } from "../auto/disturbances.ts";
import { addAt, atSpeed, highPassed, onePole, RATE, rms, scaled, shelved } from "../auto/filters.ts";
import type { Disc, Material } from "../auto/material.ts";
import { colourOf, looped, makeMixture, partsOf } from "../auto/mixtures.ts";
import { makeMusic } from "../auto/music.ts";
import { syntheticMusic } from "../auto/synthetic-music.ts";
import {
  biquad,
  cutPop,
  drawnCrackle,
  drawnPickup,
  drawnPop,
  drawnScuff,
  lowPassed,
  withDebris,
  withRms,
} from "./drawn-damage.ts";

const KINDS = { light: 32, groove: 14, cutOut: 6, pops: 23, crackle: 13, shellac: 9, bright: 3 };
const SHELLAC_SPEEDS = [1, 3 / 2, 2, 7 / 3, 3];
const SECONDS = 3;

export interface Mixture {
  kind: string;
  /** What should be left: the music, with any hiss. */
  reference: Float64Array[];
  damage: Float64Array[];
}

const silenceLike = ({ length }: Float64Array): Float64Array => new Float64Array(length);

function hissFor(chance: Chance, music: Float64Array[], level: number): Float64Array[] {
  const [hz, tilt, topHz] = [chance.scale(200, 4000), chance.scale(0.05, 1.5), chance.scale(6000, 22_000)];
  return music.map((x) => withRms(lowPassed(shelved(x.map(chance.normal), hz, tilt), topHz, 2), level));
}

/** The second wall's damage is its own, or the first's in another strength, or some of each. */
function onWalls(chance: Chance, walls: number, draw: () => Float64Array): Float64Array[] {
  const first = draw();
  if (walls === 1) return [first];
  const [shared, own] = chance.pick([
    [0, 1],
    [0, 1],
    [1, 0],
    [0.7, 0.5],
    [0.4, 0.8],
    [0, 0],
  ]);
  return [first, addAt(scaled(draw(), own), 0, first, chance.sign() * shared)];
}

function popsOver(chance: Chance, disc: Disc, music: Float64Array[]): Float64Array[] {
  const [colour, recolour] = [drawnPickup(chance), colourOf(chance)];
  const real = (): Float64Array => {
    const { channel, seconds } = disc.examples[chance.below(Math.min(30, disc.examples.length))];
    const cut = highPassed(cutPop(chance, disc.channels[channel], Math.round(seconds * RATE)), 30);
    const pop = recolour(atSpeed(cut, chance.pick([1, 1, 1 / 2, 2 / 3, 4 / 3])));
    return chance.happens(0.5) ? pop : withDebris(chance, pop, colour);
  };
  const drawn = (): Float64Array => drawnPop(chance, colour);
  const plan = {
    draw: () =>
      chance.pick([real, real, drawn, drawn, drawn, () => drawnScuff(chance), () => drawnScuff(chance)])(),
    perSecond: chance.scale(0.8, 3),
    loudest: rms(music[0]) * chance.scale(1.5, 14),
    spread: 3,
  };
  return onWalls(chance, music.length, () => scattered(chance, music[0].length, plan));
}

function crackleOver(chance: Chance, discs: Disc[], music: Float64Array[], speeds: number[]): Float64Array[] {
  const { length } = music[0];
  const [colour, recolour, speed] = [drawnPickup(chance), colourOf(chance), chance.pick(speeds)];
  const perSecond = speed * chance.scale(10, 700);
  const real = (): Float64Array => {
    const { clicks } = chance.pick(partsOf(chance.pick(discs), speed));
    return recolour(looped(clicks, chance.below(clicks.length), length));
  };
  const drawn = (): Float64Array => colour(drawnCrackle(chance, length, perSecond));
  const layers = Array.from({ length: 1 + chance.below(3) }, () => chance.pick([real, drawn]));
  const level = rms(music[0]) * chance.scale(0.015, 0.35);
  const layered = (): Float64Array =>
    layers.reduce<Float64Array>(
      (sum, draw) => addAt(sum, 0, withRms(draw(), chance.scale(0.3, 1))),
      new Float64Array(length),
    );
  return onWalls(chance, music.length, () => withRms(layered(), level));
}

/** Bells and the like: partials up to the top, which leave a click no empty band. */
function partials(chance: Chance, length: number): Float64Array {
  const sound = new Float64Array(length);
  const [count, decay, attack] = [chance.scale(6, 50), RATE * chance.scale(0.1, 2), chance.scale(5, 300)];
  for (let start = -chance.below(RATE); start < length; start += Math.round(RATE * chance.scale(0.3, 2))) {
    for (let n = 0; n < count; n++) {
      const [step, level, phase] = [chance.between(0.03, 2.6), chance.scale(0.1, 1), chance.between(0, 7)];
      for (let t = Math.max(0, -start); t < Math.min(length - start, 8 * decay); t++)
        sound[start + t] +=
          level * Math.min(1, t / attack) * Math.exp(-t / decay) * Math.sin(step * t + phase);
    }
  }
  return sound;
}

/** One signal of a narrow band in both walls, as a 78 holds. */
function asShellac(chance: Chance, music: Float64Array): Float64Array[] {
  const top = lowPassed(music, chance.scale(3500, 11_000), chance.pick([1, 2, 4]));
  const cut = withRms(biquad(top, "high", chance.scale(40, 200), 0.7), rms(music));
  const other = chance.happens(0.3) ? onePole(cut, chance.scale(8000, 30_000)) : cut;
  const walls = [cut, scaled(other, chance.pick([1, 1, 1, 1, -1]) * chance.scale(0.75, 1.3))];
  return chance.happens(0.8) ? walls : [cut];
}

export function makeHeavyMixture(chance: Chance, material: Material, disc: Disc): Mixture {
  const kind = chance.share(KINDS);
  if (kind === "light" || kind === "groove" || kind === "cutOut") {
    const {
      kind: light,
      channels,
      clicks,
    } = makeMixture(chance, material, disc, kind === "light" ? undefined : kind);
    return {
      kind: light,
      reference: channels.map((x, i) => addAt(x.slice(), 0, clicks[i], -1)),
      damage: clicks,
    };
  }
  let music = makeMusic(chance, material, SECONDS, chance.happens(0.25)).channels;
  if (kind === "bright") {
    const sound = chance.pick([partials, syntheticMusic])(chance, SECONDS * RATE);
    music = [withRms(sound, chance.scale(0.02, 0.15))];
  }
  if (kind === "shellac") music = asShellac(chance, music[0]);
  else if (music.length > 1 && chance.happens(0.3)) music[1] = scaled(music[0], chance.sign());

  let damage = music.map(silenceLike);
  const add = (more: Float64Array[]) => (damage = damage.map((x, i) => addAt(x, 0, more[i])));
  const crackles = kind === "bright" ? chance.happens(0.5) : kind !== "pops" || chance.happens(0.12);
  if (crackles)
    add(
      crackleOver(chance, material.discs, music, kind === "shellac" ? SHELLAC_SPEEDS : [1, 1, 1 / 2, 3 / 2]),
    );
  if (kind === "pops" || !crackles || chance.happens(0.25)) add(popsOver(chance, disc, music));
  if (kind === "shellac" || chance.happens(crackles ? 0.8 : 0.15)) {
    const hiss = hissFor(
      chance,
      music,
      rms(music[0]) * (kind === "shellac" ? chance.scale(0.01, 0.15) : chance.scale(0.001, 0.05)),
    );
    music = music.map((x, i) => addAt(hiss[i], 0, x));
  }
  return { kind, reference: music, damage };
}
