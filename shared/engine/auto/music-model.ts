/** An autoregressive model of the music, refitted frame after frame without leaving the kernels' memory. */
import { type FftPlan, planFft } from "../dsp/fft.ts";
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { hannWindow } from "../model/block-model.ts";

/** White noise this far below the signal keeps the equations of pure tones well conditioned. */
const CONDITIONING = 1e-10;
/** From this order, two FFTs cost less than the direct sums. */
const FFT_ORDER = 96;

export interface ModelSize {
  order: number;
  /** A power of two. */
  window: number;
}

/** The byte address of x[index]. */
export const at = (x: Float64Array, index: number): number => x.byteOffset + 8 * index;

export class MusicModel {
  readonly order: number;
  /** A, the whitening filter, with filter[0] = 1. */
  readonly filter: Float64Array;
  /** The lags of R = AᵀA, from -order to order, and zeros after. */
  readonly lags: Float64Array;
  readonly #kernels: Kernels;
  readonly #reversed: Float64Array;
  readonly #window: Float64Array;
  readonly #fft: FftPlan;
  readonly #correlation: Float64Array;
  readonly #noiseVariance: number;

  constructor(kernels: Kernels, { order, window }: ModelSize, noiseVariance: number) {
    this.#kernels = kernels;
    this.order = order;
    this.filter = scratch(Float64Array, order + 1);
    this.lags = scratch(Float64Array, 2 * order + 256);
    this.#reversed = scratch(Float64Array, order + 1);
    this.#window = scratch(Float64Array, hannWindow(window));
    this.#fft = planFft(kernels, window);
    this.#correlation = order < FFT_ORDER ? scratch(Float64Array, order + 8) : this.#fft.samples;
    this.#noiseVariance = noiseVariance;
  }

  /** Fits the window of x around `centre`, slid inwards to stay between `from` and `to` where it can. */
  fit(x: Float64Array, centre: number, from: number, to: number): void {
    const kernels = this.#kernels;
    const { order, filter, lags } = this;
    const { length, byteOffset: window } = this.#window;
    const { samples, spectrum } = this.#fft;
    const slid =
      to - from < length
        ? (from + to - length) >> 1
        : Math.max(from, Math.min(centre - length / 2, to - length));
    const r = this.#correlation;
    // An offset stays in: the model learns it as it does rumble, and no filter has to subtract it.
    kernels.multiply(samples.byteOffset, at(x, slid), window, length);
    if (r === samples) {
      this.#fft.forward();
      kernels.squareMagnitudes(spectrum.byteOffset, length / 2 + 1);
      this.#fft.inverse();
    } else {
      kernels.autocorrelate(r.byteOffset, samples.byteOffset, length, order + 1);
    }
    const windowEnergy = (3 * length) / 8;
    r[0] += r[0] * CONDITIONING + this.#noiseVariance * windowEnergy;
    kernels.levinson(filter.byteOffset, this.#reversed.byteOffset, r.byteOffset, order);
    for (let k = 0; k <= order; k++) this.#reversed[k] = filter[order - k];
    kernels.autocorrelate(at(lags, order), filter.byteOffset, order + 1, order + 1);
    for (let lag = 1; lag <= order; lag++) lags[order - lag] = lags[order + lag];
  }

  /** The residual A·x. Like the two filters below, it takes addresses and rounds `count` up to a multiple of 8. */
  whiten(out: number, x: number, count: number): void {
    this.#kernels.weightedSum(
      out,
      count,
      x - 8 * this.order,
      1,
      this.#reversed.byteOffset,
      1,
      this.order + 1,
    );
  }

  /** Aᵀ·e, which turns a residual into the matched residual. */
  match(out: number, e: number, count: number): void {
    this.#kernels.weightedSum(out, count, e, 1, this.filter.byteOffset, 1, this.order + 1);
  }

  /** The matched residual R·x, in one step. */
  whitenAndMatch(out: number, x: number, count: number): void {
    this.#kernels.weightedSum(out, count, x - 8 * this.order, 1, this.lags.byteOffset, 1, 2 * this.order + 1);
  }
}
