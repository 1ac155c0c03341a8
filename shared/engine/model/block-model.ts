/** An autoregressive model of a stretch of audio: Hann window, autocorrelation, Levinson-Durbin. */
import { autocorrelation } from "../dsp/autocorrelation.ts";
import { scratch, withKernels } from "../kernels/kernels.ts";

export interface BlockModel {
  /** The whitening filter: residual[t] = Σ filter[k]·(x[t-k] - mean), with filter[0] = 1. */
  filter: Float64Array;
  mean: number;
  /** Of the residual. */
  variance: number;
}

/** White noise this far below the signal keeps the equations of pure tones well conditioned. */
export const CONDITIONING = 1e-11;
const CACHED_WINDOWS = 16;
const windows = new Map<number, Float64Array>();

/** Without the zero end points: its sum is length/2, and the sum of its squares 3·length/8. */
export function hannWindow(length: number): Float64Array {
  let window = windows.get(length);
  if (!window) {
    if (windows.size >= CACHED_WINDOWS) windows.clear();
    window = new Float64Array(length).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / length) ** 2);
    windows.set(length, window);
  }
  return window;
}

/** `noiseVariance` is white noise that the model assumes at least, such as that of quantisation. */
export function fitBlockModel(samples: Float64Array, order: number, noiseVariance: number): BlockModel {
  return fitPooledModel([samples], order, noiseVariance);
}

/** One model of several stretches, none empty, such as the two sides of a gap. Their autocorrelations add. */
export function fitPooledModel(stretches: Float64Array[], order: number, noiseVariance: number): BlockModel {
  return withKernels((kernels) => {
    const total = stretches.reduce((sum, samples) => sum + samples.length, 0);
    const lags = scratch(Float64Array, order + 1);
    let mean = 0;
    for (const samples of stretches) {
      const { length } = samples;
      const tapered = scratch(Float64Array, samples);
      const [at, window] = [tapered.byteOffset, scratch(Float64Array, hannWindow(length)).byteOffset];
      mean += (kernels.taper(at, at, window, length, Math.max(1, length / 2)) * length) / total;
      kernels.addScaled(
        lags.byteOffset,
        autocorrelation(kernels, tapered, order + 1).byteOffset,
        1,
        order + 1,
      );
    }
    const windowEnergy = (3 * total) / 8;
    lags[0] += lags[0] * CONDITIONING + noiseVariance * windowEnergy;
    const filter = scratch(Float64Array, order + 1);
    const mirror = scratch(Float64Array, order + 1);
    const energy = kernels.levinson(filter.byteOffset, mirror.byteOffset, lags.byteOffset, order);
    return { filter: filter.slice(), mean, variance: energy / windowEnergy };
  });
}
