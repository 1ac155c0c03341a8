/** Finds the cracks in a sketch by their coming round. */
import type { Span } from "../../../contract/alarm.ts";
import { type Blow, findBlows } from "../sketch/blows.ts";
import type { Cells, Sketch } from "../sketch/sketch.ts";
import { suspectsAmong, weightOf } from "../sketch/thuds.ts";
import { takeFromSketch } from "../tail/found-tail.ts";
import { type Chain, chainsAmong, chainThrough, oddsOf, seenIn } from "./chains.ts";
import { type FittedCrack, fitTurns } from "./fit-turns.ts";
import { BRIEFNESS, isCrack } from "./is-crack.ts";

/** On each side of a stretch: enough for three more turns at 33 rpm. */
export const WIDER_SECONDS = 5.6;
/** In cells: blows this close are one. */
const SAME_BLOW = 24;
/** Fits cost a hundred times what the other tests do, and a disc has few cracks. */
const MOST_FITS = 4;
/** In log odds against chance. */
const LEAST_ODDS = 5.5;

/** Whether a stretch holds anything that may be a turn of a crack. Its low band may be rough. */
export const hasSuspect = (cells: Cells, noiseVariance: number): boolean =>
  findBlows(cells, noiseVariance).some((blow) => {
    const weight = blow.briefness > BRIEFNESS.least ? weightOf(cells, blow) : "slight";
    return weight === "thud" || (weight === "heavy" && blow.briefness > BRIEFNESS.glaring);
  });

/** With the turns whose tails the music covers. */
function completed(chain: Chain, blows: Blow[], rate: number): Chain {
  const seen = seenIn(chain);
  const whole = chainThrough(blows, seen[seen.length >> 1], chain.period, rate);
  return seenIn(whole).length > seen.length ? whole : chain;
}

/** The turns that start in `wanted`, which is in cells. Their tails are taken out of the sketch. */
export function findCracks(sketch: Sketch, wanted: Span): FittedCrack[] {
  const chains = sketch.channels.flatMap((cells) => {
    const blows = findBlows(cells, sketch.noiseVariance);
    return suspectsAmong(cells, blows)
      .flatMap((suspects) =>
        chainsAmong(suspects, sketch.rate).map((chain) => ({
          chain,
          cells,
          blows,
          odds: oddsOf(chain, suspects, cells.low.length, sketch.rate),
        })),
      )
      .filter(({ odds }) => odds > LEAST_ODDS);
  });
  const taken: Blow[] = [];
  const isFresh = (chain: Chain): boolean =>
    !seenIn(chain).some(({ at }) => taken.some((blow) => Math.abs(blow.at - at) < SAME_BLOW));
  const cracks: FittedCrack[] = [];
  let fits = 0;
  for (const { chain, cells, blows } of chains.toSorted((a, b) => b.odds - a.odds)) {
    if (!isFresh(chain) || !isCrack(sketch, cells, chain, blows)) continue;
    taken.push(...seenIn(chain));
    const crack = fitTurns(sketch, completed(chain, blows, sketch.rate), cells, wanted);
    const found = cracks.flatMap(({ tails }) => tails);
    crack.tails = crack.tails.filter(({ at }) => !found.some((tail) => Math.abs(tail.at - at) < SAME_BLOW));
    for (const tail of crack.tails) takeFromSketch(sketch, tail);
    if (crack.tails.length > 0) cracks.push(crack);
    if (++fits === MOST_FITS) break;
  }
  return cracks;
}
