/**
 * A long pop, or a large soft bump, bends any model that is fitted around it, so it is measured against a model of
 * the music before it. Unlike a drum it is over within about 20 ms and leaves the music as it was.
 */
import { type Kernels, scratch } from "../kernels/kernels.ts";
import type { Outlier } from "./edge-clicks.ts";
import { CELL } from "./frame-search.ts";
import { frameStart, type Lane } from "./lane.ts";
import { type Levels, measureLevels } from "./levels.ts";
import { at, MusicModel } from "./music-model.ts";

const MODEL = { order: 23, window: 2048 };
const HOP = 2048;
/** In cells, a third of a millisecond each at 48 kHz. */
const LENGTH = { min: 4, long: 12, max: 68 };
const QUIET = 6;
const SIDE = 48;
/** Ratios, or their logs, to the level around the pop. */
const ONSET = 5;
const BODY = Math.log(2.5);
const PROMINENCE = Math.log(5);
const SOFT_PROMINENCE = Math.log(20);
const SAME_LEVEL = Math.log(1.6);
/** A block with more long bursts than this has percussion in it. */
const MOST_BURSTS = 4;

export interface Pop extends Outlier {
  /** Whether its pulses, if they are accepted, remove it. */
  explained: boolean;
}

/** The residual under models whose windows end a whole pop before the frames that they whiten. */
function foreseenResidual(kernels: Kernels, lane: Lane): Float64Array {
  const { samples, own } = lane;
  const model = new MusicModel(kernels, MODEL, lane.noiseVariance);
  const residual = scratch(Float64Array, samples.length);
  for (let start = frameStart(lane, own.start, HOP); start < own.end; start += HOP) {
    model.fit(samples, start - MODEL.window / 2 - (LENGTH.max + SIDE) * CELL, own.start, own.end);
    model.whiten(at(residual, start), at(samples, start), HOP);
  }
  return residual;
}

/** `unexplained` is the search's residual without its pulses. */
export function findLongPops(kernels: Kernels, lane: Lane, unexplained: Levels): Pop[] {
  const { residual, treble } = measureLevels(kernels, lane, lane.samples, foreseenResidual(kernels, lane));
  const pops: Pop[] = [];
  let bursts = 0;
  const last = Math.floor(lane.own.end / CELL) - LENGTH.max - SIDE;
  for (let start = Math.ceil(lane.own.start / CELL) + SIDE; start < last; start++) {
    if (residual.mean(start, start + 2) < ONSET * residual.mean(start - SIDE, start - QUIET)) continue;
    const before = (levels: Levels): number => levels.log(start - SIDE, start - QUIET);
    let end = start + 2;
    while (end - start <= LENGTH.max && residual.log(end, end + QUIET) > before(residual) + BODY) end++;
    const rise = (levels: Levels): number => levels.log(start, end) - before(levels);
    const settles = (levels: Levels): boolean =>
      levels.log(end + QUIET, end + QUIET + SIDE) < before(levels) + SAME_LEVEL;

    const isLong = end - start >= LENGTH.long;
    const isBurst = isLong && rise(residual) > PROMINENCE;
    const isSoft = end - start >= LENGTH.min && rise(residual) > SOFT_PROMINENCE && rise(treble) < BODY;
    if (isBurst) bursts++;
    const standsOut = isSoft || (isBurst && rise(treble) > PROMINENCE);
    if (standsOut && end - start <= LENGTH.max && settles(treble) && settles(residual)) {
      const [height, explained] = [Math.exp(rise(residual)), !isLong || rise(unexplained) < BODY];
      pops.push({ start: (start - 2) * CELL, end: (end + 2) * CELL, height, explained });
    }
    start = end;
  }
  return bursts <= MOST_BURSTS ? pops : [];
}
