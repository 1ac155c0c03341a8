/**
 * A long pop, or a large soft bump, bends any model that is fitted around it, so it is measured against a model of
 * the music before it. Unlike a drum it is over within about 20 ms and leaves the music as it was.
 */
import { CELL, MOST_POPS } from "../../../auto-sizes";
import { Levels } from "./levels";
import { Model } from "../fitting/model";
import { Doubles, Singles } from "../../memory/records";

/** In cells, a third of a millisecond each at 48 kHz. */
const SHORTEST = 4;
const LONG = 12;
const LONGEST = 68;
const QUIET = 6;
const SIDE = 48;
/** Ratios to the level around the pop. */
const ONSET = 5.0;
const BODY = 2.5;
const PROMINENCE = 5.0;
const SOFT_PROMINENCE = 20.0;
const SAME_LEVEL = 1.6;
/** A block with more long bursts than this has percussion in it. */
const MOST_BURSTS = 4;

/** Whitens each window of the lane, from `first` on, with a model whose own window ends a whole pop before it. */
export function foresee(residual: Singles, model: Model, samples: Singles, first: i32): void {
  for (let start = first; start < model.end; start += model.window) {
    model.fit<f32>(samples, start - model.window / 2 - (LONGEST + SIDE) * CELL);
    model.whiten(residual.at(start), samples.at(start), model.window);
  }
}

function levelBefore(levels: Levels, start: i32): f64 {
  return levels.mean(start - SIDE, start - QUIET);
}

function rise(levels: Levels, start: i32, end: i32): f64 {
  return levels.mean(start, end) / levelBefore(levels, start);
}

function settles(levels: Levels, start: i32, end: i32): bool {
  return levels.mean(end + QUIET, end + QUIET + SIDE) < SAME_LEVEL * levelBefore(levels, start);
}

/**
 * Returns how many pops lie between two cells. `pops` takes four numbers for each: its start, its end, its height,
 * and 1 if it is short enough for pulses to remove.
 */
export function findLongPops(pops: Doubles, foreseen: Levels, treble: Levels, first: i32, last: i32): i32 {
  let count = 0;
  let bursts = 0;
  for (let start = first + SIDE; start < last - LONGEST - SIDE && count < MOST_POPS; start++) {
    const before = levelBefore(foreseen, start);
    if (foreseen.mean(start, start + 2) < ONSET * before) continue;
    let end = start + 2;
    while (end - start <= LONGEST && foreseen.mean(end, end + QUIET) > BODY * before) end++;
    const height = rise(foreseen, start, end);
    const brightening = rise(treble, start, end);
    const isLong = end - start >= LONG;
    const isBurst = isLong && height > PROMINENCE;
    const isSoft = end - start >= SHORTEST && height > SOFT_PROMINENCE && brightening < BODY;
    if (isBurst) bursts++;
    const standsOut = isSoft || (isBurst && brightening > PROMINENCE);
    if (standsOut && end - start <= LONGEST && settles(treble, start, end) && settles(foreseen, start, end)) {
      pops[4 * count] = (start - 2) * CELL;
      pops[4 * count + 1] = (end + 2) * CELL;
      pops[4 * count + 2] = height;
      pops[4 * count + 3] = isLong ? 0 : 1;
      count++;
    }
    start = end;
  }
  return bursts <= MOST_BURSTS ? count : 0;
}
