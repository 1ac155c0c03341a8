/** The clicks of training mixtures: a disc's own, whole or cut out, and drawn ones. */
import type { ExampleClick } from "../../../shared/contract/template-set.ts";
import { median } from "../../../shared/engine/dsp/statistics.ts";
import type { Chance } from "./chance.ts";
import { addAt, atSpeed, highPassed, onePole, peakOf, RATE, resonated } from "./filters.ts";

/** Of one channel of groove noise. */
export interface GrooveParts {
  clicks: Float64Array;
  hiss: Float64Array;
}

type Draw = () => Float64Array;

export interface Scattering {
  draw: Draw;
  perSecond: number;
  loudest: number;
  spread: number;
}

const BAND_EDGES_HZ = [9000, 4000, 1500, 500, 120];

/** In multiples of a band's median envelope: a click begins past `limit`, and a loud one leaves hiss at `floor`. */
export interface Limiter {
  limit: number;
  floor: number;
}

/** Hiss rarely passes this, so all that it takes is surely a click. The judges' labels need that. */
export const LOOSE: Limiter = { limit: 3, floor: 3 };
/** This leaves even hiss, as the corpus's references have. A network that is to give back the hiss needs that. */
export const STRICT: Limiter = { limit: 2.2, floor: 1.35 };

/** The clicks of groove noise: in each band, whatever the limiter takes. */
export function clicksIn(noise: Float64Array, { limit, floor }: Limiter): Float64Array {
  const clicks = new Float64Array(noise.length);
  let rest = noise;
  for (const hz of BAND_EDGES_HZ) {
    const band = highPassed(rest, hz);
    rest = rest.map((value, t) => value - band[t]);
    const smoothing = Math.min(2000, hz / 2);
    const envelope = onePole(onePole(band.map(Math.abs), smoothing).reverse(), smoothing).reverse();
    const usual = median(envelope);
    for (let t = 0; t < band.length; t++) {
      const height = envelope[t] / usual;
      const kept = floor + (limit - floor) * (limit / height) ** 2;
      if (height > limit) clicks[t] += band[t] * (1 - kept / height);
    }
  }
  return clicks;
}

/** A harvested click with its tail and whatever crackle lies beside it, faded at both ends. */
export function wholeClick(
  chance: Chance,
  parts: GrooveParts[],
  { channel, seconds, samples }: ExampleClick,
): Float64Array {
  const start = Math.max(0, Math.round(seconds * RATE) - chance.below(100));
  const wave = chance.happens(0.3)
    ? Float64Array.from(samples)
    : parts[channel].clicks.slice(start, start + chance.between(260, 560));
  return wave.map(
    (value, t) => value * Math.sin((Math.PI / 2) * Math.min(1, t / 24, (wave.length - t) / 64)) ** 2,
  );
}

/** Its pulse alone, from one zero crossing to another, played at `speed`. */
export function cutOutClick(example: ExampleClick, speed: number): Float64Array {
  const samples = atSpeed(Float64Array.from(example.samples), speed);
  const [start, end] = [example.start, example.end].map((t) => Math.round(t / speed));
  let [from, to] = [start, end];
  while (from > start - 6 && samples[from - 1] * samples[from] > 0) from--;
  while (to < end + 6 && samples[to - 1] * samples[to] > 0) to++;
  return samples.slice(Math.max(0, from), Math.min(to, from + 36));
}

/** A smooth dent, and its slower rebound. */
export function softBump(chance: Chance): Float64Array {
  const [width, rebound] = [chance.scale(8, 50), chance.between(0, 0.5)];
  const bell = (x: number) => Math.exp(-x * x);
  return new Float64Array(Math.round(14 * width)).map(
    (_, t) => bell(t / width - 4) - rebound * bell((t / width - 7) / 2.2),
  );
}

export function drawnClick(chance: Chance): Float64Array {
  const shaped = (length: number, shape: (x: number) => number) =>
    new Float64Array(Math.round(length)).map((_, t, all) => shape((t + 0.5) / all.length));
  const impulse = () => addAt(new Float64Array(200), 0, [1]);
  return chance.pick([
    () => shaped(chance.scale(1, 4), () => 1),
    () => shaped(chance.scale(2, 60), () => 1),
    () => shaped(chance.scale(3, 60), chance.normal),
    () => shaped(chance.scale(6, 100), (x) => chance.normal() * Math.exp(-4 * x)),
    () => shaped(chance.scale(4, 300), (x) => Math.sin(Math.PI * x) ** 2),
    () => shaped(chance.scale(4, 600), (x) => Math.sin(Math.PI * x)),
    () => shaped(chance.scale(6, 600), (x) => Math.cos(4 * Math.PI * x) * Math.exp(-4 * x)),
    () => shaped(chance.scale(6, 600), (x) => Math.sin(4 * Math.PI * x) * Math.exp(-4 * x)),
    () => onePole(impulse(), chance.scale(500, 8000)),
    () => resonated(impulse(), chance.scale(1500, 12_000), chance.scale(1000, 6000)),
  ])();
}

/** At times a click comes with up to three more, as from the two edges of a scratch. */
export const inClusters = (chance: Chance, draw: Draw) => () => {
  const wave = draw();
  if (!chance.happens(0.12)) return wave;
  const cluster = addAt(new Float64Array(wave.length + 900), 0, wave);
  for (let more = 1 + chance.below(3), start = 0; more > 0; more--) {
    const next = chance.happens(0.5) ? wave : draw();
    start += Math.round(chance.scale(30, 300));
    addAt(cluster, start, next, (chance.sign() * chance.scale(0.3, 1) * peakOf(wave)) / peakOf(next));
  }
  return cluster;
};

/** Clicks from `draw` at `perSecond`, with peaks up to `spread` times below `loudest`. */
export function scattered(
  chance: Chance,
  length: number,
  { draw, perSecond, loudest, spread }: Scattering,
): Float64Array {
  const clicks = new Float64Array(length);
  const interval = RATE / perSecond;
  for (
    let t = chance.between(0, Math.min(interval, length));
    t < length;
    t += interval * chance.between(0.3, 1.7)
  ) {
    const wave = draw();
    addAt(clicks, Math.round(t), wave, (chance.sign() * loudest) / chance.scale(1, spread) / peakOf(wave));
  }
  return clicks;
}
