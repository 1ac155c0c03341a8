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
