/** The moments at which an arm may have been set ringing. Lengths are in cells. */
import { type Blow, findBlows, greatestIn } from "../sketch/blows.ts";
import type { Cells } from "../sketch/sketch.ts";
import { weightOf } from "../sketch/thuds.ts";
import { findSwells } from "./swells.ts";

/** A thump with no blow is placed only this well by its swell. */
const SWELL_LEEWAY = 30;
/** A swell starts where the low band first reaches this share of its height. */
const ONSET = 0.3;

export interface Strike {
  at: number;
  leeway: number;
  /** A pop has one. A warp or a blister may not. */
  blow?: Blow;
}

export function findStrikes(cells: Cells, noiseVariance: number): Strike[] {
  const pops = findBlows(cells, noiseVariance)
    .filter((blow) => weightOf(cells, blow) !== "slight")
    .map((blow) => ({ at: blow.at, leeway: 0, blow }));
  return [...pops, ...findSwellStrikes(cells, noiseVariance)];
}

export function findSwellStrikes({ low }: Cells, noiseVariance: number, standsOut?: number): Strike[] {
  return findSwells(low, noiseVariance, standsOut).map(({ start, end }) => {
    const heights = low.slice(start, end).map((value) => Math.abs(value - low[start]));
    const least = ONSET * heights[greatestIn(heights, 0, heights.length)];
    return { at: start + heights.findIndex((height) => height >= least), leeway: SWELL_LEEWAY };
  });
}
