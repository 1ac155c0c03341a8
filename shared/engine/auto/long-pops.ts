/**
 * A long pop is a burst of noise. Unlike a drum it is over within about 20 ms and
 * leaves the music as it was, and unlike a hi-hat it does not keep time.
 */
import type { Outlier } from "./edge-clicks.ts";
import { CELL } from "./frame-search.ts";
import type { Lane } from "./lane.ts";
import type { LaneLevels, Levels } from "./levels.ts";

/** In cells, a third of a millisecond each at 48 kHz. */
const LENGTH = { min: 12, max: 66 };
const QUIET = 6;
const SIDE = 48;
/** Ratios, or their logs, to the level around the pop. */
const ONSET = 5;
const BODY = Math.log(2.5);
const PROMINENCE = Math.log(5);
const SAME_LEVEL = Math.log(1.6);
/** A block with more bursts than this, of any length, has percussion in it. */
const MOST_BURSTS = 4;

export interface Pop extends Outlier {
  /** Whether its pulses, if they are accepted, remove it. */
  explained: boolean;
}

/** The levels are the input's; `unexplained` is the residual without its pulses. */
export function findLongPops({ own }: Lane, { residual, treble }: LaneLevels, unexplained: Levels): Pop[] {
  const pops: Pop[] = [];
  let bursts = 0;
  const last = Math.floor(own.end / CELL) - LENGTH.max - SIDE;
  for (let start = Math.ceil(own.start / CELL) + SIDE; start < last; start++) {
    if (residual.mean(start, start + 2) < ONSET * residual.mean(start - SIDE, start - QUIET)) continue;
    const level = residual.log(start - SIDE, start - QUIET);
    let end = start + 2;
    while (end - start <= LENGTH.max && residual.log(end, end + QUIET) > level + BODY) end++;
    const next = end + QUIET;
    const isBurst = end - start >= LENGTH.min && residual.log(start, end) > level + PROMINENCE;
    if (isBurst) bursts++;
    const isPop =
      isBurst &&
      end - start <= LENGTH.max &&
      treble.log(next, next + SIDE) < treble.log(start - SIDE, start - QUIET) + SAME_LEVEL &&
      treble.log(start, end) > treble.log(next, next + SIDE) + PROMINENCE;
    if (isPop) {
      const height = Math.exp(residual.log(start, end) - level);
      const explained = unexplained.log(start, end) < level + BODY;
      pops.push({ start: (start - 3) * CELL, end: (end + 3) * CELL, height, explained });
    }
    start = end;
  }
  return bursts <= MOST_BURSTS ? pops : [];
}
