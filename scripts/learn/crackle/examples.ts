/**
 * Writes mixtures for `train.py`. For each channel there are the damaged audio, what the first stage leaves of it and
 * the reference, in 16 bits, and PEAQ's excitation of the reference for each frame, in singles.
 */
import { appendFileSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import shipped from "../../../resources/learned/auto.json" with { type: "json" };
import { detectClicks } from "../../../shared/engine/auto/detect.ts";
import { SECOND_FITS } from "../../../shared/engine/auto/models/fits.ts";
import type { Basis } from "../../../shared/engine/auto/models/shapes.ts";
import { repairClicks } from "../../../shared/engine/auto/repair.ts";
import { byPosition } from "../../../shared/engine/basics/spans.ts";
import { planFft } from "../../../shared/engine/dsp/fft.ts";
import { withKernels } from "../../../shared/engine/kernels/kernels.ts";
import { BANDS, FRAME, HOP } from "../../../shared/evaluation/peaq/bands.ts";
import { Ear } from "../../../shared/evaluation/peaq/ear.ts";
import { chanceFrom } from "../auto/chance.ts";
import { STRICT } from "../auto/disturbances.ts";
import { peakOf, RATE } from "../auto/filters.ts";
import { type Material, trainingMaterial } from "../auto/material.ts";
import { gatherMorePieces, readSound } from "../auto/sounds/collection.ts";
import { makeHeavyMixture } from "./mixtures.ts";

const FULL_SCALE = 32768;
const SHORTEST_FRAMES = 50;
const PARTS = 18;
const MIXTURES_A_PART = 250;

/** The corpus's music is kept for testing, so other soundtracks take its share. */
export async function materialWithoutCorpusMusic(): Promise<Material> {
  const clips = gatherMorePieces().map((path) => ({
    get channels() {
      return readSound(path);
    },
  }));
  const { discs, sounds } = await trainingMaterial();
  return { discs: discs.map((disc) => ({ ...disc, limiter: STRICT })), sounds, clips };
}

function withoutClicks(channels: Float64Array[], shapes: Basis): Float64Array[] {
  const block = { sampleRate: RATE, start: 0, quantum: 1 / FULL_SCALE, channels };
  const alarms = detectClicks(block, { sensitivity: 50, thumps: false }, shapes, shipped.judges)
    .filter(({ state }) => state === "active")
    .sort(byPosition);
  const repaired = repairClicks(block, alarms, 1, { shapes, fits: SECOND_FITS });
  const left = channels.map((x) => x.slice());
  for (const { channel, start, end } of alarms)
    left[channel].set(repaired[channel].subarray(start, end), start);
  return left;
}

function excitationOf(reference: Float64Array): Float32Array {
  const [ear, frames] = [new Ear(), reference.length / HOP];
  const excitation = new Float32Array(frames * BANDS);
  withKernels((kernels) => {
    const fft = planFft(kernels, FRAME);
    for (let frame = 0; frame < frames - 1; frame++) {
      ear.hear(reference.subarray(frame * HOP), fft);
      excitation.set(ear.excitation, frame * BANDS);
    }
  });
  return excitation;
}

const bytesOf = ({ buffer }: Int16Array | Float32Array): Uint8Array => new Uint8Array(buffer);

const asIntegers = (x: Float64Array): Int16Array =>
  new Int16Array(
    x.map((value) => Math.max(-FULL_SCALE, Math.min(FULL_SCALE - 1, Math.round(value * FULL_SCALE)))),
  );

/** Fills the folder SEED, which appears once it is whole. */
async function writeExamples(folder: string, seed: number): Promise<void> {
  const [material, chance] = [await materialWithoutCorpusMusic(), chanceFrom(seed)];
  const partial = join(folder, `${seed}.partial`);
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  const index = [];
  while (index.length < MIXTURES_A_PART) {
    const disc = chance.pick(material.discs);
    const { kind, reference, damage } = makeHeavyMixture(chance, material, disc);
    const frames = Math.floor(reference[0].length / HOP);
    const sums = reference.map((x, i) => x.slice(0, frames * HOP).map((value, t) => value + damage[i][t]));
    const gain = Math.min(1, 0.95 / Math.max(...sums.map(peakOf)));
    if (frames < SHORTEST_FRAMES || !(gain > 0)) continue;
    const rounded = (x: Float64Array): Float64Array =>
      x.slice(0, frames * HOP).map((value) => Math.round(value * gain * FULL_SCALE) / FULL_SCALE);
    const [damaged, clean] = [sums.map(rounded), reference.map(rounded)];
    const left = withoutClicks(damaged, chance.happens(0.5) ? disc.shapes : shipped.shapes);
    damaged.forEach((_, channel) => {
      for (const [name, signal] of Object.entries({ damaged, left, clean }))
        appendFileSync(join(partial, `${name}.i16`), bytesOf(asIntegers(signal[channel])));
      appendFileSync(join(partial, "excitation.f32"), bytesOf(excitationOf(clean[channel])));
    });
    index.push({ kind, channels: damaged.length, frames });
  }
  writeFileSync(join(partial, "index.json"), JSON.stringify(index));
  renameSync(partial, join(folder, `${seed}`));
}

/** The folders of the first parts. Those that are missing are written. */
export async function cachedExamples(folder: string, count = PARTS): Promise<string[]> {
  const parts = Array.from({ length: count }, (_, index) => join(folder, `${index + 1}`));
  for (const [index, part] of parts.entries()) if (!existsSync(part)) await writeExamples(folder, index + 1);
  return parts;
}
