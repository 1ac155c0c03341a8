/** The random choices from which training mixtures are made. */
import { seededRandom } from "../../../shared/engine/dsp/random.ts";

export function chanceFrom(seed) {
  const { uniform, normal } = seededRandom(seed);
  return {
    normal,
    happens: (probability) => uniform() < probability,
    between: (low, high) => low + (high - low) * uniform(),
    /** Even on a log scale. */
    scale: (low, high) => low * (high / low) ** uniform(),
    below: (count) => Math.floor(uniform() * count),
    pick: (items) => items[Math.floor(uniform() * items.length)],
    /** A key of `shares`, drawn in proportion to its value. */
    share(shares) {
      let left = uniform() * Object.values(shares).reduce((sum, share) => sum + share);
      return Object.keys(shares).find((key) => (left -= shares[key]) < 0);
    },
    sign: () => (uniform() < 0.5 ? -1 : 1),
  };
}
