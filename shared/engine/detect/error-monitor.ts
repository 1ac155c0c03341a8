/**
 * Watches a tracking model's prediction errors for one that is too large
 * (Niedźwiecki & Ciołek, template matching, equations 8 and 19).
 */
import { robustDeviation } from "../dsp/statistics.ts";
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { EwlsModel, type EwlsSettings } from "../model/ewls.ts";

export interface MonitorSettings extends EwlsSettings {
  /** 1/(1 - λ₀), in samples. */
  varianceMemory: number;
  /** The model is solved afresh after this many samples, and always before an alarm is raised. */
  updateInterval: number;
}

/** A restart studies this many memories ahead. */
const RESTART_MEMORIES = 2;
/** Errors on the samples that a model was fitted to understate those to come. */
const RESTART_CAUTION = 2;

/** Its arrays are scratch: it lasts until `withKernels` returns. */
export class ErrorMonitor {
  readonly model: EwlsModel;
  #variance = 0;
  readonly #settings: MonitorSettings;
  readonly #errors: Float64Array;
  readonly #restartLength: number;
  /** Where the music is under the last bit, a step of one bit is not a click. */
  readonly #leastVariance: number;

  constructor(kernels: Kernels, settings: MonitorSettings) {
    this.model = new EwlsModel(kernels, settings);
    this.#settings = settings;
    this.#restartLength = Math.ceil(RESTART_MEMORIES * settings.memory);
    this.#errors = scratch(Float64Array, Math.max(settings.updateInterval, this.#restartLength));
    this.#leastVariance = 4 * settings.noiseVariance;
  }

  /** Of the prediction error. */
  get variance(): number {
    return this.#variance + this.#leastVariance;
  }

  /** Forgets the past, and starts from a model of what lies ahead of `start`, which is at least the order. */
  restart(samples: Float64Array, start: number): void {
    const end = Math.min(samples.length, start + this.#restartLength);
    this.model.forget();
    this.model.learn(samples, start, end);
    this.model.solve();
    this.model.whiten(this.#errors, samples, start, end);
    this.#variance = RESTART_CAUTION * robustDeviation(this.#errors.subarray(0, end - start)) ** 2;
  }

  /** The size of the sample's prediction error, in standard deviations. */
  surprise(samples: Float64Array, t: number): number {
    this.model.whiten(this.#errors, samples, t, t + 1);
    return Math.abs(this.#errors[0]) / Math.sqrt(this.variance);
  }

  /**
   * Learns from `start` on, up to the first error of more than `threshold` standard deviations, and returns its
   * position; or else the end. Samples before `testFrom` pass untested.
   */
  nextOutlier(samples: Float64Array, start: number, threshold: number, testFrom: number = start): number {
    const { updateInterval, varianceMemory } = this.#settings;
    const errors = this.#errors;
    const least = this.#leastVariance;
    const gain = 1 / varianceMemory;
    const limit = threshold * threshold;
    let t = start;
    while (t < samples.length) {
      const count = Math.min(updateInterval, samples.length - t);
      this.model.whiten(errors, samples, t, t + count);
      let variance = this.#variance;
      let passed = 0;
      for (; passed < count; passed++) {
        const squared = errors[passed] * errors[passed];
        if (squared > limit * (variance + least) && t + passed >= testFrom) break;
        variance += gain * (squared - variance);
      }
      this.#variance = variance > 1e-9 * least ? variance : 0;
      // Only the first sample is judged by the newest model. Any other gets a second hearing.
      if (passed === 0) break;
      this.model.learn(samples, t, t + passed);
      this.model.solve();
      t += passed;
    }
    return t;
  }
}
