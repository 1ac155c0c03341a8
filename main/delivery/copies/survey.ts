/** Measures what the repairs changed in one exported track or side, block by block, for the report's figures and pictures. */
import type { Patch, Span } from "../../../shared/contract/alarm.ts";

export const COLUMNS = 450;
const CLOSE_UPS = 4;

/** The lowest and highest sample of all channels, in each column of a picture. */
export class Envelope {
  readonly lows = new Float64Array(COLUMNS);
  readonly highs = new Float64Array(COLUMNS);
  readonly #frames: number;

  constructor(frames: number) {
    this.#frames = frames;
  }

  /** `offset` counts from the picture's first frame. */
  add(offset: number, samples: Float64Array): void {
    for (let t = 0; t < samples.length;) {
      const column = Math.floor(((offset + t) * COLUMNS) / this.#frames);
      const end = Math.min(samples.length, Math.ceil(((column + 1) * this.#frames) / COLUMNS) - offset);
      let [low, high] = [this.lows[column], this.highs[column]];
      do {
        if (samples[t] < low) low = samples[t];
        if (samples[t] > high) high = samples[t];
      } while (++t < end);
      this.lows[column] = low;
      this.highs[column] = high;
    }
  }
}

export interface LargeRepair extends Span {
  channel: number;
  /** The greatest change to a sample, with full scale at 1. */
  peak: number;
}

export interface CloseUp extends LargeRepair {
  /** The master's frame at which both rows of samples begin. */
  from: number;
  before: Float64Array;
  after: Float64Array;
}

export class Survey {
  readonly before: Envelope;
  readonly after: Envelope;
  readonly removed: Envelope;
  samplesChanged = 0;
  /** Largest first, in the master's frames. A click in two channels counts once. */
  largest: LargeRepair[] = [];
  readonly #start: number;
  readonly #apart: number;

  /** Repairs closer than `apart` frames are taken for one click. */
  constructor({ start, end }: Span, apart: number) {
    this.before = new Envelope(end - start);
    this.after = new Envelope(end - start);
    this.removed = new Envelope(end - start);
    this.#start = start;
    this.#apart = apart;
  }

  /** `original` begins at the master's frame `start`, and holds every patch. */
  addOriginal(start: number, original: Float64Array[], patches: Patch[]): void {
    for (const samples of original) this.before.add(start - this.#start, samples);
    for (const patch of patches) {
      const removed = patch.samples.map(
        (value, i) => original[patch.channel][patch.start - start + i] - value,
      );
      let peak = 0;
      for (const change of removed) {
        if (change !== 0) this.samplesChanged++;
        if (Math.abs(change) > peak) peak = Math.abs(change);
      }
      this.removed.add(patch.start - this.#start, removed);
      this.#consider({ channel: patch.channel, start: patch.start, end: patch.start + removed.length, peak });
    }
  }

  addRestored(start: number, restored: Float64Array[]): void {
    for (const samples of restored) this.after.add(start - this.#start, samples);
  }

  #consider(repair: LargeRepair): void {
    if (repair.peak <= (this.largest[CLOSE_UPS - 1]?.peak ?? 0)) return;
    const isNear = ({ start, end }: Span): boolean =>
      start < repair.end + this.#apart && repair.start < end + this.#apart;
    if (this.largest.some((other) => isNear(other) && other.peak >= repair.peak)) return;
    const others = this.largest.filter((other) => !isNear(other));
    this.largest = [...others, repair].sort((a, b) => b.peak - a.peak).slice(0, CLOSE_UPS);
  }
}
