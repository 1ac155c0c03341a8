/** The music of training mixtures, varied in speed, colour and level, so that the judges learn no one recording. */
import type { Chance } from "./chance.ts";
import { addAt, atSpeed, RATE, rms, scaled, shelved } from "./filters.ts";
import type { Material, Music } from "./material.ts";
import { readSound, type Sounds } from "./sounds/collection.ts";
import { syntheticMusic, withBuzz } from "./synthetic-music.ts";

const SPEEDS = [1, 1, 1, 1, 1 / 2, 2 / 3, 160 / 147, 160 / 147, 7 / 5, 2];
const SOURCES = { corpus: 22, pieces: 16, instruments: 26, speech: 9, drums: 15, synthetic: 12 };

function excerptOf(chance: Chance, channels: Float64Array[], length: number): Float64Array[] {
  const speed = chance.pick(SPEEDS);
  const needed = Math.round(length * speed);
  const start = chance.below(Math.max(1, channels[0].length - needed));
  // The resampler rings at a cut.
  const cut = (x: Float64Array) => (speed === 1 ? x : x.slice(64, -64));
  return channels.map((x) => cut(atSpeed(x.slice(start, start + needed), speed)));
}

/** A sample may stop short, and that would be a click. */
const fadedOut = (x: Float64Array): Float64Array =>
  x.map((value, t) => value * Math.min(1, (3 * (x.length - t)) / x.length) ** 2);

/** A few recorded drums in a loose pattern, most often over other music. */
function drumming(
  chance: Chance,
  sounds: Sounds,
  length: number,
  pick: (channels: Float64Array[]) => Float64Array[],
): Float64Array[] {
  const channels = pick([new Float64Array(), new Float64Array()]).map(() => new Float64Array(length));
  const beat = RATE * chance.scale(0.1, 0.5);
  for (let drums = chance.pick([1, 1, 2, 3, 4]); drums > 0; drums--) {
    const speed = chance.pick([1, 1, 160 / 147, 2 / 3, 7 / 5]);
    const hit = pick(readSound(chance.pick(sounds.drums))).map((x) => fadedOut(atSpeed(x, speed)));
    const [often, accents] = [chance.between(0.25, 0.9), chance.pick([1, 4])];
    for (let t = chance.below(3000); t < length; t += beat) {
      const gain = chance.happens(often) ? 1 / chance.scale(1, accents) : 0;
      if (gain > 0) channels.forEach((x, i) => addAt(x, Math.round(t), hit[i], gain));
    }
  }
  if (chance.happens(0.35)) return channels;
  const path = chance.pick(chance.pick([sounds.pieces, sounds.instruments]));
  const backing = excerptOf(chance, pick(readSound(path)), length);
  const gain = (chance.scale(0.05, 3) * rms(channels[0])) / (rms(backing[0]) + 1e-6);
  return backing.map((x, i) => addAt(channels[i].slice(0, x.length), 0, x, gain));
}

function played(chance: Chance, { sounds, clips }: Material, length: number, stereo: boolean): Music {
  const folded = chance.happens(0.5);
  const pick = ([left, right]: Float64Array[]) =>
    stereo
      ? [left, right].filter((x) => x !== undefined)
      : [folded && right ? addAt(left.slice(), 0, right) : left];
  const source = chance.share(SOURCES);
  if (source === "synthetic") return { channels: [syntheticMusic(chance, length)] };
  if (source === "drums") return { channels: drumming(chance, sounds, length, pick) };
  const { channels, leadIn }: Music =
    source === "corpus" ? chance.pick(clips) : { channels: readSound(chance.pick(sounds[source])) };
  const excerpt = excerptOf(chance, pick(channels), length);
  return { leadIn, channels: chance.happens(0.12) ? excerpt.map((x) => withBuzz(chance, x)) : excerpt };
}

export function makeMusic(chance: Chance, material: Material, seconds: number, stereo: boolean): Music {
  const music = played(chance, material, Math.round(seconds * RATE), stereo);
  let { channels } = music;
  if (rms(channels[0]) < 1e-5) return makeMusic(chance, material, seconds, stereo);
  if (chance.happens(0.4)) {
    const [hz, gain] = [chance.scale(300, 6000), chance.scale(0.1, 4)];
    channels = channels.map((x) => shelved(x, hz, gain));
  }
  const gain = (chance.sign() * chance.scale(0.008, 0.14)) / rms(channels[0]);
  if (chance.happens(0.06)) {
    const [silence, fade] = [chance.below(channels[0].length / 2), chance.scale(30, 5000)];
    channels = channels.map((x) =>
      x.map((value, t) => value * Math.max(0, Math.min(1, (t - silence) / fade))),
    );
  }
  if (stereo) channels[1] ??= shelved(channels[0], chance.scale(300, 6000), chance.scale(0.6, 1.6));
  return { leadIn: music.leadIn, channels: channels.map((x) => scaled(x, gain)) };
}
