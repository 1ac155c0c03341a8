/** Music in steady noise. Nothing here is in the corpus's `hiss` suite: neither its ten pieces nor its discs. */
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import type { Spectrum } from "../../../shared/contract/finish.ts";
import { learnNoise } from "../../../shared/engine/finish/noise/learn-noise.ts";
import { memorySource } from "../../../shared/engine/in-memory.ts";
import { corpusCases } from "../../../test/support/reference.ts";
import type { Chance } from "../auto/chance.ts";
import { clicksIn, LOOSE, STRICT } from "../auto/disturbances.ts";
import {
  addAt,
  atSpeed,
  highPassed,
  onePole,
  RATE,
  resonated,
  rms,
  scaled,
  shelved,
} from "../auto/filters.ts";
import { looped } from "../auto/mixtures.ts";
import { channelsOf, decoded } from "../auto/sounds/collection.ts";
import { filesOf } from "../auto/sounds/packages.ts";
import { syntheticMusic } from "../auto/synthetic-music.ts";

const SECONDS = 3;
const LEAD_IN = 1.2 * RATE;
const SPEEDS = [1, 1, 1, 2 / 3, 7 / 5];
const SOURCES = { corpus: 34, pieces: 18, drums: 10, speech: 8, synthetic: 6, reeds: 24 };

export type Material = Record<
  Exclude<keyof typeof SOURCES, "synthetic" | "reeds"> | "grooves",
  Float64Array[]
>;

export interface Mixture {
  music: Float64Array;
  noise: Float64Array;
  /** From the noise just before the music, as the product would learn it. */
  learned: Spectrum;
}

function soundsOf(name: string, pattern: RegExp, start: number, most: number): Float64Array[] {
  const paths = filesOf(name, pattern);
  return paths
    .filter((_, i) => i % Math.ceil(paths.length / most) === 0)
    .map((path) => channelsOf(decoded(path, start))[0])
    .filter((x) => rms(x) > 1e-3);
}

/** The first call downloads about 250 MB of Debian packages, and needs apt and ffmpeg. */
export async function gatherMaterial(): Promise<Material> {
  const tested = corpusCases("hiss").map(({ name }) => name);
  const others = corpusCases("clean").filter(({ name }) => !tested.includes(name));
  const read = async (path: string) => (await readWholeAudio(path)).channels;
  const discs = await Promise.all(
    [...new Set<string>(corpusCases("clean").map(({ leadIn }) => leadIn))].map(read),
  );
  return {
    corpus: await Promise.all(others.map(async ({ input }) => (await read(input))[0])),
    pieces: ["wesnoth-1.16-music", "drascula-music"].flatMap((name) => soundsOf(name, /\.ogg$/, 20, 25)),
    drums: soundsOf("sonic-pi-samples", /\/(drum|sn|tabla|perc|guit|loop)_.*\.flac$/, 0, 45),
    speech: soundsOf("ktuberling-data", /\.(ogg|wav)$/, 0, 40),
    grooves: discs
      .flat()
      .flatMap((x) => [LOOSE, STRICT].map((limiter) => addAt(x.slice(), 0, clicksIn(x, limiter), -1))),
  };
}

/** Held notes whose harmonics sink slowly into the hiss. Recordings that were coded lossily have few of those. */
function reeds(chance: Chance, length: number): Float64Array {
  const music = new Float64Array(length);
  const [slope, wander] = [chance.between(0.8, 2.2), chance.pick([0, 0.0003, 0.001, 0.003])];
  for (let voices = chance.pick([1, 1, 2, 3]); voices > 0; voices--) {
    for (let start = 0, held; start < length; start += held) {
      held = Math.round(RATE * chance.scale(0.2, 1.5));
      const [hertz, vibrato] = [chance.scale(130, 1000), (2 * Math.PI * chance.between(1, 6)) / RATE];
      const cycle = new Float64Array(4096);
      for (let k = 1; k * hertz < 20_000; k++) {
        const [size, phase] = [k ** -slope * chance.scale(0.4, 1), chance.between(0, 7)];
        for (let i = 0; i < cycle.length; i++)
          cycle[i] += size * Math.sin((2 * Math.PI * k * i) / cycle.length + phase);
      }
      for (let t = 0, place = 0; t < held && start + t < length; t++) {
        place = (place + (cycle.length * hertz * (1 + wander * Math.sin(vibrato * t))) / RATE) % cycle.length;
        const [i, share] = [Math.floor(place), place % 1];
        const value = cycle[i] + share * (cycle[(i + 1) % cycle.length] - cycle[i]);
        music[start + t] += value * Math.min(1, t / 800, (held - t) / 1500);
      }
    }
  }
  return music;
}

function musicOf(chance: Chance, material: Material, length: number): Float64Array {
  const source = chance.share(SOURCES);
  if (source === "synthetic") return syntheticMusic(chance, length);
  if (source === "reeds") return reeds(chance, length);
  const music = new Float64Array(length);
  if (source === "corpus" || source === "pieces") {
    const [whole, speed] = [chance.pick(material[source]), chance.pick(SPEEDS)];
    const start = chance.below(Math.max(1, whole.length - length * speed));
    return addAt(music, 0, atSpeed(whole.slice(start, start + Math.floor(length * speed)), speed));
  }
  const [sounds, beat] = [material[source], RATE * (source === "speech" ? 0.7 : chance.scale(0.12, 0.6))];
  const few = [chance.pick(sounds), chance.pick(sounds), chance.pick(sounds)];
  for (let t = chance.below(beat); t < length; t += beat * chance.pick([1, 1, 2]))
    addAt(music, Math.round(t), chance.pick(few), chance.scale(0.3, 1));
  return music;
}

function noiseOf(chance: Chance, { grooves }: Material, length: number): Float64Array {
  const white = () => new Float64Array(length).map(chance.normal);
  const groove = chance.pick(grooves);
  let noise = chance.happens(0.5) ? looped(groove, chance.below(groove.length), length) : white();
  if (rms(noise) > 0.5) {
    noise = shelved(
      shelved(noise, chance.scale(200, 1000), chance.scale(0.1, 1)),
      chance.scale(2000, 8000),
      chance.scale(0.15, 1.5),
    );
    const rumble = chance.happens(0.5)
      ? onePole(onePole(white(), 60), 120)
      : resonated(white(), chance.scale(15, 120), 20);
    addAt(noise, 0, rumble, (chance.scale(0.1, 5) * rms(noise)) / rms(rumble));
  }
  // A warp or an off-centre hole swells the noise once a turn.
  const [depth, turn, phase] = [
    chance.pick([0, 0, 0.05, 0.12]),
    RATE * chance.pick([0.77, 1.33, 1.8]),
    chance.between(0, 7),
  ];
  return noise.map((value, t) => value * (1 + depth * Math.sin((2 * Math.PI * t) / turn + phase)));
}

export async function makeMixture(chance: Chance, material: Material): Promise<Mixture> {
  const length = SECONDS * RATE;
  let music = musicOf(chance, material, length);
  if (rms(music) < 1e-5) return makeMixture(chance, material);
  if (chance.happens(0.3)) music = shelved(music, chance.scale(300, 6000), chance.scale(0.2, 3));
  // Strong bass leaks far through short frames, where a stage must learn to trust the one before it.
  if (chance.happens(0.15)) music = shelved(music, chance.scale(60, 300), chance.scale(0.01, 0.2));
  music = scaled(music, 0.06 / rms(music));
  if (chance.happens(0.4)) music.fill(0, 0, chance.below(length / 2));
  const drawn = noiseOf(chance, material, LEAD_IN + length);
  const noise = scaled(
    drawn,
    (0.06 * 10 ** (-chance.between(10, chance.pick([40, 40, 60])) / 20)) / rms(highPassed(drawn, 200)),
  );
  const leadIn = memorySource({ sampleRate: RATE, channels: [noise] });
  const learned = await learnNoise(leadIn, [{ start: 0, end: LEAD_IN }], "grooves");
  return { music, noise: noise.slice(LEAD_IN), learned };
}
