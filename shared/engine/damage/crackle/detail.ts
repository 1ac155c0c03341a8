/** A crackle alarm's `detail` is four whole numbers: passes, depth in per cent, and whether it fades in and out. */
import type { Alarm } from "../../../contract/alarm.ts";
import { MOST_PASSES } from "./pass.ts";

export interface Handling {
  passes: number;
  /** The share of the network's estimate that is subtracted, from 0 to 1. */
  depth: number;
  /** An alarm does not fade where its stretch goes on in the next. */
  fadesIn: boolean;
  fadesOut: boolean;
}

const IN_FULL: Handling = { passes: MOST_PASSES, depth: 1, fadesIn: true, fadesOut: true };

export function crackleDetail({ passes, depth, fadesIn, fadesOut }: Handling): number[] {
  return [passes, Math.round(100 * depth), Number(fadesIn), Number(fadesOut)];
}

/** An alarm without such detail, as a person's, is treated in full. */
export function handlingOf({ detail = [] }: Alarm): Handling {
  const [passes, depth, fadesIn, fadesOut] = detail;
  const isSound = detail.length === 4 && detail.every(Number.isInteger);
  if (!isSound || passes < 1 || passes > MOST_PASSES || depth < 0 || depth > 100) return IN_FULL;
  return { passes, depth: depth / 100, fadesIn: fadesIn !== 0, fadesOut: fadesOut !== 0 };
}
