/** The least and greatest sample of every bin of a recording, for bins of 256 frames, 1024 frames and so on. */
import type { Span } from "../../contract/alarm.ts";
import { framesPerBin } from "../../contract/api/audio.ts";

/** Closer zooms read the samples themselves. */
export const BASE_LEVEL = 4;
export const BASE_FRAMES = framesPerBin(BASE_LEVEL);

/** Pairs of least and greatest. A last, shorter bin counts. Samples that are not numbers are passed over. */
export function measurePeaks(samples: Float64Array, binFrames: number): Float32Array {
  const peaks = new Float32Array(2 * Math.ceil(samples.length / binFrames));
  for (let i = 0, at = 0; at < peaks.length; at += 2) {
    let least = Infinity;
    let greatest = -Infinity;
    for (const end = Math.min(samples.length, i + binFrames); i < end; i++) {
      const sample = samples[i];
      if (sample < least) least = sample;
      if (sample > greatest) greatest = sample;
    }
    peaks[at] = Number.isFinite(least) ? least : 0;
    peaks[at + 1] = Number.isFinite(greatest) ? greatest : 0;
  }
  return peaks;
}

/**
 * Pairs of zero and the largest second difference in any channel, which is where a click would be.
 * Each bin is measured by itself, so that an edit changes no other.
 */
export function measureSharpness(channels: Float64Array[]): Float32Array {
  const peaks = new Float32Array(2 * Math.ceil(channels[0].length / BASE_FRAMES));
  for (const x of channels) {
    for (let start = 0, at = 1; start < x.length; start += BASE_FRAMES, at += 2) {
      let sharpest = peaks[at];
      for (let i = start + 2, end = Math.min(x.length, start + BASE_FRAMES); i < end; i++) {
        const bend = Math.abs(x[i] - 2 * x[i - 1] + x[i - 2]);
        if (bend > sharpest) sharpest = bend;
      }
      peaks[at] = sharpest;
    }
  }
  return peaks;
}

/** One channel's peaks, or a side's sharpness. */
export class Pyramid {
  readonly #levels: Float32Array[];

  /** From its finest level, or from a number of bins that are all silent. */
  constructor(given: Float32Array | number) {
    const base = typeof given === "number" ? new Float32Array(2 * given) : given;
    this.#levels = [base];
    for (let bins = base.length / 2; bins > 1;) {
      bins = Math.ceil(bins / 4);
      this.#levels.push(new Float32Array(2 * bins));
    }
    if (base === given) this.#summarise(0, base.length / 2);
  }

  get base(): Float32Array {
    return this.#levels[0];
  }

  /** Fewer bins come back at the end. */
  read(level: number, firstBin: number, bins: number): Float32Array {
    const peaks = this.#levels[Math.min(level - BASE_LEVEL, this.#levels.length - 1)];
    return peaks.subarray(2 * firstBin, 2 * (firstBin + bins));
  }

  /** The middle of the finest bin with the greatest value in a span of whole bins. */
  frameOfGreatest({ start, end }: Span): number {
    const { base } = this;
    let best = start / BASE_FRAMES;
    for (let bin = best, last = Math.min(base.length / 2, end / BASE_FRAMES); bin < last; bin++) {
      if (base[2 * bin + 1] > base[2 * best + 1]) best = bin;
    }
    return (best + 0.5) * BASE_FRAMES;
  }

  write(firstBin: number, peaks: Float32Array): void {
    this.base.set(peaks, 2 * firstBin);
    this.#summarise(firstBin, firstBin + peaks.length / 2);
  }

  #summarise(from: number, to: number): void {
    for (let level = 1; level < this.#levels.length; level++) {
      const [finer, coarser] = [this.#levels[level - 1], this.#levels[level]];
      from = Math.floor(from / 4);
      to = Math.ceil(to / 4);
      for (let bin = from; bin < to; bin++) {
        let least = Infinity;
        let greatest = -Infinity;
        for (let at = 8 * bin, end = Math.min(finer.length, at + 8); at < end; at += 2) {
          if (finer[at] < least) least = finer[at];
          if (finer[at + 1] > greatest) greatest = finer[at + 1];
        }
        coarser[2 * bin] = least;
        coarser[2 * bin + 1] = greatest;
      }
    }
  }
}
