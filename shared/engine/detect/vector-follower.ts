/**
 * One detection episode of the stereo paper (Niedźwiecki, Ciołek & Cisowski, sections III.D, IV.A, IV.C and IV.E):
 * finds the damage in each channel, then interpolates it so that the model can go on learning. Lengths count frames.
 */
import type { ChannelSpan, Span } from "../../contract/alarm.ts";
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { fitVectorModel, isStable } from "../model/vector-model.ts";
import { joinSpans } from "../basics/spans.ts";
import type { DirectedAlarm, FusionSettings } from "./bidirectional.ts";
import type { SequentialSettings } from "./sequential.ts";
import { channelVariance, type VectorMonitor } from "./vector-monitor.ts";

export interface VectorSettings extends SequentialSettings {
  /** 1/(1 - c), in samples, of the high-pass filter that removes offsets. */
  offsetMemory: number;
  fusion: FusionSettings;
}

export type VectorAlarm = DirectedAlarm & ChannelSpan;

/** A steady tone's poles lie on the unit circle, and are estimated a hair to either side. */
const STABLE_RADIUS = 1.001;

/** It uses the monitor's model as it stands. Its arrays are scratch, as `frames` must be. */
export class VectorFollower {
  readonly #kernels: Kernels;
  readonly #monitor: VectorMonitor;
  readonly #settings: VectorSettings;
  readonly #filters: Float64Array;
  readonly #noise: Float64Array;
  readonly #marks: Uint8Array;
  readonly #errors: Float64Array;
  readonly #state: Float64Array;
  readonly #covariance: Float64Array;
  #rescuedCovariance: Float64Array | undefined;

  constructor(kernels: Kernels, monitor: VectorMonitor, settings: VectorSettings) {
    const { order, longestAlarm, frontExtension } = settings;
    // A second hearing may end an order after the longest alarm, and interpolation runs on for another.
    const longest = frontExtension + longestAlarm + 2 * order;
    this.#kernels = kernels;
    this.#monitor = monitor;
    this.#settings = settings;
    this.#filters = scratch(Float64Array, 4 * (order + 1));
    this.#noise = scratch(Float64Array, 3);
    this.#marks = scratch(Uint8Array, longest);
    this.#errors = scratch(Float64Array, 2 * longest);
    this.#state = scratch(Float64Array, 2 * (order + longest));
    this.#covariance = scratch(Float64Array, 4 * (order + 1) * longest);
  }

  /** The alarms of the episode that starts at `trigger`. Nothing, if it is the music that has changed. */
  follow(frames: Float64Array, trigger: number): VectorAlarm[] | undefined {
    const { order, longestAlarm, threshold, frontExtension } = this.#settings;
    const count = Math.min(longestAlarm + order, frames.length / 2 - trigger);
    const covariance = this.#monitor.detectionCovariance;
    const deviations = [covariance[0], covariance[2]].map(Math.sqrt);
    const surprise = (k: number, channel: number): number =>
      Math.abs(this.#errors[2 * k + channel]) / deviations[channel];
    const markOf = (k: number): number =>
      Number(surprise(k, 0) > threshold) + 2 * Number(surprise(k, 1) > threshold);
    this.#monitor.model.whiten(this.#errors, frames, trigger, trigger + count);
    this.#adoptStableModel(frames, trigger);

    this.#marks.fill(0)[0] = markOf(0);
    let length = this.#filter(frames, trigger, count, this.#rescuedCovariance ?? covariance, threshold);
    if (length > longestAlarm) {
      // A filter that has accepted one damaged sample can go on doubting sound ones. If the plain prediction
      // errors settle in time, the music has not changed, and the click ended no later than they did.
      for (let k = 0; k < count; k++) this.#marks[k] = markOf(k);
      length = this.#marks.subarray(0, count).findLastIndex((mark) => mark > 0) + 1;
    }
    if (length > longestAlarm) {
      length = this.#secondHearing(frames, trigger, count, covariance);
      if (length === 0 || length > this.#settings.fusion.longestUnconfirmed) return undefined;
    }
    return [0, 1].flatMap((channel) =>
      this.#closedRuns(channel, length).map(({ start, end }) => {
        let score = 0;
        for (let k = start; k < end; k++) score = Math.max(score, surprise(k, channel));
        const extended = Math.max(0, trigger + start - frontExtension);
        return { channel, start: extended, end: trigger + end, trigger: trigger + start, score };
      }),
    );
  }

  /** Replaces the alarms just found, by the filter's second run: no tests, and the model's own covariance. */
  interpolate(frames: Float64Array, alarms: VectorAlarm[]): void {
    const { order } = this.#settings;
    const covariance = this.#rescuedCovariance ?? this.#monitor.interpolationCovariance;
    const first = Math.max(order, Math.min(...alarms.map(({ start }) => start)));
    const last = Math.max(...alarms.map(({ end }) => end));
    this.#marks.fill(0);
    for (const { channel, start, end } of alarms)
      for (let t = Math.max(first, start); t < end; t++) this.#marks[t - first] |= 1 << channel;
    const count = Math.min(last + order, frames.length / 2) - first;
    const length = this.#filter(frames, first, count, covariance);
    frames.set(this.#state.subarray(2 * order, 2 * (order + length)), 2 * first);
  }

  /** The music has changed, but a loud click may have come with it: tests again, at the new size of the errors. */
  #secondHearing(
    frames: Float64Array,
    trigger: number,
    count: number,
    [left, shared, right]: number[],
  ): number {
    const errors = this.#errors.subarray(0, 2 * count);
    const raised = [left, right].map((variance, channel) =>
      Math.max(variance, channelVariance(errors, channel)),
    );
    this.#marks.fill(0);
    return this.#filter(frames, trigger, count, [raised[0], shared, raised[1]], this.#settings.threshold);
  }

  /** An unstable model is replaced by one fitted to the equivalent width of its exponential window. */
  #adoptStableModel(frames: Float64Array, trigger: number): void {
    const { order, memory, noiseVariance } = this.#settings;
    const { filters } = this.#monitor.model;
    const recent = frames.subarray(2 * Math.max(0, trigger - Math.round(2 * memory - 1)), 2 * trigger);
    const rescued = isStable(filters, STABLE_RADIUS)
      ? undefined
      : fitVectorModel(recent, order, noiseVariance);
    this.#filters.set(rescued?.filters ?? filters);
    this.#rescuedCovariance = rescued?.covariance;
  }

  /** With a `threshold` it detects; without, it interpolates what is marked. */
  #filter(
    frames: Float64Array,
    start: number,
    count: number,
    noise: ArrayLike<number>,
    threshold?: number,
  ): number {
    this.#noise.set(noise);
    return this.#kernels.followVectorAlarm(
      frames.byteOffset + 16 * start,
      count,
      this.#marks.byteOffset,
      this.#filters.byteOffset,
      this.#settings.order,
      this.#noise.byteOffset,
      threshold ?? Number.MAX_VALUE,
      threshold === undefined,
      this.#state.byteOffset,
      this.#covariance.byteOffset,
    );
  }

  /** A sample accepted between a click's peaks is not to be trusted: gaps shorter than the order are closed. */
  #closedRuns(channel: number, length: number): Span[] {
    const doubted: Span[] = [];
    for (let k = 0; k < length; k++)
      if ((this.#marks[k] >> channel) & 1) doubted.push({ start: k, end: k + 1 });
    return joinSpans(doubted, this.#settings.order - 1);
  }
}
