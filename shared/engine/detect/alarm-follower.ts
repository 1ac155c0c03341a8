/** Finds where an alarm ends (Niedźwiecki & Ciołek, template matching, section IV.A). Lengths are in samples. */
import type { Span } from "../../contract/alarm.ts";
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { spanLength } from "../basics/spans.ts";
import type { ErrorMonitor } from "./error-monitor.ts";
import { isFlat } from "./plateaus.ts";

export interface FollowerSettings {
  order: number;
  /** μ, in standard deviations. */
  threshold: number;
  /** Decision feedback (B), or open-loop prediction (A). */
  feedback: boolean;
  /** n_max. What outlasts it is taken for a change in the music. */
  longestAlarm: number;
}

/** It uses the monitor's model as it stands. Its arrays are scratch, as `samples` must be. */
export class AlarmFollower {
  readonly #kernels: Kernels;
  readonly #monitor: ErrorMonitor;
  readonly #settings: FollowerSettings;
  readonly #state: Float64Array;
  readonly #covariance: Float64Array;
  readonly #errors: Float64Array;

  constructor(kernels: Kernels, monitor: ErrorMonitor, settings: FollowerSettings) {
    const { order, longestAlarm } = settings;
    this.#kernels = kernels;
    this.#monitor = monitor;
    this.#settings = settings;
    this.#state = scratch(Float64Array, longestAlarm + 2 * order);
    this.#covariance = scratch(Float64Array, (longestAlarm + 2 * order + 1) * (order + 2));
    this.#errors = scratch(Float64Array, longestAlarm + order);
  }

  /** Where the click ends, given its template's span if it has one. Nothing, if it is the music that has changed. */
  damageEnd(samples: Float64Array, trigger: number, match?: Span): number | undefined {
    const { longestAlarm, order } = this.#settings;
    if (isFlat(samples, trigger, longestAlarm + order)) return undefined;
    // The samples after a template are still tested, since the click may go on where the template ends.
    const doubted = match ?? { start: trigger, end: trigger + 1 };
    return this.#follow(samples, doubted) ?? this.#endOfLargeErrors(samples, doubted);
  }

  /** In standard deviations, over no more than the longest alarm. */
  largestError(samples: Float64Array, start: number, end: number): number {
    this.#monitor.model.whiten(this.#errors, samples, start, end);
    let largest = 0;
    for (let k = 0; k < end - start; k++) largest = Math.max(largest, Math.abs(this.#errors[k]));
    return largest / Math.sqrt(this.#monitor.variance);
  }

  /** Where the damage that begins with `doubted` ends; nothing if it outlasts the longest alarm. */
  #follow(samples: Float64Array, doubted: Span): number | undefined {
    const { order, longestAlarm, threshold, feedback } = this.#settings;
    const length = this.#kernels.followAlarm(
      samples.byteOffset + 8 * doubted.start,
      Math.min(longestAlarm + order, samples.length - doubted.start),
      doubted.end - doubted.start,
      this.#monitor.model.filter.byteOffset,
      order,
      this.#monitor.variance,
      threshold,
      feedback,
      this.#state.byteOffset,
      this.#covariance.byteOffset,
    );
    return length <= longestAlarm ? doubted.start + length : undefined;
  }

  /**
   * A filter that has passed one damaged sample can go on failing sound ones. If the plain prediction errors
   * settle in time, the music has not changed, and the click ended no later than they did.
   */
  #endOfLargeErrors(samples: Float64Array, doubted: Span): number | undefined {
    const { order, longestAlarm, threshold } = this.#settings;
    const count = Math.min(longestAlarm + order, samples.length - doubted.start);
    const limit = threshold * Math.sqrt(this.#monitor.variance);
    this.#monitor.model.whiten(this.#errors, samples, doubted.start, doubted.start + count);
    let length = spanLength(doubted);
    for (let k = length; k < count; k++) {
      if (Math.abs(this.#errors[k]) > limit) length = k + 1;
    }
    return length <= longestAlarm ? doubted.start + length : undefined;
  }
}
