import { type Kernels, scratch } from "../kernels/kernels.ts";
import { fftSizeFor, planFft } from "./fft.ts";

/** From about this many lags, two transforms cost less than the sums themselves. */
const FEWEST_LAGS_FOR_FFT = 80;

/** r[k] = Σ x[i]·x[i+k] for k below `lags`. Both `samples` and the result are scratch arrays. */
export function autocorrelation(kernels: Kernels, samples: Float64Array, lags: number): Float64Array {
  if (lags < FEWEST_LAGS_FOR_FFT) {
    const sums = scratch(Float64Array, lags + 7);
    kernels.autocorrelate(sums.byteOffset, samples.byteOffset, samples.length, lags);
    return sums.subarray(0, lags);
  }
  // The padding keeps the circular correlation from wrapping round into the lags that are wanted.
  const plan = planFft(kernels, fftSizeFor(samples.length + lags - 1));
  plan.samples.set(samples);
  plan.forward();
  kernels.squareMagnitudes(plan.spectrum.byteOffset, plan.spectrum.length / 2);
  plan.inverse();
  return plan.samples.subarray(0, lags);
}
