/** Which channels are the two walls of a groove. */
import type { Block } from "./block.ts";

/** The numbers of the channels that are worked on together: two by two, and an odd one alone. */
export function pairsOf({ channels: { length } }: Block): number[][] {
  return Array.from({ length: Math.ceil(length / 2) }, (_, pair) =>
    [2 * pair, 2 * pair + 1].filter((channel) => channel < length),
  );
}
