/** How well the low band after a moment matches a tail. Lengths are in cells. */
import { levelBefore } from "../sketch/blows.ts";

/** After the blow's own cells, and while a tail is still strong. */
export const COMPARED = { from: 5, to: 185 };

export interface Match {
  at: number;
  /** The correlation's magnitude: the walls of a groove may be struck either way. */
  likeness: number;
  /** By least squares. */
  gain: number;
}

/** The best within `leeway` of `at`. `tail` starts at its blow. */
export function matchNear(low: Float64Array, at: number, tail: ArrayLike<number>, leeway: number): Match {
  const level = levelBefore(low, at - leeway);
  let best = { at, likeness: 0, gain: 0 };
  for (let shift = -Math.min(leeway, Math.floor(at)); shift <= leeway; shift++) {
    const cell = Math.round(at) + shift;
    let [product, heard, known] = [0, Number.MIN_VALUE, Number.MIN_VALUE];
    for (let t = COMPARED.from; t < Math.min(COMPARED.to, low.length - cell); t++) {
      const value = low[cell + t] - level;
      const expected = t < tail.length ? tail[t] : 0;
      product += value * expected;
      heard += value * value;
      known += expected * expected;
    }
    const likeness = Math.abs(product) / Math.sqrt(heard) / Math.sqrt(known);
    if (likeness > best.likeness) best = { at: at + shift, likeness, gain: product / known };
  }
  return best;
}
