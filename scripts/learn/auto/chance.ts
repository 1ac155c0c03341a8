/** The random choices from which training mixtures are made. */
import { seededRandom } from "../../../shared/engine/dsp/random.ts";

export interface Chance {
  normal: () => number;
  happens: (probability: number) => boolean;
  between: (low: number, high: number) => number;
  /** Even on a log scale. */
  scale: (low: number, high: number) => number;
  below: (count: number) => number;
  pick: <T>(items: readonly T[]) => T;
  /** A key of `shares`, drawn in proportion to its value. */
  share: <Key extends string>(shares: Record<Key, number>) => Key;
  sign: () => number;
}

export function chanceFrom(seed: number): Chance {
  const { uniform, normal } = seededRandom(seed);
  return {
    normal,
    happens: (probability) => uniform() < probability,
    between: (low, high) => low + (high - low) * uniform(),
    scale: (low, high) => low * (high / low) ** uniform(),
    below: (count) => Math.floor(uniform() * count),
    pick: (items) => items[Math.floor(uniform() * items.length)],
    share<Key extends string>(shares: Record<Key, number>) {
      let left = uniform() * Object.values<number>(shares).reduce((sum, share) => sum + share);
      return (Object.keys(shares) as Key[]).find((key) => (left -= shares[key]) < 0) as Key;
    },
    sign: () => (uniform() < 0.5 ? -1 : 1),
  };
}
