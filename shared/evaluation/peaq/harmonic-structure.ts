/** How periodic the error is along the frequency axis, as it is beside a harmonic sound (BS.1387, 4.8). */
import { binPower, planFft } from "../../engine/dsp/fft.ts";
import { type Kernels, scratch } from "../../engine/kernels/kernels.ts";
import type { Ear } from "./ear.ts";

const LAGS = 256;
const WINDOW = Float64Array.from(
  { length: LAGS },
  (_, lag) => (Math.sqrt(8 / 3) * Math.sin((Math.PI * lag) / (LAGS - 1)) ** 2) / LAGS,
);

/** Keeps the logarithm finite when one signal is digital silence. */
const LEAST_POWER = 1e-30;

export type HarmonicStructure = (reference: Ear, test: Ear) => number;

/** The measure works in scratch memory: it lasts until `withKernels` returns. */
export function planHarmonicStructure(kernels: Kernels): HarmonicStructure {
  const error = scratch(Float64Array, 2 * LAGS);
  const fft = planFft(kernels, LAGS);
  const correlation = fft.samples;
  const product = (lag: number): number => kernels.dot(error.byteOffset, error.byteOffset + 8 * lag, LAGS);

  return (reference, test) => {
    for (let bin = 0; bin < error.length; bin++) {
      error[bin] = Math.log(
        (test.weightedPower[bin] + LEAST_POWER) / (reference.weightedPower[bin] + LEAST_POWER),
      );
    }
    const energy = product(0);
    if (energy === 0) return 0;
    let mean = 0;
    for (let lag = 0, laggedEnergy = energy; lag < LAGS; lag++) {
      correlation[lag] = laggedEnergy > 0 ? product(lag) / Math.sqrt(energy * laggedEnergy) : 0;
      mean += correlation[lag] / LAGS;
      laggedEnergy += error[lag + LAGS] * error[lag + LAGS] - error[lag] * error[lag];
    }
    // The standard removes the mean after the window. Kabal shows that it has to come first.
    for (let lag = 0; lag < LAGS; lag++) correlation[lag] = (correlation[lag] - mean) * WINDOW[lag];
    fft.forward();
    return highestPeakAfterFirstValley(fft.spectrum);
  };
}

function highestPeakAfterFirstValley(spectrum: Float64Array): number {
  let peak = 0;
  for (let bin = 1; bin <= LAGS / 2; bin++) {
    const power = binPower(spectrum, bin);
    if (power > binPower(spectrum, bin - 1)) peak = Math.max(peak, power);
  }
  return peak;
}
