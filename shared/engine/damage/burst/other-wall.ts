/**
 * On a mono disc the other wall is g·music plus a little noise of its own. So this wall less other/g is the burst
 * over that noise alone, and is a second witness beside this wall's own past and future.
 */
import type { Span } from "../../../contract/alarm.ts";
import { peakIn, sharpnessOf } from "./standing-out.ts";

/** Walls less alike than this tell nothing of each other. */
const LEAST_CORRELATION = 0.5;
/** The other wall is clean while nothing in it is this much sharper, in power, than anything beside the span. */
const SHARPER = 3;

export interface OtherWall {
  difference: Float64Array;
  isCleanIn(part: Span): boolean;
}

/** How many times `own` the other channel is in `sides`, if both hold the same music there. */
export function wallGainOf(own: Float64Array, other: Float64Array, sides: Span[]): number | undefined {
  // Steps, not samples, are compared: the walls' offsets and rumble differ.
  let [ownEnergy, otherEnergy, shared] = [0, 0, 0];
  for (const { start, end } of sides) {
    for (let t = start + 1; t < end; t++) {
      const ownStep = own[t] - own[t - 1];
      const otherStep = other[t] - other[t - 1];
      ownEnergy += ownStep ** 2;
      otherEnergy += otherStep ** 2;
      shared += ownStep * otherStep;
    }
  }
  if (!(shared ** 2 > LEAST_CORRELATION ** 2 * ownEnergy * otherEnergy)) return undefined;
  return Math.sign(shared) * Math.sqrt(otherEnergy / ownEnergy);
}

export function otherWallOf(
  own: Float64Array,
  other: Float64Array,
  sides: Span[],
  noiseVariance: number,
): OtherWall | undefined {
  const gain = wallGainOf(own, other, sides);
  if (gain === undefined) return undefined;
  const sharpness = sharpnessOf(other, sides, noiseVariance);
  const usual = Math.max(...sides.map((side) => peakIn(sharpness, side)));
  return {
    difference: own.map((value, t) => value - other[t] / gain),
    isCleanIn: (part) => peakIn(sharpness, part) <= SHARPER * usual,
  };
}
