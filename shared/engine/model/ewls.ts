/**
 * Tracks an autoregressive model by exponentially weighted least squares
 * (Niedźwiecki & Ciołek, template matching, section V).
 */
import { type Kernels, scratch } from "../kernels/kernels.ts";

export interface EwlsSettings {
  order: number;
  /** 1/(1 - λ), in samples. At least the order. */
  memory: number;
  /** Whether Akaike's criterion picks the order, up to `order`. */
  akaike: boolean;
  /** White noise that the model assumes at least, such as that of quantisation. */
  noiseVariance: number;
}

/** The most samples that one call of the kernel takes in. */
export const LONGEST_RUN = 256;
/** Sums that silence has worn down to this are cleared, before they reach the slow denormal numbers. */
export const NEGLIGIBLE = 1e-100;

/** λ^LONGEST_RUN down to λ^0, as scratch. */
export function forgettingPowers(memory: number): Float64Array {
  const powers = scratch(Float64Array, LONGEST_RUN + 1);
  for (let k = 0; k <= LONGEST_RUN; k++) powers[k] = (1 - 1 / memory) ** (LONGEST_RUN - k);
  return powers;
}

/** Its arrays are scratch: it lasts until `withKernels` returns. */
export class EwlsModel {
  /** As of the last `solve`: error[t] = Σ filter[p]·y[t - order + p]. So filter[order - j] is -a_j. */
  readonly filter: Float64Array;
  readonly order: number;
  readonly #kernels: Kernels;
  readonly #stride: number;
  readonly #sums: Float64Array;
  readonly #powers: Float64Array;
  readonly #work: Float64Array;
  readonly #noise: number;
  readonly #orderPenalty: number;

  constructor(kernels: Kernels, { order, memory, akaike, noiseVariance }: EwlsSettings) {
    this.order = order;
    this.#kernels = kernels;
    this.#stride = 4 * Math.ceil((order + 1) / 4);
    this.filter = scratch(Float64Array, order + 1);
    this.filter[order] = 1;
    this.#sums = scratch(Float64Array, (order + 1) * this.#stride);
    this.#work = scratch(Float64Array, (order + 4) * this.#stride + LONGEST_RUN + 16);
    this.#powers = forgettingPowers(memory);
    this.#noise = noiseVariance * memory;
    // Akaike's ln(energy) + 2·order/N, where an exponential window counts as N = (1 + λ)/(1 - λ) samples.
    this.#orderPenalty = akaike ? Math.exp(2 / (2 * memory - 1)) : 1;
  }

  /** Takes in `samples[start..end)`, a scratch array, each predicted from the `order` before it. */
  learn(samples: Float64Array, start: number, end: number): void {
    const sums = this.#sums;
    for (let t = start; t < end; t += LONGEST_RUN) {
      const count = Math.min(LONGEST_RUN, end - t);
      this.#kernels.ewlsAccumulate(
        sums.byteOffset,
        this.#stride,
        this.order,
        samples.byteOffset + 8 * t,
        count,
        this.#powers.byteOffset + 8 * (LONGEST_RUN - count),
        this.#work.byteOffset,
      );
      if (sums[0] + sums[this.order * (this.#stride + 1)] < NEGLIGIBLE) this.forget();
    }
  }

  forget(): void {
    this.#sums.fill(0);
  }

  /** Brings `filter` up to date, and returns the order in use. */
  solve(): number {
    return this.#kernels.ewlsSolve(
      this.filter.byteOffset,
      this.#sums.byteOffset,
      this.#stride,
      this.order,
      this.#noise,
      this.#orderPenalty,
      this.#work.byteOffset,
    );
  }

  /** The prediction errors of `samples[start..end)`, into the first places of `errors`. Both are scratch. */
  whiten(errors: Float64Array, samples: Float64Array, start: number, end: number): void {
    const { filter, order } = this;
    const oldest = samples.byteOffset + 8 * (start - order);
    this.#kernels.slideTaps(errors.byteOffset, oldest, end - start, filter.byteOffset, order + 1);
  }
}
