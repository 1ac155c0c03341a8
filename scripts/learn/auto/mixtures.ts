/** Music with known clicks. A few discs stand for all, so their noise is played at other speeds and colours too. */
import type { Chance } from "./chance.ts";
import {
  clicksIn,
  cutOutClick,
  drawnClick,
  type GrooveParts,
  inClusters,
  scattered,
  softBump,
  wholeClick,
} from "./disturbances.ts";
import { addAt, atSpeed, highPassed, onePole, resonated, rms, scaled, shelved } from "./filters.ts";
import type { Disc, Material } from "./material.ts";
import { makeMusic } from "./music.ts";

const NOISE_SPEEDS = [1, 1, 1, 1 / 2, 3 / 4, 160 / 147, 4 / 3];

const KINDS = { clean: 8, groove: 4, whole: 7, cutOut: 2.5, drawn: 2.5, ticks: 0.5 };
export type Kind = keyof typeof KINDS;

export interface Mixture {
  kind: Kind;
  /** Rounded to 16 bits. */
  channels: Float64Array[];
  /** The part of each channel that should go. */
  clicks: Float64Array[];
  musicLeadIn?: string;
}

const knownParts = new Map<string, GrooveParts[]>();

/** `length` samples from `start`, going back and forth where the sound is shorter. */
export function looped(x: Float64Array, start: number, length: number): Float64Array {
  const y = new Float64Array(length);
  for (let t = 0; t < length; t++) {
    const place = (start + t) % x.length;
    y[t] = x[place] * Math.min(1, place / 400, (x.length - place) / 400);
  }
  return y;
}

/** The clicks and the hiss of each of a disc's channels. */
export function partsOf(disc: Disc, speed: number): GrooveParts[] {
  const key = `${disc.leadIn} at ${speed}, past ${disc.limiter.limit}`;
  const parts =
    knownParts.get(key) ??
    disc.channels.map((x) => {
      const noise = highPassed(atSpeed(x, speed), 15);
      const clicks = clicksIn(noise, disc.limiter);
      return { clicks, hiss: addAt(noise, 0, clicks, -1) };
    });
  knownParts.set(key, parts);
  return parts;
}

/** Another cartridge and playback curve: a tilt, and at times a resonance or a duller top. */
export function colourOf(chance: Chance): (x: Float64Array) => Float64Array {
  if (chance.happens(0.4)) return (x) => x;
  const [hz, tilt] = [chance.scale(500, 6000), chance.scale(0.25, 3)];
  const [ringHz, sharpness] = [chance.scale(2000, 16_000), chance.scale(1, 4)];
  const [rings, topHz] = [chance.happens(0.35), chance.happens(0.25) && chance.scale(3000, 9000)];
  return (x) => {
    const tilted = shelved(x, hz, tilt);
    const rung = rings ? resonated(tilted, ringHz, ringHz / sharpness) : tilted;
    return topHz ? onePole(onePole(rung, topHz), topHz) : rung;
  };
}

function grooveFor(chance: Chance, disc: Disc, music: Float64Array[]): GrooveParts[] {
  const parts = partsOf(disc, chance.pick(NOISE_SPEEDS));
  const [start, first, coloured] = [chance.below(parts[0].hiss.length), chance.below(2), colourOf(chance)];
  const groove = music.map(({ length }, channel) => {
    const { clicks, hiss } = parts[(first + channel) % parts.length];
    return [clicks, hiss].map((x) => coloured(looped(x, start, length)));
  });
  const gain = (chance.sign() * rms(music[0]) * chance.scale(0.01, 0.4)) / rms(groove[0][0]);
  return groove.map(([clicks, hiss]) => ({ clicks: scaled(clicks, gain), hiss: scaled(hiss, gain) }));
}

function placedClicks(
  chance: Chance,
  kind: Exclude<Kind, "clean" | "groove">,
  disc: Disc,
  music: Float64Array[],
): Float64Array[] {
  const level = rms(music[0]);
  const example = (count: number) => disc.examples[chance.below(Math.min(count, disc.examples.length))];
  // Other discs have slower clicks, or quicker ones.
  const speed = chance.pick(NOISE_SPEEDS);
  const coloured = colourOf(chance);
  const few = chance.scale(0.4, 4);
  const plan = {
    whole: {
      draw: inClusters(chance, () =>
        coloured(atSpeed(wholeClick(chance, partsOf(disc, 1), example(60)), speed)),
      ),
      perSecond: few,
      loudest: level * chance.scale(1, 12),
      spread: 3,
    },
    cutOut: {
      draw: () => cutOutClick(example(300), speed),
      perSecond: chance.scale(50, 250),
      loudest: level * chance.scale(1.5, 15),
      spread: 20,
    },
    drawn: {
      draw: inClusters(chance, () => drawnClick(chance)),
      perSecond: chance.happens(0.7) ? few : chance.scale(4, 30),
      loudest: level * chance.scale(1, 12),
      spread: 4,
    },
    ticks: {
      draw: () => Float64Array.of(1, chance.normal(), chance.normal() / 2),
      perSecond: chance.scale(50, 600),
      loudest: level * chance.scale(0.05, 2),
      spread: 4,
    },
  }[kind];
  const both = scattered(chance, music[0].length, plan);
  const shared = chance.happens(0.5);
  return music.map(({ length }, channel) =>
    channel === 0
      ? both
      : shared
        ? scaled(both, chance.pick([1, 1, -1, 0.5]))
        : scattered(chance, length, plan),
  );
}

export function makeMixture(
  chance: Chance,
  material: Material,
  disc: Disc,
  kind = chance.share(KINDS),
): Mixture {
  const { channels: music, leadIn } = makeMusic(
    chance,
    material,
    chance.between(0.5, 6),
    chance.happens(0.25),
  );
  let clicks: Float64Array[] = music.map(({ length }) => new Float64Array(length));
  if (kind === "groove" || chance.happens(0.2)) {
    const groove = grooveFor(chance, disc, music);
    const hiss = chance.scale(0.3, 2);
    // Groove hiss keeps traces of its clicks, so music that is to be clean gets white noise.
    const noise = ({ hiss: x }: GrooveParts) => (kind === "groove" ? x : x.map(chance.normal));
    groove.forEach((each, channel) =>
      addAt(music[channel], 0, noise(each), kind === "groove" ? hiss : (hiss * rms(groove[0].clicks)) / 10),
    );
    if (kind === "groove") clicks = groove.map((each) => each.clicks);
    if (kind === "groove" && chance.happens(0.4)) {
      const plan = {
        draw: () => softBump(chance),
        perSecond: chance.scale(1, 8),
        loudest: rms(clicks[0]) * chance.scale(3, 20),
        spread: 4,
      };
      const bumps = scattered(chance, clicks[0].length, plan);
      for (const each of clicks) addAt(each, 0, bumps);
    }
  }
  if (kind !== "groove" && kind !== "clean") clicks = placedClicks(chance, kind, disc, music);
  music.forEach((x, channel) => {
    for (let t = 0; t < x.length; t++) x[t] = Math.round((x[t] + clicks[channel][t]) * 32768) / 32768;
  });
  return { kind, channels: music, clicks, musicLeadIn: leadIn };
}
