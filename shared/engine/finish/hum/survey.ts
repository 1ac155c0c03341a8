/** Looks through a few excerpts for lines that might be hum. */
import type { MainsChoice } from "../../../contract/finish.ts";
import { HOP_CYCLES } from "../../kernels/hum-sizes.ts";
import type { LowBand } from "../pitch/low-band.ts";
import { type Evidence, evidenceFor } from "./evidence.ts";
import { follow } from "./follow.ts";
import { HIGHEST_HARMONIC } from "./hum.ts";
import { partialsOf } from "./readings.ts";
import { bestPath, marksAlong } from "./rough-track.ts";
import { findPeaks, hertzAt, rangeOf, ROUGH_HARMONICS, salienceOf, unexplained } from "./salience.ts";

const EXCERPTS = 4;
const EXCERPT_SECONDS = 8;
const PATHS = 4;
/** Hum that was cut into the disc moves with the transfer's speed. */
const MOST_OFFSET = 0.105;
/** Within this share, a line is at the mains' own frequency. Its first three harmonics then lie between the notes of the scale. */
export const MAINS_OFFSET = 0.008;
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
  /** For each excerpt. */
  excerpts: { hertz: number; evidence: Evidence[] }[];
  /** The excerpts' mean square, in the loudest channel. */
  totalPower: number;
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

function meanSquare(samples: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < samples.length; n++) sum += samples[n] * samples[n];
  return sum / samples.length;
}

export async function surveyHum(band: LowBand, mains: number[]): Promise<Candidate[]> {
  const { rate } = band;
  const audio = await readExcerpts(band);
  const highest = Math.max(...mains) * (1 + MOST_OFFSET);
  const range = rangeOf(Math.min(...mains) * (1 - MOST_OFFSET), highest);
  const harmonics = harmonicsBelow(rate, highest, ROUGH_HARMONICS);
  const partials = partialsOf(audio[0].length, harmonics);
  const totalPower =
    audio.reduce((sum, channels) => sum + Math.max(...channels.map(meanSquare)), 0) / audio.length;
  const bonuses = new Float32Array(range.count).map(
    (_, step) => MAINS_BONUS / (1 + (offsetFrom(mains, hertzAt(range, step)) / 0.02) ** 2),
  );
  const peaks = audio.map((channels) => findPeaks(channels, rate, highest * harmonics.length));
  return Array.from({ length: PATHS }, () => {
    const saliences = peaks.map((own) => salienceOf(own, range, harmonics));
    for (const row of saliences.flat())
      for (let step = 0; step < row.length; step++) row[step] += bonuses[step];
    const excerpts = bestPath(saliences).map((steps, i) => {
      const path = steps.map((step) => hertzAt(range, step));
      peaks[i] = unexplained(peaks[i], path);
      const { marks, readings } = follow(
        audio[i],
        marksAlong(path, peaks[i].centres, rate, 0, audio[i][0].length),
        partials,
      );
      const hertz = (HOP_CYCLES * rate * (marks.length - 1)) / (marks[marks.length - 1] - marks[0]);
      return { hertz, evidence: evidenceFor(readings, partials, offsetFrom(mains, hertz) <= MAINS_OFFSET) };
    });
    return {
      hertz: excerpts.reduce((sum, { hertz }) => sum + hertz, 0) / excerpts.length,
      excerpts,
      totalPower,
    };
  });
}
