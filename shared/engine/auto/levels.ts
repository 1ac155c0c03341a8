/** How loud any stretch of a lane is. Stretches are counted in cells. */
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { CELL } from "./frame-search.ts";
import type { Lane } from "./lane.ts";
import { at } from "./music-model.ts";

/** Cells beyond either end of the lane that may be asked about. */
const BEYOND = 200;

export class Levels {
  readonly #sums: Float64Array;
  readonly #floor: number;

  constructor(kernels: Kernels, signal: Float64Array, { own, noiseVariance }: Lane) {
    const sums = scratch(Float64Array, Math.floor(signal.length / CELL) + 1);
    const magnitudes = sums.subarray(1);
    kernels.cellMagnitudes(magnitudes.byteOffset, signal.byteOffset, magnitudes.length);
    // Beyond the ends, levels mirror those within.
    const [first, last] = [own.start / CELL, Math.max(own.start / CELL, Math.floor(own.end / CELL) - 1)];
    for (let n = 1; n <= BEYOND; n++) {
      magnitudes[first - n] = magnitudes[Math.min(last, first + n + 3)];
      magnitudes[last + n] = magnitudes[Math.max(first, last - n - 3)];
    }
    for (let cell = 1; cell < sums.length; cell++) sums[cell] += sums[cell - 1];
    this.#sums = sums;
    this.#floor = Math.sqrt(noiseVariance);
  }

  /** The mean magnitude. */
  mean(start: number, end: number): number {
    return this.#floor + (this.#sums[end] - this.#sums[start]) / (end - start);
  }

  log(start: number, end: number): number {
    return Math.log(this.mean(start, end));
  }
}

export interface LaneLevels {
  music: Levels;
  /** Of the music's differences from sample to sample. */
  treble: Levels;
  residual: Levels;
}

export function measureLevels(
  kernels: Kernels,
  lane: Lane,
  samples: Float64Array,
  whitened: Float64Array,
): LaneLevels {
  const slope = scratch(Float64Array, samples);
  kernels.addScaled(at(slope, 1), samples.byteOffset, -1, samples.length - 1);
  const [music, treble, residual] = [samples, slope, whitened].map(
    (signal) => new Levels(kernels, signal, lane),
  );
  return { music, treble, residual };
}

const UNDISTURBED = { near: 3, far: 16, at: Math.log(2.5), after: Math.log(1.4) };

/** Whether every level is the same before `centre`, at it and after it, as is never so at the start of a note. */
export function isUndisturbed(levels: LaneLevels, centre: number): boolean {
  const { near, far } = UNDISTURBED;
  const cell = Math.round(centre / CELL);
  return [levels.music, levels.treble, levels.residual].every((each) => {
    const before = each.log(cell - far, cell - near);
    const change = (start: number, end: number): number => Math.abs(each.log(start, end) - before);
    return (
      change(cell - near, cell + near) < UNDISTURBED.at && change(cell + near, cell + far) < UNDISTURBED.after
    );
  });
}
