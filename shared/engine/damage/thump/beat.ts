/** Tells a drum that is tuned like the arm from an arm that is struck often. Lengths are in cells. */
import { median } from "../../dsp/statistics.ts";
import { COMPARED, type Match } from "./likeness.ts";

/** Fewer matches than this are no drum. */
const OFTEN = { least: 4, perSecond: 0.45 };
/** Frequent matches are the arm's only if most are this like its tail. */
export const CLOSE_LIKENESS = 0.9;
/** A pattern comes again after a beat or a bar: this many of its strokes do, and this share of those that have room to. */
const PATTERN = { shortest: 150, longest: 6000, slip: 30, least: 3, share: 0.6 };

function keepsTime(places: number[]): boolean {
  const last = Math.max(...places);
  const lags = places.flatMap((from) => places.map((to) => to - from));
  return lags.some((lag) => {
    if (lag < PATTERN.shortest || lag > PATTERN.longest) return false;
    const due = places.map((at) => at + lag).filter((at) => at < last + PATTERN.slip);
    const met = due.filter((at) => places.some((other) => Math.abs(other - at) < PATTERN.slip));
    return met.length >= Math.max(PATTERN.least, PATTERN.share * due.length);
  });
}

/** `matches` are the good ones in so many seconds. */
export function isDrum(matches: Match[], seconds: number): boolean {
  // A click that falls in a tail matches too, but is no stroke.
  const strokes: Match[] = [];
  for (const match of matches.toSorted((a, b) => b.likeness - a.likeness))
    if (strokes.every(({ at }) => Math.abs(at - match.at) > COMPARED.to)) strokes.push(match);
  if (strokes.length < Math.max(OFTEN.least, OFTEN.perSecond * seconds)) return false;
  return (
    median(strokes.map(({ likeness }) => likeness)) < CLOSE_LIKENESS || keepsTime(strokes.map(({ at }) => at))
  );
}
