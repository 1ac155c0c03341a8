/**
 * Reads every harmonic's complex amplitude along the hum's phase at once: the samples are spread over cells of
 * the cycle, the cycles about each mark are summed, and one small FFT parts the harmonics.
 */
import { planFft } from "../../dsp/fft.ts";
import { CELLS, HOP_CYCLES, READING_HOPS } from "../../kernels/hum-sizes.ts";
import { scratch, viewOf, withKernels } from "../../kernels/kernels.ts";
import { HIGHEST_HARMONIC } from "./hum.ts";

const HOP_CELLS = CELLS * HOP_CYCLES;

/** What spreading over cells leaves of each harmonic. */
const DROOP = Float64Array.from({ length: HIGHEST_HARMONIC + 1 }, (_, harmonic) => {
  const angle = (Math.PI * harmonic) / CELLS;
  return harmonic === 0 ? 1 : (Math.sin(angle) / angle) ** 4;
});

/** One harmonic in one channel. */
export interface Partial {
  channel: number;
  harmonic: number;
}

export function partialsOf(channels: number, harmonics: number[]): Partial[] {
  return Array.from({ length: channels }, (_, channel) =>
    harmonics.map((harmonic) => ({ channel, harmonic })),
  ).flat();
}

/** For each four partials, for each reading, four real parts and then four imaginary ones. */
export type Readings = Float32Array[];

export function emptyReadings(partials: number, count: number): Readings {
  return Array.from({ length: Math.ceil(partials / 4) }, () => new Float32Array(8 * count));
}

let window: Float32Array | undefined;

/**
 * Reading r is centred on mark r - 1, so there are two more than marks. The first and last three lack part of
 * their audio; the readings of neighbouring stretches add up.
 */
export function readPartials(
  channels: Float64Array[],
  marks: ArrayLike<number>,
  partials: Partial[],
): Readings {
  const hops = marks.length - 1;
  const count = hops + READING_HOPS - 1;
  const readings = emptyReadings(partials.length, count);
  channels.forEach((samples, channel) => {
    const wanted = partials.flatMap((partial, index) => (partial.channel === channel ? [index] : []));
    if (wanted.length === 0) return;
    withKernels((kernels) => {
      window ??= viewOf(Float32Array, kernels.readingWindow(), READING_HOPS * HOP_CELLS).slice();
      const weights = scratch(Float32Array, window).byteOffset;
      const x = scratch(Float64Array, samples).byteOffset;
      const shares = scratch(Float32Array, 4 * (HOP_CELLS + 1)).byteOffset;
      const cells = scratch(Float32Array, (count + READING_HOPS - 1) * HOP_CELLS).byteOffset;
      for (let hop = 0; hop < hops; hop++) {
        const before = cells + 4 * ((hop + READING_HOPS - 1) * HOP_CELLS - 1);
        kernels.spreadHop(before, x, samples.length, marks[hop], marks[hop + 1], shares);
      }
      const fft = planFft(kernels, CELLS);
      for (let r = 0; r < count; r++) {
        kernels.foldCycles(fft.samples.byteOffset, cells + 4 * r * HOP_CELLS, weights);
        fft.forward();
        for (const index of wanted) {
          const { harmonic } = partials[index];
          const four = readings[index >> 2];
          four[8 * r + (index & 3)] = fft.spectrum[2 * harmonic] / DROOP[harmonic];
          four[8 * r + (index & 3) + 4] = fft.spectrum[2 * harmonic + 1] / DROOP[harmonic];
        }
      }
    });
  });
  return readings;
}

export interface Steady {
  re: number;
  im: number;
  /** The inverse of the amplitude's variance. */
  precision: number;
}

/** For each reading, 16 values apart: the weighted sum of what the fit leaves, its weight, and the smoothed power. */
export const DETAIL = { re: 0, im: 4, weight: 8, power: 12, stride: 16 } as const;

/** The steady part of each partial in the readings from `first`, one for each value of `taper`. */
export function fitPartials(
  readings: Readings,
  partials: number,
  first: number,
  taper: Float32Array,
  inspect?: (index: number, fit: Steady, details: Float32Array) => void,
): Steady[] {
  const fits: Steady[] = [];
  for (const four of readings) {
    withKernels((kernels) => {
      const count = taper.length;
      const fit = scratch(Float32Array, 12);
      const details = scratch(Float32Array, DETAIL.stride * count);
      const z = scratch(Float32Array, four.subarray(8 * first, 8 * (first + count))).byteOffset;
      kernels.fitSteady(
        fit.byteOffset,
        details.byteOffset,
        z,
        count,
        scratch(Float32Array, taper).byteOffset,
      );
      for (let lane = 0; lane < 4 && fits.length < partials; lane++) {
        const steady = { re: fit[lane], im: fit[4 + lane], precision: fit[8 + lane] };
        inspect?.(fits.length, steady, details.subarray(lane));
        fits.push(steady);
      }
    });
  }
  return fits;
}

export function hannTaper(count: number): Float32Array {
  return new Float32Array(count).map((_, t) => Math.sin((Math.PI * (t + 1)) / (count + 1)) ** 2);
}

/** One cycle with these amplitudes, as `subtractHop` takes it. */
export function cycleOf(harmonics: number[], amplitudes: Steady[]): Float32Array {
  return withKernels((kernels) => {
    const fft = planFft(kernels, CELLS);
    harmonics.forEach((harmonic, i) => {
      const scale = CELLS / (6 * DROOP[harmonic]);
      fft.spectrum[2 * harmonic] = scale * amplitudes[i].re;
      fft.spectrum[2 * harmonic + 1] = scale * amplitudes[i].im;
    });
    fft.inverse();
    const cycle = new Float32Array(CELLS + 3);
    cycle[0] = fft.samples[CELLS - 1];
    cycle.set(fft.samples, 1);
    cycle.set(fft.samples.subarray(0, 2), CELLS + 1);
    return cycle;
  });
}
