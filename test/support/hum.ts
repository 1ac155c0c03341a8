/** Made-up hum and notes, and how much of each is left. */
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { dehummed } from "../../shared/engine/finish/hum/dehummed.ts";
import { findHum, humSchema } from "../../shared/engine/finish/hum/find-hum.ts";
import { generate } from "./signals.ts";
import { readAll, sourceOf } from "./tones.ts";

/** Each harmonic's amplitude, against the loudest. */
export const MAINS = { 1: 1, 2: 0.5, 3: 0.35, 4: 0.15, 5: 0.1 };

export const sumOf = (...parts) => parts[0].map((_, t) => parts.reduce((sum, part) => sum + part[t], 0));
export const powerOf = (samples) => samples.reduce((sum, value) => sum + value * value, 0) / samples.length;

export function hiss(frames, deviation, seed = 1) {
  const random = seededRandom(seed);
  return generate(frames, () => deviation * random.normal());
}

/** `hertz` is a number or a function of seconds, as is `level`. Gives the samples, and each harmonic's own. */
export function humOf(frames, rate, { hertz, level = 0.01, harmonics = MAINS, seed = 1 }) {
  const random = seededRandom(seed);
  const valueOf = (given, t) => (typeof given === "function" ? given(t / rate) : given);
  let angle = 0;
  const angles = generate(frames, (t) => (angle += (2 * Math.PI * valueOf(hertz, t)) / rate));
  const partials = Object.entries(harmonics).map(([harmonic, share]) => {
    const [k, phase] = [Number(harmonic), 2 * Math.PI * random.uniform()];
    return angles.map((turned, t) => share * valueOf(level, t) * Math.sin(k * turned + phase));
  });
  return { samples: sumOf(...partials), partials };
}

/** The level, in dB, at which `samples` hold `part` in its own phase. */
export function levelOfPart(samples, part) {
  const product = part.reduce((sum, value, t) => sum + value * samples[t], 0);
  return 20 * Math.log10(Math.abs(product) / (part.length * powerOf(part)));
}

/** By how many dB all that differs from `clean` lies below the hum, in the whole and in its worst second. */
export function humFall(output, clean, hum, rate) {
  const error = output.map((value, t) => value - clean[t]);
  const fall = (start, end) =>
    10 * Math.log10(powerOf(hum.subarray(start, end)) / powerOf(error.subarray(start, end)));
  const seconds = Array.from({ length: Math.floor(hum.length / rate) }, (_, i) =>
    fall(i * rate, (i + 1) * rate),
  );
  return { error, whole: fall(0, hum.length), worst: Math.min(...seconds) };
}

/** As the finish does it: what is found passes through JSON and its schema. */
export async function removeHum(rate, channels, mains = "auto") {
  const source = sourceOf(rate, ...channels);
  const found = await findHum(source, mains);
  const hum = found && humSchema.parse(JSON.parse(JSON.stringify(found)));
  return { hum, output: hum ? await readAll(dehummed(source, hum)) : channels };
}

const wander = (middle, depth, seconds) => (t) => middle + depth * Math.sin((2 * Math.PI * t) / seconds);
const PURE = { 1: 1 };

/** A level that rises in 20 ms at `from` seconds, and falls at `to`. */
export const sounding = (from, to, level) => (t) =>
  level * Math.max(0, Math.min(1, (t - from) / 0.02, (to - t) / 0.02));

/** Each is its seconds, its hum (at a level of 0.01), and perhaps a note. */
export const HUM_CASES = {
  "at 50 Hz": [6, { hertz: 50 }],
  "at 59.3 Hz, in four seconds": [4, { hertz: 59.3 }],
  "8% slow": [6, { hertz: 46.1 }],
  "with no fundamental": [6, { hertz: 60.2, harmonics: { 2: 1, 4: 0.4, 6: 0.2 } }],
  "with no harmonics, at 48.7 Hz": [6, { hertz: 48.7, harmonics: PURE }],
  "with 40 harmonics, wandering": [
    6,
    {
      hertz: wander(50, 0.1, 7),
      harmonics: Object.fromEntries(Array.from({ length: 40 }, (_, i) => [i + 1, 1 / (i + 1)])),
    },
  ],
  "sweeping by 1 Hz": [10, { hertz: (t) => 49.5 + 0.1 * t }],
  "wandering by 0.3 Hz in 5 s": [10, { hertz: wander(50.3, 0.3, 5) }],
  "beside a held note 20 dB louder": [
    4,
    { hertz: 50.4, harmonics: PURE },
    { hertz: 53.4, level: 0.1, harmonics: PURE },
  ],
  "beside a held note 20 dB softer": [6, { hertz: 50 }, { hertz: 47, level: 0.001, harmonics: PURE }],
  "beside a note on its second harmonic": [5, { hertz: 60 }, { hertz: 123, level: 0.3, harmonics: PURE }],
  "beside a note with harmonics": [4, { hertz: 60 }, { hertz: 57, level: 0.1 }],
  "beside a note that starts and stops": [8, { hertz: 50 }, { hertz: 53, level: sounding(3, 5, 0.1) }],
  "wandering beside a held note": [
    10,
    { hertz: wander(50.3, 0.3, 5) },
    { hertz: 53.3, level: 0.1, harmonics: PURE },
  ],
};

/** The hum's fall over hiss 40 dB below it, and the change in the note's level. */
export async function runHumCase([seconds, humOptions, noteOptions], rate, seed = 1) {
  const frames = seconds * rate;
  const hum = humOf(frames, rate, { ...humOptions, seed });
  const note = noteOptions && humOf(frames, rate, { ...noteOptions, seed: seed + 4 });
  const clean = sumOf(hiss(frames, 1e-4, seed), ...(note ? [note.samples] : []));
  const { hum: found, output } = await removeHum(rate, [sumOf(clean, hum.samples)]);
  const { error, whole, worst } = humFall(output[0], clean, hum.samples, rate);
  const leastHarmonic = Math.min(...hum.partials.map((partial) => -levelOfPart(error, partial)));
  return { found, whole, worst, leastHarmonic, noteDb: note ? levelOfPart(output[0], note.partials[0]) : 0 };
}
