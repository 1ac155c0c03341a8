/** What the music says about damage c that lies on it: -2·log p(y - c) = cᵀMc - 2gᵀc + a constant. */
import type { Span } from "../../contract/alarm.ts";
import { spanLength } from "../basics/spans.ts";
import { autocorrelation } from "../dsp/autocorrelation.ts";
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";
import type { BlockModel } from "../model/block-model.ts";
import type { Prior } from "./prior.ts";

/** Of zeros after each row of a factor. */
const PADDING = 16;
const CERTAIN = 1e9;

/** It lives in scratch memory, until `withKernels` returns. */
export class Equations {
  readonly count: number;
  readonly width: number;
  /** M: row j starts at its diagonal, and holds `width` values. */
  readonly matrix: Float64Array;
  readonly gradient: Float64Array;
  readonly #kernels: Kernels;
  readonly #factor: Float64Array;

  constructor(kernels: Kernels, count: number, width: number) {
    this.#kernels = kernels;
    this.count = count;
    this.width = width;
    this.matrix = scratch(Float64Array, count * width);
    this.gradient = scratch(Float64Array, count);
    this.#factor = scratch(Float64Array, count * (width + PADDING));
  }

  /** Adds the word of one autoregressive model, that `samples` less the damage in `span` follow it. */
  addModel(samples: Float64Array, span: Span, { filter, mean, variance }: BlockModel): void {
    const order = filter.length - 1;
    const from = Math.max(0, span.start - 2 * order);
    withKernels((kernels) => {
      const x = scratch(Float64Array, samples.subarray(from, span.end + 2 * order));
      for (let t = 0; t < x.length; t++) x[t] -= mean;
      const a = scratch(Float64Array, filter);
      const oneSided = autocorrelation(kernels, a, order + 1);
      const lags = scratch(Float64Array, 2 * order + 1);
      lags.set(oneSided, order);
      lags.set(oneSided.toReversed());
      kernels.addPrecision(
        this.matrix.byteOffset,
        this.width,
        this.gradient.byteOffset,
        x.byteOffset,
        x.length,
        span.start - from,
        spanLength(span),
        a.byteOffset,
        lags.byteOffset,
        order,
        1 / variance,
      );
    });
  }

  /** Says that there is no damage at `t`. */
  holdAtZero(t: number): void {
    this.matrix[t * this.width] *= CERTAIN;
  }

  /** The likeliest damage, by (M + P)c = g, where P is the prior's inverse covariance. */
  solve({ colour, variances }: Prior): Float64Array {
    return withKernels(() => {
      const priorWidth = colour.length;
      const bands = scratch(Float64Array, this.count * priorWidth);
      for (let t = 0; t < this.count; t++) {
        const weight = 1 / variances[t];
        for (let k = Math.min(t, priorWidth - 1); k >= 0; k--) {
          for (let m = 0; m <= k; m++) bands[(t - k) * priorWidth + m] += weight * colour[k] * colour[k - m];
        }
      }
      const damage = scratch(Float64Array, this.count);
      this.#kernels.solveBanded(
        damage.byteOffset,
        this.#factor.byteOffset,
        this.matrix.byteOffset,
        this.width,
        bands.byteOffset,
        priorWidth,
        this.gradient.byteOffset,
        this.count,
      );
      return damage.slice();
    });
  }
}
