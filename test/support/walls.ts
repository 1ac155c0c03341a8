/** Two walls of a groove with known music, and how far each way of joining them lies from it. */
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { bestOfWalls } from "../../shared/engine/finish/walls/best.ts";
import { findWalls, wallsSchema } from "../../shared/engine/finish/walls/find-walls.ts";
import { hiss, powerOf } from "./hum.ts";
import { readAll, sourceOf } from "./tones.ts";

export const scaled = (samples, gain) => samples.map((value) => gain * value);

/** Later by any number of frames, through a long windowed sinc. */
export function delayedBy(samples, frames) {
  const reach = 64;
  const whole = Math.floor(frames);
  const output = new Float64Array(samples.length);
  for (let k = whole - reach + 1; k <= whole + reach; k++) {
    const angle = Math.PI * (k - frames);
    const tap = (angle === 0 ? 1 : Math.sin(angle) / angle) * Math.cos(angle / (2 * reach)) ** 4;
    for (let t = Math.max(0, k); t < Math.min(samples.length, samples.length + k); t++)
      output[t] += tap * samples[t - k];
  }
  return output;
}

/** Noise below about 40 Hz. */
export function rumble(frames, rate, deviation, seed = 1) {
  const samples = hiss(frames, 1, seed);
  const share = (2 * Math.PI * 40) / rate;
  for (let pass = 0; pass < 3; pass++)
    for (let t = 0, level = 0; t < frames; t++) samples[t] = level += share * (samples[t] - level);
  return scaled(samples, deviation / Math.sqrt(powerOf(samples)));
}

/** Short ticks of random sizes, at random times. */
export function ticks(frames, rate, size, perSecond, seed = 1) {
  const random = seededRandom(seed);
  const samples = new Float64Array(frames);
  for (let i = 0; i < (perSecond * frames) / rate; i++) {
    const [at, height] = [Math.floor(random.uniform() * (frames - 12)), size * random.normal()];
    for (let t = 0; t < 12; t++) samples[at + t] += height * 0.7 ** t * Math.cos(0.6 * t);
  }
  return samples;
}

/** `gainDb` is by how much `best` lies nearer to `wanted` than the lateral sum does. */
export async function joinWalls(rate, left, right, wanted) {
  const source = sourceOf(rate, left, right);
  const walls = wallsSchema.parse(JSON.parse(JSON.stringify(await findWalls(source))));
  const [output] = await readAll(bestOfWalls(source, walls));
  const sumError = powerOf(wanted.map((value, t) => (left[t] + right[t]) / 2 - value));
  const error = powerOf(wanted.map((value, t) => output[t] - value));
  return { walls, output, error, gainDb: 10 * Math.log10(sumError / error) };
}
