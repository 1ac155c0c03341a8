/** Writes examples for `train.py`: for each hop of each channel, its cells' features, its own, and its targets. */
import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CELLS_A_HOP, FEATURES, HOP } from "../../../shared/engine/kernels/crackle-sizes.ts";
import { scratch, viewOf } from "../../../shared/engine/kernels/kernels.ts";
import { describeTile, HOP_FEATURES } from "../../../shared/evaluation/spots/features.ts";
import { referencePath } from "../../../test/support/reference.ts";
import { type Chance, chanceFrom } from "../auto/chance.ts";
import { STRICT } from "../auto/disturbances.ts";
import { peakOf, RATE } from "../auto/filters.ts";
import { loadDisc, type Material } from "../auto/material.ts";
import { makeMusic } from "../auto/music.ts";
import { materialWithoutCorpusMusic } from "../crackle/examples.ts";
import { makeHeavyMixture } from "../crackle/mixtures.ts";
import { borrowedExamples, FULL_SCALE, HOPS } from "./borrowed.ts";
import { type Example, restored, withClicksLeft, withMarks } from "./treatments.ts";
import { TARGETS, targetsOf } from "./truth.ts";

/** The corpus's other four lead-ins of this kind are kept for the benchmark. */
const MORE_DISCS = ["01", "06", "11", "19"].map((number) => `lofi-vinyl-${number}.wav`);

async function loadMaterial(): Promise<Material> {
  const material = await materialWithoutCorpusMusic();
  for (const name of MORE_DISCS)
    material.discs.push({ ...(await loadDisc(referencePath("corpus/lead-in", name))), limiter: STRICT });
  return material;
}

/** Whole hops in 16 bits, all at one gain that clips none. Nothing, if they are too short. */
function asRecorded(signals: Float64Array[][]): Float64Array[][] | undefined {
  const hops = Math.min(HOPS.most, Math.floor(signals[0][0].length / HOP));
  const gain = FULL_SCALE * Math.min(1, 0.95 / Math.max(...signals.flat().map(peakOf)));
  if (hops < HOPS.fewest || !(gain > 0)) return undefined;
  const rounded = (x: Float64Array): Float64Array => {
    const y = x.slice(0, hops * HOP);
    for (let t = 0; t < y.length; t++) y[t] = Math.round(y[t] * gain) / FULL_SCALE;
    return y;
  };
  return signals.map((channels) => channels.map(rounded));
}

/** One mixture restored, at times the same untreated, and some other music with no damage. */
async function* examplesOf(chance: Chance, material: Material): AsyncGenerator<Example> {
  const disc = chance.pick(material.discs);
  const mixture = makeHeavyMixture(chance, material, disc);
  const sums = mixture.reference.map((x, i) => x.map((value, t) => value + mixture.damage[i][t]));
  const [reference, original] = asRecorded([mixture.reference, sums]) ?? [];
  if (!reference) return;
  let treated = await restored(chance, original, chance.happens(0.7) ? disc : chance.pick(material.discs));
  if (chance.happens(0.25)) treated = withClicksLeft(chance, original, treated);
  if (chance.happens(0.3)) treated = await withMarks(chance, reference[0], treated, disc);
  yield { kind: "restored", reference, original, ...treated };
  if (chance.happens(0.3)) yield { kind: "untreated", reference, original, restored: original, repairs: [] };

  if (chance.happens(0.4)) return;
  const [music] = asRecorded([makeMusic(chance, material, 3, chance.happens(0.25)).channels]) ?? [];
  if (!music) return;
  treated = { restored: music, repairs: [] };
  if (chance.happens(0.25)) treated = await withMarks(chance, music[0], treated, disc);
  yield {
    kind: treated.repairs.length > 0 ? "marked" : "clean",
    reference: music,
    original: music,
    ...treated,
  };
}

function append(folder: string, { kind, reference, ...example }: Example): { kind: string; hops: number }[] {
  const frames = reference[0].length;
  const add = (name: string, values: Int16Array | Float32Array): void =>
    appendFileSync(join(folder, name), new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  const task = {
    ...example,
    sampleRate: RATE,
    quantum: 1 / FULL_SCALE,
    frames,
    start: 0,
    tile: { start: 0, end: frames },
  };
  return describeTile(task, ({ channel, features, hops, describeHops }) => {
    const rows = scratch(Int16Array, hops * HOP_FEATURES);
    describeHops(rows, HOP_FEATURES);
    add("cells.i16", viewOf(Int16Array, features, hops * CELLS_A_HOP * FEATURES));
    add("hops.i16", rows);
    const targets = targetsOf(reference[channel], example.original[channel], example.restored[channel]);
    add("targets.f32", targets.subarray(0, hops * TARGETS));
    return { kind, hops };
  });
}

/** The folder appears once it is whole. */
async function write(folder: string, examples: Iterable<Example> | AsyncIterable<Example>): Promise<void> {
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  const index = [];
  for await (const example of examples) index.push(...append(partial, example));
  writeFileSync(join(partial, "index.json"), JSON.stringify(index));
  renameSync(partial, folder);
}

let material: Promise<Material> | undefined;

async function* freshExamples(chance: Chance, count: number): AsyncGenerator<Example> {
  for (let channels = 0; channels < count;) {
    for await (const example of examplesOf(chance, await (material ??= loadMaterial()))) {
      channels += example.reference.length;
      yield example;
    }
  }
}

/** `count` channels or a few more. The crackle network was trained on the first seeds, and restores those too well. */
export const writeFreshExamples = (folder: string, seed: number, count: number): Promise<void> =>
  write(folder, freshExamples(chanceFrom(1000 + seed), count));

export const writeBorrowedExamples = (folder: string, seed: number, mixtures: string): Promise<void> =>
  write(folder, borrowedExamples(chanceFrom(seed), mixtures));
