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
/** A lane's first cells have no past to be predicted from. */
const UNFORESEEN = 2;
/** Ratios to the level around the pop. */
const ONSET = 5.0;
const BODY = 2.5;
const PROMINENCE = 5.0;
const SOFT_PROMINENCE = 20.0;
const SAME_LEVEL = 1.6;
/** A block with more long bursts than this has percussion in it. */
const MOST_BURSTS = 4;

/**
 * Whitens each window of the lane, from `first` on, with a model whose own window ends a whole pop before it.
 * Where the lane has too little past, it begins as far after it.
 */
export function foresee(residual: Singles, model: Model, samples: Singles, first: i32): void {
  for (let start = first + LONG; start < model.end; start += model.window) {
    const distance = model.window / 2 + (LONGEST + SIDE) * CELL;
    model.fit<f32>(
      samples,
      start - distance < model.start ? start + model.window + distance : start - distance,
    );
    model.whiten(residual.at(start), samples.at(start), model.window);
  }
}

/** Of the cells from `first` on. */
function levelBefore(levels: Levels, start: i32, first: i32): f64 {
  return levels.mean(max(first + UNFORESEEN, start - SIDE), start - QUIET);
}

function settles(levels: Levels, before: f64, end: i32): bool {
  return levels.mean(end + QUIET, end + QUIET + SIDE) < SAME_LEVEL * before;
}

/**
 * Returns how many pops lie between two cells. `pops` takes four numbers for each: its start, its end, its height,
 * and 1 if it is short enough for pulses to remove.
 */
export function findLongPops(pops: Doubles, foreseen: Levels, treble: Levels, first: i32, last: i32): i32 {
  let count = 0;
  let bursts = 0;
  for (let start = first + LONG; start < last - LONG && count < MOST_POPS; start++) {
    const before = levelBefore(foreseen, start, first);
    if (foreseen.mean(start, start + 2) < ONSET * before) continue;
    let end = start + 2;
    while (end - start <= LONGEST && foreseen.mean(end, end + QUIET) > BODY * before) end++;
    const trebleBefore = levelBefore(treble, start, first);
    const height = foreseen.mean(start, end) / before;
    const brightening = treble.mean(start, end) / trebleBefore;
    const isLong = end - start >= LONG;
    const isBurst = isLong && height > PROMINENCE;
    const isSoft = end - start >= SHORTEST && height > SOFT_PROMINENCE && brightening < BODY;
    if (isBurst) bursts++;
    const standsOut = isSoft || (isBurst && brightening > PROMINENCE);
    // A short past that is louder than what follows is itself the start of a drum.
    const isInDrum =
      start < first + SIDE && before > SAME_LEVEL * foreseen.mean(end + QUIET, end + QUIET + SIDE);
    if (
      standsOut &&
      !isInDrum &&
      end - start <= LONGEST &&
      settles(treble, trebleBefore, end) &&
      settles(foreseen, before, end)
    ) {
      pops[4 * count] = (start - 2) * CELL;
      pops[4 * count + 1] = min(last, end + 2) * CELL;
      pops[4 * count + 2] = height;
      pops[4 * count + 3] = isLong ? 0 : 1;
      count++;
    }
    start = end;
  }
  return bursts <= MOST_BURSTS ? count : 0;
}
