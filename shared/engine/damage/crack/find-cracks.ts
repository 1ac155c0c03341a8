/** Finds the cracks in a sketch by their coming round. */
import type { Span } from "../../../contract/alarm.ts";
import { type Blow, findBlows, lowPower } from "../sketch/blows.ts";
import type { Cells, Sketch } from "../sketch/sketch.ts";
import { takeFromSketch } from "../tail/found-tail.ts";
import { type Chain, chainsAmong, seenIn } from "./chains.ts";
import { type FittedCrack, fitTurns } from "./fit-turns.ts";
import { isCrack } from "./is-crack.ts";

/** On each side of a stretch: enough for three more turns at 33 rpm. */
export const WIDER_SECONDS = 5.6;
/** In cells: blows this close are one. */
const SAME_BLOW = 24;
/** Fits cost a hundred times what the other tests do, and a disc has few cracks. */
const MOST_FITS = 4;
/** A suspect's blow has this share of the low band's power before it, and that power rises this much after it. */
const SUSPECT = { size: 0.3, rise: 1.5 };

/** Whether a stretch holds anything that may be a turn of a crack. Its low band may be rough. */
export function hasSuspect(cells: Cells, noiseVariance: number): boolean {
  return findBlows(cells, noiseVariance).some(({ at, size }) => {
    const before = lowPower(cells.low, at, { from: -50, to: -5 });
    if (size < SUSPECT.size * before) return false;
    const after = lowPower(cells.low, at, { from: 5, to: 50 });
    return after > SUSPECT.rise * before && 300 * (after - before) > size;
  });
}

/** The turns that start in `wanted`, which is in cells. Their tails are taken out of the sketch. */
export function findCracks(sketch: Sketch, wanted: Span): FittedCrack[] {
  const chains = sketch.channels.flatMap((cells) => {
    const blows = findBlows(cells, sketch.noiseVariance);
    return chainsAmong(blows, sketch.rate).map((chain) => ({ chain, cells, blows }));
  });
  const taken: Blow[] = [];
  const isFresh = (chain: Chain): boolean =>
    !seenIn(chain).some(({ at }) => taken.some((blow) => Math.abs(blow.at - at) < SAME_BLOW));
  const cracks: FittedCrack[] = [];
  let fits = 0;
  for (const { chain, cells, blows } of chains.toSorted((a, b) => b.chain.worth - a.chain.worth)) {
    if (!isFresh(chain) || !isCrack(sketch, cells, chain, blows)) continue;
    taken.push(...seenIn(chain));
    const crack = fitTurns(sketch, chain, cells, wanted);
    const found = cracks.flatMap(({ tails }) => tails);
    crack.tails = crack.tails.filter(({ at }) => !found.some((tail) => Math.abs(tail.at - at) < SAME_BLOW));
    for (const tail of crack.tails) takeFromSketch(sketch, tail);
    if (crack.tails.length > 0) cracks.push(crack);
    if (++fits === MOST_FITS) break;
  }
  return cracks;
}
