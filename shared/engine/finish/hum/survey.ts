/** Looks through a few excerpts for lines that might be hum. */
import type { MainsChoice } from "../../../contract/finish.ts";
import { HOP_CYCLES } from "../../kernels/hum-sizes.ts";
import type { LowBand } from "../pitch/low-band.ts";
import { type Evidence, evidenceFor, follow } from "./follow.ts";
import { HIGHEST_HARMONIC } from "./hum.ts";
import { partialsOf } from "./readings.ts";
import { bestPath, marksAlong, ROUGH_HARMONICS, salienceOf, STEP_HERTZ } from "./rough-track.ts";

const EXCERPTS = 4;
const EXCERPT_SECONDS = 8;
const PATHS = 4;
/** A path that has been tried is taken out this far on each side. */
const TRIED_HERTZ = 0.35;
/** Hum that was cut into the disc moves with the transfer's speed. */
const MOST_OFFSET = 0.105;
/** What a path gains in each row for lying at the mains' own frequency. */
const MAINS_BONUS = 1;

export const mainsOf = (choice: MainsChoice): number[] => (choice === "auto" ? [50, 60] : [Number(choice)]);

/** The share by which `hertz` misses the nearest of `mains`. */
export const offsetFrom = (mains: number[], hertz: number): number =>
  Math.min(...mains.map((nominal) => Math.abs(hertz / nominal - 1)));

export function harmonicsBelow(rate: number, hertz: number, most = HIGHEST_HARMONIC): number[] {
  return Array.from({ length: Math.min(most, Math.floor((0.46 * rate) / hertz)) }, (_, i) => i + 1);
}

export interface Candidate {
  hertz: number;
  seconds: number;
  excerpts: { hertz: number; marks: Float64Array; freedom: number; evidence: Evidence[] }[];
}

/** The first and last hold the silent grooves, if there are any. A short side is taken whole. */
async function readExcerpts(band: LowBand): Promise<Float64Array[][]> {
  const length = Math.round(EXCERPT_SECONDS * band.rate);
  if (band.frames <= EXCERPTS * length) return [await band.read(0, band.frames)];
  const excerpts = [];
  for (let i = 0; i < EXCERPTS; i++)
    excerpts.push(await band.read(Math.floor((i * (band.frames - length)) / (EXCERPTS - 1)), length));
  return excerpts;
}

export async function surveyHum(band: LowBand, mains: number[]): Promise<Candidate[]> {
  const { rate } = band;
  const audio = await readExcerpts(band);
  const lowest = Math.min(...mains) * (1 - MOST_OFFSET);
  const highest = Math.max(...mains) * (1 + MOST_OFFSET);
  const range = { lowest, count: Math.ceil((highest - lowest) / STEP_HERTZ) };
  const hertzOf = (step: number): number => lowest + step * STEP_HERTZ;
  const harmonics = harmonicsBelow(rate, highest, ROUGH_HARMONICS);
  const partials = partialsOf(audio[0].length, harmonics);
  const saliences = audio.map((channels) => salienceOf(channels, rate, range, harmonics));
  for (let step = 0; step < range.count; step++) {
    const bonus = MAINS_BONUS / (1 + (offsetFrom(mains, hertzOf(step)) / 0.02) ** 2);
    for (const { rows } of saliences) for (const row of rows) row[step] += bonus;
  }
  return Array.from({ length: PATHS }, () => {
    const excerpts = bestPath(saliences).map((path, i) => {
      const { rows, centres } = saliences[i];
      const reach = Math.round(TRIED_HERTZ / STEP_HERTZ);
      path.forEach((step, row) => rows[row].fill(0, Math.max(0, step - reach), step + reach + 1));
      const rough = marksAlong(path.map(hertzOf), centres, rate, 0, audio[i][0].length);
      const { marks, freedom } = follow(audio[i], rough, partials);
      const hertz = (HOP_CYCLES * rate * (marks.length - 1)) / (marks[marks.length - 1] - marks[0]);
      return { hertz, marks, freedom, evidence: evidenceFor(audio[i], marks, partials) };
    });
    const hertz = excerpts.reduce((sum, excerpt) => sum + excerpt.hertz, 0) / excerpts.length;
    return { hertz, seconds: (audio.length * audio[0][0].length) / rate, excerpts };
  });
}
