/** Notices clipping in audio that passes by: peaks that are cut flat at one level, which need not be full scale. */
import type { AudioFormat } from "../../contract/audio.ts";
import { clock, formatCount } from "../../words.ts";
import type { Block } from "../basics/block.ts";
import { quantumOf } from "../basics/samples.ts";
import { scratch, withKernels } from "../kernels/kernels.ts";

const WINDOW_SECONDS = 0.25;
const FINEST_STEP = 2 ** -23;
const HALF_STRIDE_SECONDS = 1 / 24_000;
/**
 * Rounding flattens a smooth peak too. But a parabola that falls by one step in n/2 samples falls by only nine in
 * n more, and the side of a clipped peak falls by far more than that.
 */
const LEAST_FALL_STEPS = 32;
/** One overloaded click rings for fewer peaks, or for less time. */
const LEAST_PEAKS = 8;
const LEAST_SECONDS = 0.03;

interface Ceiling {
  level: number;
  peaks: number;
  flatSamples: number;
  /** Frames. */
  first: number;
  last: number;
}

export class ClippingMeter {
  /** The magnitude of the highest flat peak so far, even of a lone one. */
  highestFlat = 0;
  readonly #sampleRate: number;
  /** Samples this close are level: audio that was turned down after it clipped has been dithered. */
  readonly #tolerance: number;
  readonly #leastFall: number;
  readonly #total = { level: 0, peaks: 0, flatSamples: 0, first: Infinity, last: 0 };

  constructor(audio: AudioFormat | Pick<Block, "sampleRate" | "quantum">) {
    const { sampleRate } = audio;
    const step = Math.max("quantum" in audio ? audio.quantum : quantumOf(audio.sampleFormat), FINEST_STEP);
    this.#sampleRate = sampleRate;
    this.#tolerance = step <= 2 ** -15 ? 2 * step : 0;
    this.#leastFall = LEAST_FALL_STEPS * (this.#tolerance + step);
  }

  add(channels: Float64Array[], start: number): void {
    const length = Math.ceil(WINDOW_SECONDS * this.#sampleRate);
    for (const samples of channels) {
      for (let from = 0; from < samples.length; from += length) {
        const window = samples.subarray(from, from + length);
        for (const ceiling of this.#ceilingsIn(window, start + from)) {
          this.highestFlat = Math.max(this.highestFlat, Math.abs(ceiling.level));
          if (this.#holdsBack(window, ceiling)) join(this.#total, ceiling);
        }
      }
    }
  }

  /** The magnitude at which the audio so far is clipped, if it is. */
  get ceiling(): number | undefined {
    const { level, peaks, first, last } = this.#total;
    return peaks < LEAST_PEAKS || last - first < LEAST_SECONDS * this.#sampleRate
      ? undefined
      : Math.abs(level);
  }

  /** For a person, once all the audio has been added. */
  get warning(): string | undefined {
    const { level, peaks, first, last } = this.#total;
    if (this.ceiling === undefined) return undefined;
    const decibels = Math.round(200 * Math.log10(Math.abs(level))) / 10 + 0;
    return (
      `the audio has clipping: ${formatCount(peaks)} peaks or more are cut flat at ${decibels.toFixed(1)} dBFS, ` +
      `from ${clock(first / this.#sampleRate)} to ${clock(last / this.#sampleRate)}. Runout does not rebuild them. ` +
      "If the transfer clipped them, make it again at a lower level."
    );
  }

  /** For each flat peak in turn: a sample of it, its start and its end. A `stride` above 1 misses some short ones. */
  flatPeaksIn(samples: Float64Array, stride: number): Int32Array {
    return withKernels((kernels) => {
      const [out, x] = [scratch(Int32Array, 2 * samples.length, 0), scratch(Float64Array, samples)];
      const count = kernels.findFlatPeaks(
        out.byteOffset,
        x.byteOffset,
        x.length,
        stride,
        this.#tolerance,
        this.#leastFall,
      );
      return out.slice(0, 3 * count);
    });
  }

  /** The levels at which the window has flat peaks. */
  #ceilingsIn(samples: Float64Array, offset: number): Ceiling[] {
    const tolerance = this.#tolerance;
    // Some of the shortest flats fall between these pairs. An odd stride keeps a test tone from hiding all of them.
    const places = this.flatPeaksIn(samples, 1 + 2 * Math.round(this.#sampleRate * HALF_STRIDE_SECONDS));
    const ceilings: Ceiling[] = [];
    for (let i = 0; i < places.length; i += 3) {
      const [level, start, end] = [samples[places[i]], places[i + 1], places[i + 2]];
      const peak = { level, peaks: 1, flatSamples: end - start, first: offset + start, last: offset + end };
      const same = ceilings.find((ceiling) => Math.abs(ceiling.level - level) <= tolerance);
      if (same) join(same, peak);
      else ceilings.push(peak);
    }
    return ceilings;
  }

  /** Music that is level by chance passes that level often. Only clicks pass a ceiling. */
  #holdsBack(samples: Float64Array, { level, peaks, flatSamples }: Ceiling): boolean {
    if (peaks < 2) return false;
    const [sign, limit] = [Math.sign(level), Math.abs(level) + 2 * this.#tolerance];
    let beyond = 0;
    for (let t = 0; t < samples.length && beyond < flatSamples; t++) if (sign * samples[t] > limit) beyond++;
    return beyond < flatSamples;
  }
}

function join(whole: Ceiling, part: Ceiling): void {
  if (Math.abs(part.level) > Math.abs(whole.level)) whole.level = part.level;
  whole.peaks += part.peaks;
  whole.flatSamples += part.flatSamples;
  whole.first = Math.min(whole.first, part.first);
  whole.last = Math.max(whole.last, part.last);
}
