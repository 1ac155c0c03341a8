/** How far the finish's linear steps are from their formulas, and what SoX and ffmpeg make of the same audio. */
import { execFileSync } from "node:child_process";
import type { Curve } from "../../shared/contract/curves.ts";
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { filtered } from "../../shared/engine/finish/filters/filtered.ts";
import type { Response } from "../../shared/engine/finish/filters/responses.ts";
import { resampled } from "../../shared/engine/finish/output/resampled.ts";
import { generate } from "./signals.ts";
import { decibels, formulaSource, gainOf, peakOf, readAll, sourceOf, sweepOf } from "./tones.ts";

/** The curve's formula, in decibels and degrees, written apart from the engine's. */
export function analogue({ shelf, bass, treble }: Curve, hertz: number) {
  const corner = (at: number | undefined, f: number) =>
    at ? [Math.hypot(1, f / at), Math.atan(f / at)] : [1, 0];
  const at = (f: number) => {
    const [zero, high] = [corner(bass, f), corner(treble, f)];
    const low = bass && !shelf ? [f, Math.PI / 2] : corner(shelf, f);
    return {
      db: decibels(zero[0] / low[0] / high[0]),
      degrees: ((zero[1] - low[1] - high[1]) * 180) / Math.PI,
    };
  };
  return { db: at(hertz).db - at(1000).db, degrees: at(hertz).degrees };
}

/** Sends an impulse through `filtered`, and gives its gain at any frequency. It must die away in `seconds`. */
export async function measuredResponse(response: Response, rate: number, seconds = 0.3) {
  const origin = Math.round(0.15 * rate);
  const impulse = new Float64Array(origin + Math.round(seconds * rate));
  impulse[origin] = 1;
  const [taps] = await readAll(filtered(sourceOf(rate, impulse), response));
  return (hertz: number) => {
    const [re, im] = gainOf(taps, origin, hertz / rate);
    return { db: decibels(Math.hypot(re, im)), degrees: (Math.atan2(im, re) * 180) / Math.PI };
  };
}

/** The worst from 20 Hz to 20 kHz. `sign` is -1 for a response that undoes the curve. */
export async function curveError(
  response: Response,
  curve: Curve,
  sign: number,
  rate: number,
  points: number,
) {
  const gainAt = await measuredResponse(response, rate);
  const worst = { db: 0, degrees: 0 };
  for (const hertz of sweepOf(20, 20_000, points)) {
    const [got, wanted] = [gainAt(hertz), analogue(curve, hertz)];
    worst.db = Math.max(worst.db, Math.abs(got.db - sign * wanted.db));
    worst.degrees = Math.max(
      worst.degrees,
      Math.abs(((got.degrees - sign * wanted.degrees + 540) % 360) - 180),
    );
  }
  return worst;
}

/** Corners from 10 Hz to 20 kHz, some left out. */
export function customCurves(count: number, seed: number): Curve[] {
  const random = seededRandom(seed);
  const corner = () => (random.uniform() < 0.25 ? undefined : 10 * 2000 ** random.uniform());
  return Array.from({ length: count }, () => {
    const bass = corner();
    return { shelf: bass && corner(), bass, treble: corner() };
  });
}

/**
 * A full-scale sine at `share` of the lower Nyquist, resampled and read `seconds` in: the largest difference in dB from
 * the same sine at the new rate, or from silence if that rate cannot hold it. So it counts ripple, delay, aliases and
 * images together. Between 0.907 and 1, where the gain falls, the sine's size is fitted.
 */
export async function resamplingErrorDb(from: number, to: number, share: number, seconds = 1) {
  const hertz = (share * Math.min(from, to)) / 2;
  // Time is counted from a whole second, so that the sines themselves stay exact.
  const sineAt = (rate: number) => (frame: number) =>
    Math.sin((2 * Math.PI * hertz * (frame - seconds * rate)) / rate + 1);
  const source = formulaSource(from, Math.ceil((seconds + 2) * from), sineAt(from));
  const [got] = await resampled(source, to).read(seconds * to, Math.min(to, 12_000));
  const sine = generate(got.length, (t) => sineAt(to)(seconds * to + t));
  const dot = (samples: Float64Array) => samples.reduce((sum, value, t) => sum + value * sine[t], 0);
  const size = share <= 0.907 ? 1 : share < 1 ? dot(got) / dot(sine) : 0;
  return decibels(peakOf(got.map((value, t) => value - size * sine[t])));
}

function interleaved(channels: Float64Array[]) {
  const count = channels.length;
  return Buffer.from(
    generate(count * channels[0].length, (i) => channels[i % count][Math.floor(i / count)]).buffer,
  );
}

const run = (program: string, args: string[], channels: Float64Array[]) =>
  execFileSync(program, args, { input: interleaved(channels), maxBuffer: 1 << 28, stdio: "pipe" });

export function throughSox(samples: Float64Array, rate: number, effects: string): Float64Array {
  const bytes = run("sox", `-D -t f64 -r ${rate} -c 1 - -t f64 - ${effects}`.split(" "), [samples]);
  return new Float64Array(new Uint8Array(bytes).buffer);
}

export function ffmpegLoudness(channels: Float64Array[], rate: number) {
  const input = `-v error -f f64le -ar ${rate} -ac ${channels.length} -i -`;
  const filters = "-af ebur128=peak=true:metadata=1,ametadata=print:file=- -f null -";
  const printed = run("ffmpeg", `${input} ${filters}`.split(" "), channels).toString();
  const valuesOf = (key: string) =>
    Array.from(printed.matchAll(new RegExp(`r128\\.${key}=(.+)`, "g")), (match) => Number(match[1]));
  return {
    integrated: valuesOf("I").at(-1),
    range: valuesOf("LRA").at(-1),
    maxMomentary: Math.max(...valuesOf("M")),
    maxShortTerm: Math.max(...valuesOf("S")),
    // It prints three decimals of full scale.
    maxTruePeak: decibels(Math.max(...valuesOf("true_peaks_ch\\d+"))),
  };
}

/** Noise of a different colour in each channel, which swells and falls, with its peak near full scale. */
export function swellingNoise(seconds: number, rate: number, count: number, seed = 1): Float64Array[] {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, channel) => {
    const pole = 1 - 0.004 ** random.uniform();
    let value = 0;
    const samples = generate(Math.round(seconds * rate), (t) => {
      value = pole * value + random.uniform() - 0.5;
      return value * (1.05 + Math.sin((0.8 * t) / rate + channel / 4)) ** 2;
    });
    const peak = peakOf(samples);
    return samples.map((sample) => (0.9 * sample) / peak);
  });
}
