/** Spells a list of spots, one a line. */
import type { Span } from "../contract/alarm.ts";
import { ratingOf, type Spot } from "../contract/spots.ts";

export interface SpotList {
  /** The master's, whose frames the spots count. */
  sampleRate: number;
  remaining: number;
  /** `inCopy` is the place in a finished copy, and null if that leaves it out. */
  spots: (Spot & { inCopy?: Span | null })[];
}

export function formatSpotsFile({ sampleRate, remaining, spots }: SpotList): string {
  const header = { format: "runout-spots", version: 1, sampleRate, remaining, rating: ratingOf(remaining) };
  const fields = Object.entries(header).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  const rows = spots.map((spot) => `\n    ${JSON.stringify(spot)}`);
  return `{\n${fields.join("")}  "spots": [${rows.join(",")}\n  ]\n}\n`;
}
