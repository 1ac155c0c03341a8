/** The audio that the crackle network hears round a span: at a working rate near 48 kHz, in whole hops of the master's grid. */
import type { Span } from "../../../contract/alarm.ts";
import { type Block, msToSamples } from "../../basics/block.ts";
import { release } from "../../basics/samples.ts";
import { intersection, spanLength, widened } from "../../basics/spans.ts";
import { robustDeviation } from "../../dsp/statistics.ts";
import { HOP } from "../../kernels/crackle-sizes.ts";
import { scratch } from "../../kernels/kernels.ts";
import { fitBurg } from "../gap/burg.ts";
import { fromLowBand, lowBandOf } from "../low-band.ts";
import { REACH_MS } from "../reach.ts";
import { FEWEST_HOPS } from "./pass.ts";

const LEAST_WORKING_RATE = 44_100;
/** Zero crossings of the band's filter, which is then flat to three quarters of the band. */
const FILTER_REACH = 10;
/** The model that carries the music past the master's end. */
const CONTINUING = { window: 4096, order: 256, deviations: 3 };

/**
 * Fills what lies past `edge`, in the direction of `step`. There are `known` samples up to it. A model of them is driven
 * by their own residual, less its peaks, so that tones keep their phase, noise keeps its level, and the end is no pop.
 */
function continuePast(samples: Float32Array, edge: number, step: 1 | -1, known: number): void {
  const room = step > 0 ? samples.length - 1 - edge : edge;
  if (room === 0) return;
  const length = Math.min(known, CONTINUING.window);
  const run = new Float64Array(length + room);
  for (let n = 0; n < length; n++) run[length - 1 - n] = samples[edge - n * step];
  const past = run.subarray(0, length);
  const mean = past.reduce((sum, value) => sum + value) / length;
  const { filter } = fitBurg(
    past.map((value) => value - mean),
    Math.min(CONTINUING.order, length >> 2),
  );
  const order = filter.length - 1;
  const predicted = (t: number): number => {
    let sum = mean;
    for (let k = 1; k <= order; k++) sum -= filter[k] * (run[t - k] - mean);
    return sum;
  };
  const residual = new Float64Array(length - order).map((_, n) => run[order + n] - predicted(order + n));
  const most = CONTINUING.deviations * robustDeviation(residual);
  for (let n = 0; n < room; n++) {
    const drive = Math.max(-most, Math.min(most, residual[n % residual.length]));
    samples[edge + (n + 1) * step] = run[length + n] = predicted(length + n) + drive;
  }
}

export class Excerpt {
  /** The block's samples for each of the excerpt's. */
  readonly factor: number;
  /** The part of the block that it holds. */
  readonly heard: Span;
  readonly #length: number;
  /** The excerpt's index of the first sample that is heard. */
  readonly #first: number;

  constructor({ sampleRate, start, channels }: Block, wanted: Span) {
    const factor = (this.factor = Math.max(1, Math.floor(sampleRate / LEAST_WORKING_RATE)));
    const reach = widened(wanted, msToSamples(REACH_MS.crackle, sampleRate));
    const [hop, { length }] = [HOP * factor, channels[0]];
    // Only the master's ends cut the reach short. A hop beyond them lets two frames cover every sample.
    const [from, to] = [
      reach.start < 0 ? Math.floor(start / hop) - 1 : Math.ceil((start + reach.start) / hop),
      reach.end > length ? Math.ceil((start + length) / hop) + 1 : Math.floor((start + reach.end) / hop),
    ];
    const whole = { start: Math.ceil(start / factor) * factor - start, end: length };
    this.heard = intersection({ start: from * hop - start, end: to * hop - start }, whole);
    this.#first = (start + this.heard.start - from * hop) / factor;
    this.#length = HOP * Math.max(FEWEST_HOPS, to - from);
  }

  toBlock(index: number): number {
    return this.heard.start + (index - this.#first) * this.factor;
  }

  fromBlock(position: number): number {
    return this.#first + Math.floor((position - this.heard.start) / this.factor);
  }

  /** A scratch array of the `heard` samples of one channel, with silence past them unless they are `continued`. */
  load(heard: Float64Array, { continued }: { continued: boolean }): Float32Array {
    const samples = scratch(Float32Array, this.#length);
    const low = this.factor > 1 ? lowBandOf(heard, this.factor, FILTER_REACH) : heard;
    const { length } = low;
    samples.set(low, this.#first);
    if (low !== heard) release([low]);
    if (!continued) return samples;
    continuePast(samples, this.#first, -1, length);
    continuePast(samples, this.#first + length - 1, 1, length);
    return samples;
  }

  /** The block's `span` of a signal that is laid out as the excerpt, in the kernels' memory. */
  unload(signal: Float32Array, span: Span): ArrayLike<number> {
    if (this.factor === 1) return signal.subarray(this.fromBlock(span.start), this.fromBlock(span.end));
    const first = this.fromBlock(span.start) - FILTER_REACH;
    const low = scratch(Float64Array, signal.subarray(first, this.fromBlock(span.end) + FILTER_REACH + 1));
    const skipped = span.start - this.toBlock(first);
    const full = fromLowBand(low, this.factor, skipped + spanLength(span), FILTER_REACH);
    const wanted = scratch(Float64Array, full.subarray(skipped));
    release([full]);
    return wanted;
  }
}
