/** Fits a steady amplitude to each partial's readings, giving least weight to those with most music. */
import { scratch, withKernels } from "../../kernels/kernels.ts";
import type { Readings } from "./readings.ts";

export interface Steady {
  re: number;
  im: number;
  /** The inverse of the amplitude's variance. */
  precision: number;
}

/** For each reading, 16 values apart: the smoothed power, the weighted sum of what the fit leaves, and its weight. */
export const DETAIL = { power: 0, re: 4, weight: 8, im: 12, stride: 16 } as const;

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
        const steady = { re: fit[lane], precision: fit[4 + lane], im: fit[8 + lane] };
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

/** Flat but for its ends, through which a held note would leak. */
export function flatTaper(count: number): Float32Array {
  const ramp = Math.min(8, count / 2);
  const rise = (t: number): number => Math.min(1, (t + 1) / ramp, (count - t) / ramp);
  return new Float32Array(count).map((_, t) => Math.sin((Math.PI / 2) * rise(t)) ** 2);
}

/** The taper with which hum is removed: under three seconds. */
export const localTaper = (wholeReadings: number): Float32Array => hannTaper(Math.min(33, wholeReadings));

export const powerOf = ({ re, im }: Steady): number => re * re + im * im;
/** The steady power over the variance of its estimate. Noise alone gives about 1. */
export const significanceOf = (fit: Steady): number => powerOf(fit) * fit.precision;
export const squaredDistance = (a: Steady, b: Steady): number => (a.re - b.re) ** 2 + (a.im - b.im) ** 2;
