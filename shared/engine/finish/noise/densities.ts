/** Power spectral densities of short frames, and the bands in which a `Spectrum` gives them. */
import type { Span } from "../../../contract/alarm.ts";
import { binPower, planFft } from "../../dsp/fft.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";

/** The density of digital silence, far below that of 32-bit rounding. */
export const FLOOR_DB = -300;
export const SMALLEST_FRAME = 16;
const BANDS_AN_OCTAVE = 24;

export const decibels = (power: number): number => Math.max(FLOOR_DB, 10 * Math.log10(power));
/** A `Spectrum` is stored as JSON, so it keeps two decimals. */
export const rounded = (value: number): number => Math.round(100 * value) / 100 + 0;

export function meanOf(values: ArrayLike<number>, start = 0, end = values.length): number {
  let sum = 0;
  for (let i = start; i < end; i++) sum += values[i];
  return sum / Math.max(1, end - start);
}

/** The mean of equally long rows, place by place. */
export function meanRow(rows: ArrayLike<number>[], length: number): Float64Array {
  const mean = new Float64Array(length);
  const share = 1 / rows.length;
  for (const row of rows) for (let k = 0; k < length; k++) mean[k] += share * row[k];
  return mean;
}

/** The power of two that lasts most nearly `seconds`, or the largest that fits in `most` frames. */
export function frameSize(seconds: number, sampleRate: number, most = Infinity): number {
  const power = Math.min(Math.round(Math.log2(seconds * sampleRate)), Math.floor(Math.log2(most)));
  return Math.max(SMALLEST_FRAME, 2 ** power);
}

const windows = new Map<number, Float64Array>();

function hann(size: number): Float64Array {
  const window =
    windows.get(size) ?? Float64Array.from({ length: size }, (_, t) => Math.sin((Math.PI * t) / size) ** 2);
  windows.set(size, window);
  return window;
}

/** Adds to each of `rows` the one-sided density of one Hann frame, at a hop of half a frame, from bin `first` on. */
export function addDensities(
  rows: Float64Array[],
  first: number,
  samples: Float64Array,
  size: number,
  sampleRate: number,
): void {
  withKernels((kernels) => {
    const fft = planFft(kernels, size);
    const [window, all] = [hann(size), samples].map((each) => scratch(Float64Array, each).byteOffset);
    rows.forEach((row, i) => {
      kernels.multiply(fft.samples.byteOffset, window, all + 4 * size * i, size);
      fft.forward();
      // The window's mean square is 3/8.
      addPowers(row, fft.spectrum, first, 16 / (3 * size * sampleRate));
    });
  });
}

function addPowers(row: Float64Array, spectrum: Float64Array, first: number, scale: number): void {
  for (let k = 0; k < row.length; k++) row[k] += scale * binPower(spectrum, first + k);
}

/** Zeros, in one buffer. */
export function newRows(count: number, length: number): Float64Array[] {
  const all = new Float64Array(count * length);
  return Array.from({ length: count }, (_, i) => all.subarray(i * length, (i + 1) * length));
}

/** Of each whole frame. */
export function densities(samples: Float64Array, size: number, sampleRate: number): Float64Array[] {
  const rows = newRows(Math.max(0, Math.floor((2 * samples.length) / size) - 1), size / 2 + 1);
  addDensities(rows, 0, samples, size, sampleRate);
  return rows;
}

/** In bins: single ones at first, and then 24 bands an octave. */
export function bandsOf(size: number): Span[] {
  const bands: Span[] = [];
  for (let start = 0; start <= size / 2; start = bands[bands.length - 1].end) {
    const width = Math.max(1, Math.round(start * (2 ** (1 / BANDS_AN_OCTAVE) - 1)));
    bands.push({ start, end: Math.min(size / 2 + 1, start + width) });
  }
  return bands;
}

export const centreOf = ({ start, end }: Span, size: number, sampleRate: number): number =>
  rounded(((start + end - 1) * sampleRate) / (2 * size));

/** At most `count` of the items, evenly spread. */
export function spreadSample<T>(items: T[], count: number): T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)]);
}
