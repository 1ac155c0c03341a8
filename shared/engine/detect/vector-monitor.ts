/**
 * Watches a two-channel model's prediction errors for one that is too large
 * (Niedźwiecki, Ciołek & Cisowski, equations 31 and 32). Positions count frames.
 */
import { robustDeviation } from "../dsp/statistics.ts";
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { VectorEwlsModel } from "../model/vector-ewls.ts";
import type { MonitorSettings } from "./error-monitor.ts";

/** Keeps the covariance of equal channels invertible. */
const CONDITIONING = 1e-9;
const LOOK_AHEAD_MEMORIES = 3;

/** Of one channel of interleaved `errors`, by their median, which clicks do not disturb. */
export function channelVariance(errors: Float64Array, channel: number): number {
  return robustDeviation(errors.filter((_, k) => k % 2 === channel)) ** 2;
}

/** Its arrays are scratch, as `frames` must be: it lasts until `withKernels` returns. */
export class VectorMonitor {
  readonly model: VectorEwlsModel;
  readonly #settings: MonitorSettings;
  readonly #errors: Float64Array;
  /** Equation 32, which follows the music faster than the model's own residual covariance. */
  readonly #recent = new Float64Array(3);
  /** Where the music is under the last bit, a step of one bit is not a click. */
  readonly #leastVariance: number;

  constructor(kernels: Kernels, settings: MonitorSettings) {
    this.model = new VectorEwlsModel(kernels, settings);
    this.#settings = settings;
    this.#errors = scratch(
      Float64Array,
      2 * Math.max(settings.updateInterval, LOOK_AHEAD_MEMORIES * settings.varianceMemory),
    );
    this.#leastVariance = 4 * settings.noiseVariance;
  }

  get detectionCovariance(): number[] {
    return this.#positiveDefinite(this.#recent);
  }

  get interpolationCovariance(): number[] {
    return this.#positiveDefinite(this.model.residualCovariance());
  }

  /** Forgets the past, and starts from a model of what lies ahead of `start`, which is at least the order. */
  restart(frames: Float64Array, start: number): void {
    const end = Math.min(frames.length / 2, start + Math.ceil(this.#settings.memory));
    this.model.forget();
    this.model.learn(frames, start, end);
    this.model.solve();
    this.measureAhead(frames, start);
  }

  /** Takes the size of the errors from those ahead of `start`. */
  measureAhead(frames: Float64Array, start: number): void {
    const end = Math.min(frames.length / 2, start + LOOK_AHEAD_MEMORIES * this.#settings.varianceMemory);
    this.model.whiten(this.#errors, frames, start, end);
    const errors = this.#errors.subarray(0, 2 * (end - start));
    this.#recent.set([channelVariance(errors, 0), 0, channelVariance(errors, 1)]);
  }

  /**
   * Learns from `start` on, up to the first frame in which either error exceeds `threshold` standard deviations,
   * and returns its position; or else the end. Frames before `testFrom` pass untested.
   */
  nextOutlier(frames: Float64Array, start: number, threshold: number, testFrom: number): number {
    const errors = this.#errors;
    const least = this.#leastVariance;
    const gain = 1 / this.#settings.varianceMemory;
    const limit = threshold * threshold;
    const total = frames.length / 2;
    let [left, shared, right] = this.#recent;
    let t = start;
    for (let passed = 1; passed > 0 && t < total; t += passed) {
      const count = Math.min(this.#settings.updateInterval, total - t);
      this.model.whiten(errors, frames, t, t + count);
      for (passed = 0; passed < count; passed++) {
        const e1 = errors[2 * passed];
        const e2 = errors[2 * passed + 1];
        if (e1 * e1 > limit * (left + least) || e2 * e2 > limit * (right + least)) {
          if (t + passed >= testFrom) break;
          // What an alarm left behind must not deafen the detector.
          continue;
        }
        left += gain * (e1 * e1 - left);
        shared += gain * (e1 * e2 - shared);
        right += gain * (e2 * e2 - right);
      }
      // Silence would wear these down to the slow denormal numbers.
      if (left < CONDITIONING * least) left = shared = 0;
      if (right < CONDITIONING * least) right = shared = 0;
      // Only the first frame is judged by the newest model. Any other gets a second hearing.
      this.model.learn(frames, t, t + passed);
      if (passed > 0) this.model.solve();
    }
    this.#recent.set([left, shared, right]);
    return t;
  }

  #positiveDefinite([left, shared, right]: Iterable<number>): number[] {
    const [first, second] = [left, right].map((variance) => Math.max(0, variance));
    const largest = (1 - CONDITIONING) * Math.sqrt(first * second);
    return [
      first + this.#leastVariance,
      Math.max(-largest, Math.min(largest, shared)),
      second + this.#leastVariance,
    ];
  }
}
