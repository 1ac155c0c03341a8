/**
 * Warped linear prediction (Esquef, Karjalainen & Välimäki, section 3): every delay of the predictor is the
 * allpass D(z) of equation 3. A negative warping factor λ spends the model on the high frequencies, and tilts
 * the residual towards them.
 */
import { scratch, withKernels } from "../kernels/kernels.ts";
import { CONDITIONING, hannWindow } from "./block-model.ts";
import type { Predictor } from "./predictor.ts";

export interface Warping {
  order: number;
  /** λ, between -1 and 1. */
  warping: number;
  /** Undoes the residual's tilt with 1/W(z) = (1 - λz⁻¹) / √(1 - λ²). */
  prefilter: boolean;
  /** White noise that the model assumes at least. */
  noiseVariance: number;
}

export interface WarpedModel {
  /** residual = Σ filter[k]·Dᵏ(x - mean), with filter[0] = 1. */
  filter: Float64Array;
  mean: number;
}

/** An impulse response has ended when it stays below this. */
const NEGLIGIBLE = 1e-7;

/** Cauchy's bound on the impulse response of Dᵖ: |h[n]| ≤ |D(ρ)|ᵖ·ρⁿ, for any ρ between |λ| and 1. */
function responseLength(order: number, warping: number): number {
  const pole = Math.abs(warping);
  const radius = (1 + pole) / 2;
  const gain = (1 - pole * radius) / (radius - pole);
  return Math.ceil((Math.log(NEGLIGIBLE) - order * Math.log(gain)) / Math.log(radius));
}

/** The autocorrelation method under a Hann window, with r[k] = Σ x·Dᵏx. */
export function fitWarpedModel(
  samples: Float64Array,
  { order, warping, noiseVariance }: Omit<Warping, "prefilter">,
): WarpedModel {
  return withKernels((kernels) => {
    const { length } = samples;
    const x = scratch(Float64Array, samples);
    const window = scratch(Float64Array, hannWindow(length)).byteOffset;
    const mean = kernels.taper(x.byteOffset, x.byteOffset, window, length, Math.max(1, length / 2));
    const delayed = scratch(Float64Array, x).byteOffset;
    const lags = scratch(Float64Array, order + 1);
    for (let k = 0; k <= order; k++) {
      if (k > 0) kernels.allpassInPlace(delayed, length, warping);
      // White noise correlates with its warped delays by (-λ)ᵏ.
      const noise = ((3 * length) / 8) * noiseVariance * (-warping) ** k;
      lags[k] = kernels.dot(x.byteOffset, delayed, length) + noise;
    }
    lags[0] += lags[0] * CONDITIONING;
    const [filter, mirror] = [scratch(Float64Array, order + 1), scratch(Float64Array, order + 1)];
    kernels.levinson(filter.byteOffset, mirror.byteOffset, lags.byteOffset, order);
    return { filter: filter.slice(), mean };
  });
}

/** The warped inverse filter, from rest. */
export function warpedResidual(
  samples: Float64Array,
  { filter, mean }: WarpedModel,
  { warping, prefilter }: Pick<Warping, "warping" | "prefilter">,
): Float64Array {
  return withKernels((kernels) => {
    const { length } = samples;
    const x = scratch(Float64Array, length);
    for (let t = 0; t < length; t++) x[t] = samples[t] - mean;
    if (prefilter) {
      const gain = 1 / Math.sqrt(1 - warping ** 2);
      for (let t = length - 1; t >= 0; t--) x[t] = gain * (x[t] - (t > 0 ? warping * x[t - 1] : 0));
    }
    const errors = scratch(Float64Array, x);
    for (let k = 1; k < filter.length; k++) {
      kernels.allpassInPlace(x.byteOffset, length, warping);
      kernels.addScaled(errors.byteOffset, x.byteOffset, filter[k], length);
    }
    return errors.slice();
  });
}

export function warpedPredictor(settings: Warping): Predictor {
  const reach = responseLength(settings.order, settings.warping);
  return {
    reach,
    fit(fitted) {
      const model = fitWarpedModel(fitted, settings);
      return (samples) => warpedResidual(samples, model, settings).subarray(reach);
    },
  };
}
