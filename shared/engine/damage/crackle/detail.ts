/** A crackle alarm's `detail` is its handling, as five whole numbers. The depth is in per cent. */
import type { Alarm } from "../../../contract/alarm.ts";
import { MOST_PASSES } from "./pass.ts";

export interface Handling {
  passes: number;
  /** The share of the network's estimate that is subtracted, from 0 to 1. */
  depth: number;
  /** An alarm does not fade where its stretch goes on in the next. */
  fadesIn: boolean;
  fadesOut: boolean;
  /** Whether what is left is then solved for as a burst: slower, but exact where the other wall holds the music. */
  isSolved: boolean;
}

const IN_FULL: Handling = { passes: MOST_PASSES, depth: 1, fadesIn: true, fadesOut: true, isSolved: false };

export function crackleDetail({ passes, depth, fadesIn, fadesOut, isSolved }: Handling): number[] {
  return [passes, Math.round(100 * depth), ...[fadesIn, fadesOut, isSolved].map(Number)];
}

/** An alarm without such detail, as a person's, is treated in full. */
export function handlingOf({ detail = [] }: Alarm): Handling {
  const [passes, depth] = detail;
  const isSound = detail.length === 5 && detail.every(Number.isInteger);
  if (!isSound || passes < 1 || passes > MOST_PASSES || depth < 0 || depth > 100) return IN_FULL;
  const [fadesIn, fadesOut, isSolved] = detail.slice(2).map(Boolean);
  return { passes, depth: depth / 100, fadesIn, fadesOut, isSolved };
}
