/** Sides of several tracks, made from the corpus's music and real groove noise, whose gaps are known. */
import { readWholeAudio } from "../../main/audio/open-audio.ts";
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { joined } from "./grooves.ts";
import { corpusCases } from "./reference.ts";

const RATE = 48_000;

const rms = (samples) => Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);
const scaled = (samples, db) => samples.map((value) => value * 10 ** (db / 20));
const silence = (seconds) => new Float64Array(Math.round(seconds * RATE));
const atLevel = (samples, db) => scaled(samples, db - 20 * Math.log10(rms(samples)));

/** Some clips begin or end in a silence of their own. */
function trimmed(samples) {
  const isSound = (value) => Math.abs(value) > 0.03;
  return samples.slice(samples.findIndex(isSound), samples.findLastIndex(isSound));
}

export async function readAlbumParts() {
  const cases = corpusCases("clean");
  const read = async (path) => (await readWholeAudio(path)).channels[0];
  const discs = [...new Set(cases.map(({ leadIn }) => leadIn))];
  return {
    clips: await Promise.all(cases.map(async ({ input }) => trimmed(atLevel(await read(input), -20)))),
    discs: await Promise.all(discs.map(read)),
  };
}

/**
 * Each track is three clips. `noiseDb` is the groove's level, clicks and rumble included, against the music's, and
 * drifts by 3 dB either way. With `quietDb`, the middle clip of each track is played that much lower.
 */
export function albumSide({ clips, discs }, { seed, noiseDb, quietDb = 0, humDb, tracks = 3, leadIn = 4 }) {
  const random = seededRandom(seed);
  const pick = () => clips[Math.floor(random.uniform() * clips.length)];
  const parts = [silence(leadIn)];
  const gaps = [];
  for (let track = 1; track <= tracks; track++) {
    const ending = pick().map((value, t, all) => value * Math.min(1, (all.length - t) / RATE) ** 2);
    parts.push(pick(), scaled(pick(), quietDb), ending);
    const start = parts.reduce((sum, part) => sum + part.length, 0);
    parts.push(silence(track < tracks ? 2 + 2 * random.uniform() : leadIn));
    if (track < tracks) gaps.push({ start, end: start + parts.at(-1).length });
  }
  const noise = atLevel(discs[seed % discs.length], noiseDb - 20);
  const samples = joined(...parts);
  const buzz = humDb === undefined ? 0 : 10 ** ((humDb - 20) / 20);
  const hum = silence(1 / 50).map((_, t, cycle) =>
    [1, 3, 5, 7].reduce((sum, k) => sum + (buzz / k) * Math.sin((2 * Math.PI * k * t) / cycle.length), 0),
  );
  for (let t = 0; t < samples.length; t++)
    samples[t] += noise[t % noise.length] * (0.7 + (0.7 * t) / samples.length) + hum[t % hum.length];
  return { clip: { sampleRate: RATE, channels: [samples] }, gaps };
}

/** A start is right if it lies in a gap. */
export function scoreStarts(starts, gaps) {
  const found = gaps.filter((gap) => starts.some((start) => start >= gap.start && start <= gap.end)).length;
  return { found, wrong: starts.length - 1 - found };
}
