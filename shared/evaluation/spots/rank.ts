/** From the findings of tiles to the spots and the rating of any span. */
import type { Span } from "../../contract/alarm.ts";
import { LEAST_REMAINING, LONGEST_SPOT_MS, type Spot } from "../../contract/spots.ts";
import { hull, intersection, overlaps, spanLength } from "../../engine/basics/spans.ts";
import { fromDecibels } from "../peaq/bands.ts";
import type { TileFindings } from "./tiles.ts";

/** The most audible first. One that fits into a more audible one's half second, and is of its kind, joins it. */
export function rankSpots(findings: TileFindings[], span: Span, sampleRate: number): Spot[] {
  const longest = Math.ceil((LONGEST_SPOT_MS * sampleRate) / 1000) - 1;
  const candidates = findings
    .flatMap(({ spots }) => spots)
    .filter(({ focus }) => focus.start >= span.start && focus.start < span.end)
    .map((spot) => ({ ...spot, ...intersection(spot, span), focus: intersection(spot.focus, span) }))
    .sort((a, b) => b.audibility - a.audibility || a.start - b.start || a.channel - b.channel);
  const ranked: Spot[] = [];
  const byPlace = new Map<number, Spot[]>();
  for (const spot of candidates) {
    const place = Math.floor(spot.focus.start / longest);
    const near = [place - 1, place, place + 1].flatMap((each) => byPlace.get(each) ?? []);
    if (near.some((other) => other.kind === spot.kind && overlaps(other, spot.focus))) continue;
    const host = near.find((other) => other.kind === spot.kind && spanLength(hull([other, spot])) <= longest);
    if (host) Object.assign(host, hull([host, spot]));
    else {
      ranked.push(spot);
      byPlace.set(place, [...(byPlace.get(place) ?? []), spot]);
    }
  }
  return ranked;
}

/** The estimated noise-to-mask ratio of a span in dB, as a mean of power over time. Higher is worse. */
export function remainingOf(findings: TileFindings[], span: Span): number {
  let [sum, covered] = [0, 0];
  for (const { tile, levels } of findings) {
    const length = spanLength(tile) / levels.length;
    levels.forEach((level, part) => {
      const start = tile.start + part * length;
      const weight = Math.max(0, spanLength(intersection({ start, end: start + length }, span)));
      sum += weight * fromDecibels(level);
      covered += weight;
    });
  }
  return covered > 0 ? Math.round(100 * Math.log10(sum / covered)) / 10 : LEAST_REMAINING;
}
