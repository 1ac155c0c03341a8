/**
 * Tracks a two-channel model by exponentially weighted least squares
 * (Niedźwiecki, Ciołek & Cisowski, equations 8 to 10).
 */
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { type EwlsSettings, forgettingPowers, LONGEST_RUN, NEGLIGIBLE } from "./ewls.ts";

/** Positions count frames. Its arrays are scratch, as `frames` must be: it lasts until `withKernels` returns. */
export class VectorEwlsModel {
  /** As of the last `solve`, laid out as in `VectorModel`. */
  readonly filters: Float64Array;
  readonly #kernels: Kernels;
  readonly #order: number;
  readonly #stride: number;
  readonly #sums: Float64Array;
  readonly #powers: Float64Array;
  readonly #work: Float64Array;
  readonly #memory: number;
  readonly #noise: number;
  /** l(t) of equation 6. */
  #width = 0;

  constructor(kernels: Kernels, { order, memory, noiseVariance }: Omit<EwlsSettings, "akaike">) {
    const size = 2 * (order + 1);
    this.#kernels = kernels;
    this.#order = order;
    this.#stride = 4 * Math.ceil(size / 4);
    this.filters = scratch(Float64Array, 2 * size);
    this.#sums = scratch(Float64Array, size * this.#stride);
    this.#work = scratch(Float64Array, (size + 4) * this.#stride + 2 * LONGEST_RUN + 18);
    this.#powers = forgettingPowers(memory);
    this.#memory = memory;
    this.#noise = noiseVariance * memory;
  }

  /** Takes in frames `start` to `end`, each predicted from the `order` before it. */
  learn(frames: Float64Array, start: number, end: number): void {
    const sums = this.#sums;
    for (let t = start; t < end; t += LONGEST_RUN) {
      const count = Math.min(LONGEST_RUN, end - t);
      const powers = this.#powers.byteOffset + 8 * (LONGEST_RUN - count);
      const y = frames.byteOffset + 16 * t;
      this.#kernels.vectorEwlsAccumulate(
        sums.byteOffset,
        this.#stride,
        this.#order,
        y,
        count,
        powers,
        this.#work.byteOffset,
      );
      this.#width = this.#memory - (this.#memory - this.#width) * this.#powers[LONGEST_RUN - count];
      for (let channel = 0; channel < 2; channel++) {
        const energy = this.#energy(channel) + this.#energy(2 * this.#order + channel);
        if (energy > 0 && energy < NEGLIGIBLE) this.#forgetChannel(channel);
      }
    }
  }

  forget(): void {
    this.#sums.fill(0);
    this.#width = 0;
  }

  /** Brings `filters` up to date. */
  solve(): void {
    const past = 2 * this.#order;
    const left = this.filters.byteOffset;
    const right = left + 8 * (past + 2);
    const [sums, work] = [this.#sums.byteOffset, this.#work.byteOffset];
    this.#kernels.ewlsSolve(left, sums, this.#stride, past, this.#noise, 1, work);
    // This predicts the right sample from the left one beside it too. Putting that one's own prediction in its
    // place leaves the least-squares prediction from the past alone.
    this.#kernels.ewlsSolve(right, sums, this.#stride, past + 1, this.#noise, 1, work);
    this.#kernels.addScaled(right, left, -this.filters[2 * past + 2], past + 1);
  }

  /** Equation 9, straight after `solve`: ρ₁², ρ₁₂, ρ₂². The residuals are orthogonal to the past. */
  residualCovariance(): number[] {
    const size = 2 * (this.#order + 1);
    const product = (row: number, filter: number): number => {
      const sums = this.#sums.byteOffset + 8 * (size - 2 + row) * this.#stride;
      const sum = this.#kernels.dot(sums, this.filters.byteOffset + 8 * filter * size, size - 1 + filter);
      return sum / Math.max(1, this.#width);
    };
    return [product(0, 0), product(1, 0), product(1, 1)];
  }

  /** The prediction errors of frames `start` to `end`, interleaved, into the first places of `errors`. */
  whiten(errors: Float64Array, frames: Float64Array, start: number, end: number): void {
    const y = frames.byteOffset + 16 * start;
    this.#kernels.whitenFrames(errors.byteOffset, y, end - start, this.filters.byteOffset, this.#order);
  }

  #energy(index: number): number {
    return this.#sums[index * (this.#stride + 1)];
  }

  #forgetChannel(channel: number): void {
    this.#sums.forEach((_, k) => {
      if (k % 2 === channel || Math.floor(k / this.#stride) % 2 === channel) this.#sums[k] = 0;
    });
  }
}
