/** A vector autoregressive model of two channels (Niedźwiecki, Ciołek & Cisowski, sections II and IV.E). */
import { scratch, withKernels } from "../kernels/kernels.ts";
import { hannWindow } from "./block-model.ts";

export interface VectorModel {
  /**
   * Each channel's whitening filter, one after the other. A filter spans order + 1 interleaved frames, oldest
   * first: in channel j's, place 2·(order - i) + c holds -A_i[j][c], and the last frame holds row j of I.
   */
  filters: Float64Array;
  /** Of the residual: ρ₁², ρ₁₂, ρ₂². */
  covariance: Float64Array;
}

/** White noise this far below the signal keeps equal channels and pure tones well conditioned. */
const CONDITIONING = 1e-10;

export const orderOf = (filters: Float64Array): number => filters.length / 4 - 1;

/** Scratch. `spare` frames of zeros lie on each side. */
export function interleaved([left, right]: Float64Array[], spare: number = 0): Float64Array {
  const frames = scratch(Float64Array, 2 * (left.length + 2 * spare));
  for (let t = 0, k = 2 * spare; t < left.length; t++, k += 2) {
    frames[k] = left[t];
    frames[k + 1] = right[t];
  }
  return frames;
}

/**
 * Fits interleaved `frames` by the Whittle-Wiggins-Robinson algorithm, whose model is always stable.
 * `noiseVariance` is white noise that it assumes at least. It holds for the frames less their `means`.
 */
export function fitVectorModel(
  frames: Float64Array,
  order: number,
  noiseVariance: number,
): VectorModel & { means: number[] } {
  return withKernels((kernels) => {
    const count = frames.length / 2;
    const window = hannWindow(count);
    const tapered = scratch(Float64Array, frames);
    const means = [0, 1].map((channel) => {
      let sum = 0;
      for (let t = 0; t < count; t++) sum += window[t] * frames[2 * t + channel];
      const mean = sum / Math.max(1, count / 2);
      for (let t = 0; t < count; t++) tapered[2 * t + channel] = window[t] * (frames[2 * t + channel] - mean);
      return mean;
    });
    const [lags, matrices, work] = [order + 4, order + 1, order + 6].map((size) =>
      scratch(Float64Array, 4 * size),
    );
    kernels.correlateFrames(lags.byteOffset, tapered.byteOffset, count, order + 1);
    const windowEnergy = (3 * count) / 8;
    for (const k of [0, 3]) lags[k] += lags[k] * CONDITIONING + noiseVariance * windowEnergy;
    const energy = scratch(Float64Array, 4);
    kernels.whittle(matrices.byteOffset, energy.byteOffset, lags.byteOffset, order, work.byteOffset);

    const filters = new Float64Array(4 * (order + 1));
    for (let i = 0; i <= order; i++) {
      for (let k = 0; k < 4; k++)
        filters[(k >> 1) * 2 * (order + 1) + 2 * (order - i) + (k & 1)] = matrices[4 * i + k];
    }
    return {
      filters,
      means,
      covariance: Float64Array.of(energy[0], energy[1], energy[3]).map((sum) => sum / windowEnergy),
    };
  });
}

/** Whether every zero of det(I - Σ A_i·z⁻ⁱ) lies within `radius`, by the Schur-Cohn step-down. */
export function isStable(filters: Float64Array, radius: number = 1): boolean {
  const order = orderOf(filters);
  const right = filters.length / 2;
  const determinant = new Float64Array(2 * order + 1);
  for (let p = 0; p <= order; p++) {
    for (let q = 0; q <= order; q++) {
      determinant[2 * order - p - q] +=
        filters[2 * p] * filters[right + 2 * q + 1] - filters[2 * p + 1] * filters[right + 2 * q];
    }
  }
  for (let k = 1, scale = 1 / radius; k <= 2 * order; k++, scale /= radius) determinant[k] *= scale;
  for (let degree = 2 * order; degree > 0; degree--) {
    const reflection = determinant[degree] / determinant[0];
    if (!(Math.abs(reflection) < 1)) return false;
    for (let low = 0, high = degree; low <= high; low++, high--) {
      const before = determinant[low];
      determinant[low] -= reflection * determinant[high];
      if (low < high) determinant[high] -= reflection * before;
    }
  }
  return true;
}
