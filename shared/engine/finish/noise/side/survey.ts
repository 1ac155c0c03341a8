/** One quick pass over a side: how loud each moment is, and its spectrum between the clicks. */
import type { AudioSource } from "../../../../contract/audio.ts";
import { mapInOrder } from "../../../basics/in-order.ts";
import { quantumOf, release } from "../../../basics/samples.ts";

import { readPadded } from "../../streams/blocks.ts";
import { addDensities, decibels, frameSize, meanOf, newRows } from "../densities.ts";

const ANALYSIS_RATE = 12_000;
const FRAME_SECONDS = 0.085;
/** A click falls in two frames at most, so the median of five leaves it out. */
export const HOPS_A_CELL = 5;
/** A part of a hop, about 1.3 ms, holds a tick if it has this many times the power of the quieter parts. */
const PARTS_A_HOP = 32;
const USUAL_RANK = 9;
const PEAK_RANK = 24;
const TICK_RATIO = 4;
const CELLS_A_READ = 5;
const READS_AHEAD = 2;
/** Rumble lies below this band. */
const BAND_HZ = [110, 5000];
/** A spectrum is kept in bytes, from this density up in steps of 0.75 dB. */
const LOWEST_DB = -200;
export const DB_A_STEP = 0.75;

/** About a fifth of a second. */
export interface Cell {
  /** The band's mean density without clicks, in dB. */
  level: number;
  /** The mean of its decibels, which hum and notes hardly raise. */
  bed: number;
  /** The highest level of the steps that lasts for 10 ms, as a beat does and a click does not. */
  peak: number;
  /** How far the treble of the faintest frame is below the usual. Noise has no such dips, and drums do. */
  dip: number;
  spectrum: Uint8Array;
  /** Digital silence for the most part: nothing but an offset and dither. */
  blank: boolean;
  /** The largest swing in each hop, at any frequency, in dB. */
  swings: number[];
}

export interface Survey {
  cells: Cell[];
  cellFrames: number;
  cellSeconds: number;
  /** The frequency of a place in a cell's spectrum. */
  hertzOf(bin: number): number;
}

/** Plain averaging lets some treble alias, which is harmless: noise stays noise, and a tone a tone. */
function averaged(samples: Float64Array, step: number): Float64Array {
  const means = new Float64Array(samples.length / step);
  for (let n = 0, t = 0; n < means.length; n++) {
    let sum = 0;
    for (const end = t + step; t < end; t++) sum += samples[t];
    means[n] = sum / step;
  }
  return means;
}

/**
 * The steps from each sample to the next, which are nearly white, with each tick turned down to its hop's level.
 * `peaks` holds the power that a quarter of each hop had reached.
 */
function stepsWithoutTicks(samples: Float64Array, hop: number): { steps: Float64Array; peaks: number[] } {
  const peaks: number[] = [];
  const steps = new Float64Array(samples.length);
  for (let t = 1; t < steps.length; t++) steps[t] = samples[t] - samples[t - 1];
  const [powers, ranked] = newRows(2, PARTS_A_HOP);
  const part = hop / PARTS_A_HOP;
  for (let start = 0; start < steps.length; start += part * PARTS_A_HOP) {
    for (let i = 0, t = start; i < PARTS_A_HOP; i++) {
      let sum = 0;
      for (const end = t + part; t < end; t++) sum += steps[t] * steps[t];
      powers[i] = sum;
    }
    ranked.set(powers);
    ranked.sort();
    const usual = ranked[USUAL_RANK];
    peaks.push(ranked[PEAK_RANK]);
    for (let i = 0; i < PARTS_A_HOP; i++) {
      if (powers[i] <= TICK_RATIO * usual) continue;
      const gain = Math.sqrt((2 * usual) / powers[i]);
      for (let t = start + i * part; t < start + (i + 1) * part; t++) steps[t] *= gain;
    }
  }
  return { steps, peaks };
}

function multiply(row: Float64Array, factors: Float64Array): void {
  for (let k = 0; k < row.length; k++) row[k] *= factors[k];
}

function swingOf(samples: Float64Array, start: number, end: number): number {
  let low = Infinity;
  let high = -Infinity;
  for (let t = start; t < end; t++) {
    if (samples[t] < low) low = samples[t];
    if (samples[t] > high) high = samples[t];
  }
  return high - low;
}

function medianOfFive(a: number, b: number, c: number, d: number, e: number): number {
  const low = Math.max(Math.min(a, b), Math.min(c, d));
  const high = Math.min(Math.max(a, b), Math.max(c, d));
  return Math.max(Math.min(low, high), Math.min(Math.max(low, high), e));
}

function spectrumOf(frames: Float64Array[]): Omit<Cell, "blank" | "swings" | "peak"> {
  const [a, b, c, d, e] = frames;
  const spectrum = new Uint8Array(a.length);
  let sum = 0;
  for (let k = 0; k < a.length; k++) {
    const density = medianOfFive(a[k], b[k], c[k], d[k], e[k]);
    sum += density;
    spectrum[k] = Math.max(0, Math.min(255, (decibels(density) - LOWEST_DB) / DB_A_STEP));
  }
  const trebles = frames.map((frame) => decibels(meanOf(frame, frame.length >> 3))).sort((x, y) => x - y);
  return {
    level: decibels(sum / a.length),
    bed: LOWEST_DB + DB_A_STEP * meanOf(spectrum),
    dip: trebles[HOPS_A_CELL >> 1] - trebles[0],
    spectrum,
  };
}

async function listen(source: AudioSource): Promise<Survey> {
  const { sampleRate, frames, sampleFormat } = source.info;
  const step = Math.max(1, Math.round(sampleRate / ANALYSIS_RATE));
  const rate = sampleRate / step;
  const size = Math.max(2 * PARTS_A_HOP, frameSize(FRAME_SECONDS, rate));
  const hop = size / 2;
  const [low, high] = BAND_HZ.map((hertz) => Math.max(1, Math.min(hop, Math.round((hertz * size) / rate))));
  const cellFrames = HOPS_A_CELL * hop * step;
  const count = Math.floor(frames / cellFrames);
  const undoingSteps = new Float64Array(high - low + 1).map(
    (_, k) => (2 * Math.sin((Math.PI * (low + k)) / size)) ** -2,
  );
  const dither = 2.5 * quantumOf(sampleFormat);

  const reads = mapInOrder(Array(Math.ceil(count / CELLS_A_READ)).keys(), READS_AHEAD, async (index) => {
    const length = Math.min(CELLS_A_READ, count - index * CELLS_A_READ);
    const start = index * CELLS_A_READ * cellFrames - (hop * step) / 2;
    const channels = await readPadded(source, start, length * cellFrames + hop * step);
    const lows = channels.map((samples) => averaged(samples, step));
    const limited = lows.map((samples) => stepsWithoutTicks(samples, hop));
    const rows = newRows(length * HOPS_A_CELL, undoingSteps.length);
    for (const { steps } of limited) addDensities(rows, low, steps, size, rate);
    for (const row of rows) multiply(row, undoingSteps);
    const described = Array.from({ length }, (_, cell): Cell => {
      const first = cell * HOPS_A_CELL;
      const starts = Array.from({ length: HOPS_A_CELL }, (_, i) => (first + i + 0.5) * hop);
      const swings = starts.map((at) => Math.max(...lows.map((samples) => swingOf(samples, at, at + hop))));
      // Averaging shrinks faint noise to the size of dither, so the samples themselves decide.
      const isBlank = (at: number, i: number): boolean =>
        swings[i] <= dither && channels.every((all) => swingOf(all, at * step, (at + hop) * step) <= dither);
      return {
        ...spectrumOf(rows.slice(first, first + HOPS_A_CELL)),
        peak: decibels(Math.max(...limited.flatMap(({ peaks }) => peaks.slice(first, first + HOPS_A_CELL)))),
        blank: starts.filter(isBlank).length > HOPS_A_CELL / 2,
        swings: swings.map((swing) => decibels(swing ** 2)),
      };
    });
    release(channels);
    return described;
  });
  const cells: Cell[] = [];
  for await (const some of reads) cells.push(...some);
  return {
    cells,
    cellFrames,
    cellSeconds: cellFrames / sampleRate,
    hertzOf: (bin) => ((low + bin) * rate) / size,
  };
}

const surveys = new WeakMap<AudioSource, Promise<Survey>>();

/** Those who ask about the same source share one pass. */
export function surveyOf(source: AudioSource): Promise<Survey> {
  const survey =
    surveys.get(source) ??
    listen(source).catch((error: unknown) => {
      surveys.delete(source);
      throw error;
    });
  surveys.set(source, survey);
  return survey;
}
