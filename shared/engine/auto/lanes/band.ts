/** The low band of a lane, at a fraction of its sample rate. */
import { type Kernels, scratch } from "../../kernels/kernels.ts";
import { emptyLane, type Lane, PADDING, continueEnds } from "./lane.ts";
import { at } from "../models/music-model.ts";

/** Zero crossings on each side of the filter. It is short, so that clicks stay short; aliasing does no harm. */
export const BAND_REACH = 8;

const filters = new Map<number, Float64Array>();

function lowPass(factor: number): Float64Array {
  const reach = BAND_REACH * factor;
  return new Float64Array(2 * reach + 1).fill(1 / factor).map((gain, k) => {
    const phase = (Math.PI * (k - reach)) / factor;
    const blackman = 0.42 + 0.5 * Math.cos(phase / BAND_REACH) + 0.08 * Math.cos((2 * phase) / BAND_REACH);
    return k === reach ? gain : (gain * blackman * Math.sin(phase)) / phase;
  });
}

export class Band {
  readonly lane: Lane;
  readonly factor: number;
  readonly #kernels: Kernels;
  readonly #taps: Float64Array;
  /** The parent's index of the band's first own sample. */
  readonly #first: number;

  /** Takes the band of `samples`, which are laid out as `parent`'s. Its grid counts from the master's start. */
  constructor(kernels: Kernels, parent: Lane, samples: Float64Array, factor: number) {
    const start = Math.floor((parent.origin + parent.own.start) / factor);
    const length = Math.ceil((parent.origin + parent.own.end) / factor) - start;
    this.#kernels = kernels;
    this.factor = factor;
    const taps = filters.get(factor) ?? lowPass(factor);
    filters.set(factor, taps);
    this.#taps = scratch(Float64Array, taps);
    this.#first = start * factor - parent.origin;
    this.lane = emptyLane(length, start, parent.noiseVariance / factor);
    const from = at(samples, this.#first - BAND_REACH * factor);
    kernels.decimate(
      at(this.lane.samples, PADDING),
      length,
      from,
      factor,
      this.#taps.byteOffset,
      this.#taps.length,
    );
    continueEnds(this.lane);
  }

  toParent(index: number): number {
    return this.#first + (index - PADDING) * this.factor;
  }

  fromParent(index: number): number {
    return PADDING + Math.round((index - this.#first) / this.factor);
  }

  /** Adds `gain` times a signal of the band to one of its parent. Both are in the kernels' memory. */
  addTo(parentSamples: Float64Array, samples: Float64Array, gain: number): void {
    const { factor } = this;
    const { start, end } = this.lane.own;
    const to = at(parentSamples, this.toParent(start - BAND_REACH) - BAND_REACH * factor);
    const count = end - start + 2 * BAND_REACH;
    this.#kernels.addExpanded(
      to,
      count,
      at(samples, start - BAND_REACH),
      factor,
      this.#taps.byteOffset,
      this.#taps.length,
      gain * factor,
    );
  }
}
