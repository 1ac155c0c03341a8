/**
 * Divides a side into music, silent grooves, and silence with the needle up. What lies between lulls is music, unless
 * it is a mere knock. In doubt it is music, so that nothing is cut off or learned as noise. Spans are in cells.
 */
import type { Span } from "../../../../contract/alarm.ts";
import { hull, joinSpans, overlaps, spanLength } from "../../../basics/spans.ts";
import { quantile } from "../../../dsp/statistics.ts";
import { describeLull, findLulls, type Lull, runsOf, STEADY_DB, within } from "./lulls.ts";
import { withNeedleUp } from "./needle-up.ts";

import {
  gapBetween,
  isLong,
  isNear,
  LEAST_CONTRAST_DB,
  LONGEST_KNOCK_SECONDS,
  NEARLY_LOUD_DB,
  SHORTEST_LULL_CELLS,
  type Side,
  sideOf,
} from "./side.ts";
import type { Survey } from "./survey.ts";

/** Noise that is this much louder than the music ever falls to is part of it: applause, or a cymbal. */
const OVER_MUSIC_FLOOR_DB = 12;
/** A lull that is this far above the next is the end of a slow fade, or the start of a swell. */
const FADING_DB = 2;
/** Dry beats stand this far above the groove. After the music they must come faster than a 78's run-out thumps. */
const BEAT_DB = 15;
const SLOWEST_BEAT_SECONDS = { before: 1.3, after: 0.45 };

/** With no music, lulls fill this much of a side, and chance finds notes in less than that much. */
const LEAST_LULL_SHARE = 0.6;
const MOST_NOTE_SHARE = 0.15;

export interface Layout {
  music: Span[];
  grooves: Lull[];
  /** Digital silence is among these. */
  needleUp: Lull[];
}

/** Whether this is a recording of surface noise alone. */
function isAllGroove({ cells, notes, loud }: Side, lulls: Lull[], needleUp: Span[]): boolean {
  const total = (spans: Span[]): number => spans.reduce((sum, span) => sum + spanLength(span), 0);
  const down = cells.length - total(needleUp);
  return (
    total(lulls) > LEAST_LULL_SHARE * down &&
    total(runsOf(notes)) < MOST_NOTE_SHARE * down &&
    lulls.every(({ level }) => level > loud - NEARLY_LOUD_DB)
  );
}

/** The highest level that a groove may have. */
function ceilingOf({ levels, loud }: Side, needleUp: Span[]): number {
  const isLoud = levels.map((level) => level > loud - NEARLY_LOUD_DB);
  const down = [...levels];
  for (const { start, end } of needleUp) down.fill(loud, Math.max(0, start - 2), end + 2);
  const floor = quantile(down.slice(isLoud.indexOf(true), isLoud.lastIndexOf(true) + 1), 0);
  return Math.min(loud - LEAST_CONTRAST_DB, floor + OVER_MUSIC_FLOOR_DB);
}

function musicBetween(
  { cells, notes, levels, loud, cellsIn }: Side,
  grooves: Lull[],
  needleUp: Lull[],
): Span[] {
  const isFree = cells.map(() => true);
  for (const { start, end } of [...grooves, ...needleUp]) isFree.fill(false, start, end);
  return runsOf(isFree).filter((run) => {
    const touches = (lull: Span): boolean => isNear(lull, run, 0);
    const beside = grooves.filter(touches).map(({ level }) => level);
    const highest = quantile(within(levels, run), 1);
    const rise = highest - Math.max(...beside);
    const noted = within(notes, run).filter(Boolean).length;
    const hasNotes = noted >= (rise > STEADY_DB ? 1 : 2) * SHORTEST_LULL_CELLS;
    if (spanLength(run) > cellsIn(LONGEST_KNOCK_SECONDS)) return hasNotes || rise > 2 * STEADY_DB;
    const isNeedle = needleUp.some((up) => touches(up) && !(hasNotes && cells[up.start].blank));
    if (isNeedle && beside.length > 0) return false;
    return hasNotes || (run.start > 0 && run.end < cells.length && highest > loud - NEARLY_LOUD_DB);
  });
}

/** Lengthens the music over any chain of dry beats that leads into it, or out of it. */
function withBeats({ cells, cellsIn }: Side, { music, grooves, needleUp }: Layout): Span[] {
  const isBeat = cells.map(() => false);
  for (const { start, end, peak } of grooves)
    for (let i = start; i < end; i++) isBeat[i] = cells[i].peak > peak + BEAT_DB;
  for (const { start, end } of needleUp)
    isBeat.fill(false, Math.max(0, start - cellsIn(1)), end + cellsIn(1));
  const [before, after] = [SLOWEST_BEAT_SECONDS.before, SLOWEST_BEAT_SECONDS.after].map(cellsIn);
  const lengthened = music.map(({ start, end }) => {
    for (let i = start - 1; i >= start - before; i--) if (isBeat[i]) start = i;
    for (let i = end; i < end + after; i++) if (isBeat[i]) end = i + 1;
    return { start, end };
  });
  return joinSpans(lengthened.sort((a, b) => a.start - b.start));
}

export function layoutOf(survey: Survey): Layout {
  if (survey.cells.length === 0) return { music: [], grooves: [], needleUp: [] };
  const side = sideOf(survey);
  const { cells, notes, loud, cellsIn } = side;
  const lulls = findLulls(cells, notes, loud);
  const blanks = runsOf(cells.map(({ blank }) => blank)).map((span) => describeLull(cells, span));
  const needleUp = [...withNeedleUp(side, lulls), ...blanks].sort((a, b) => a.start - b.start);
  const down = lulls.filter((lull) => isLong(lull) && !needleUp.includes(lull));
  if (isAllGroove(side, down, needleUp)) return { music: [], grooves: down, needleUp };
  const ceiling = ceilingOf(side, needleUp);
  const quiet = down.filter(({ level }) => level <= ceiling);
  const firstGuess = musicBetween(side, quiet, needleUp);
  if (firstGuess.length === 0) return { music: [], grooves: [], needleUp };

  const played = hull(firstGuess);
  const fadesInto = (lull: Lull, lower: Lull): boolean =>
    lull.level > lower.level + FADING_DB &&
    isNear(lull, lower, cellsIn(LONGEST_KNOCK_SECONDS)) &&
    !firstGuess.some((span) => overlaps(span, gapBetween(lull, lower))) &&
    (lull.start < lower.start ? played.start < lull.start : played.end > lull.end);
  const grooves = quiet.filter((lull) => !quiet.some((lower) => fadesInto(lull, lower)));
  const music = withBeats(side, { music: musicBetween(side, grooves, needleUp), grooves, needleUp });
  return { music, grooves, needleUp };
}
