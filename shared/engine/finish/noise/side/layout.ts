/**
 * Divides a side into music, silent grooves, and silence with the needle up. All spans are in cells.
 * A lull is a stretch of steady noise without notes. What lies between lulls is music, unless it is a mere knock.
 */
import type { Span } from "../../../../contract/alarm.ts";
import { joinSpans, spanLength } from "../../../basics/spans.ts";
import { median, quantile } from "../../../dsp/statistics.ts";
import { findNotes } from "./notes.ts";
import type { Cell, Survey } from "./survey.ts";

const SHORTEST_LULL_SECONDS = 0.6;
/** A lull's level keeps within this of its median. */
const STEADY_DB = 3.5;
const LEAST_CONTRAST_DB = 4;
/** Noise that is this much louder than the music ever falls to is part of it: applause, or a cymbal. */
const OVER_MUSIC_FLOOR_DB = 12;
/** The needle is up if the groove beside it is this much louder: the less with a bump between them, or the more. */
const UP_WITH_BUMP_DB = 7;
const UP_WITHOUT_BUMP_DB = 14;
const BUMP_DB = 8;
/** The needle settles within this time, and no knock lasts longer. */
const LONGEST_KNOCK_SECONDS = 2;
const SHORTEST_NOTE_SECONDS = 0.6;
/** Music this short is as loud as the rest, within this. */
const NEARLY_LOUD_DB = 10;

export interface Lull extends Span {
  level: number;
  /** The usual swing of a hop, in dB. */
  swing: number;
}

export interface Layout {
  /** Each cell's level, without what lasts for one cell only. */
  levels: number[];
  music: Span[];
  grooves: Lull[];
  /** Digital silence is among these. */
  needleUp: Lull[];
}

function runsOf(flags: boolean[], gap = 0): Span[] {
  return joinSpans(
    flags.flatMap((flag, i) => (flag ? { start: i, end: i + 1 } : [])),
    gap,
  );
}

const within = <T>(values: T[], { start, end }: Span): T[] => values.slice(Math.max(0, start), end);
const swingsIn = (cells: Cell[], span: Span): number[] => within(cells, span).flatMap(({ swings }) => swings);
const distance = (a: Span, b: Span): number => Math.max(a.start - b.end, b.start - a.end);

/** Cuts a run wherever the level leaves that of the last few cells. */
function steadyParts(run: Span, levels: number[]): Span[] {
  const parts = [{ start: run.start, end: run.start + 1 }];
  for (let i = run.start + 1; i < run.end; i++) {
    const last = parts[parts.length - 1];
    const usual = median(levels.slice(Math.max(last.start, i - 24), i));
    if (Math.abs(levels[i] - usual) <= STEADY_DB) last.end++;
    else parts.push({ start: i, end: i + 1 });
  }
  return parts;
}

export function hasBump(cells: Cell[], span: Span, groove: Lull): boolean {
  return swingsIn(cells, span).some((swing) => swing > groove.swing + BUMP_DB);
}

export function layoutOf(survey: Survey): Layout {
  const { cells, cellSeconds } = survey;
  if (cells.length === 0) return { levels: [], music: [], grooves: [], needleUp: [] };
  const cellsIn = (seconds: number): number => Math.max(1, Math.round(seconds / cellSeconds));
  const raw = cells.map(({ level }) => level);
  const levels = raw.map((_, i) => median(within(raw, { start: i - 1, end: i + 2 })));
  const notes = findNotes(survey);
  const sounding = raw.filter((_, i) => !cells[i].blank);
  const noted = raw.filter((_, i) => notes[i]);
  const loud = Math.max(quantile(sounding, 0.95), noted.length > 2 ? quantile(noted, 0.75) : -Infinity);
  const asLull = (span: Span): Lull => ({
    ...span,
    level: median(within(raw, span)),
    swing: median(swingsIn(cells, span)),
  });

  const isLoud = levels.map((level, i) => notes[i] && level > loud - NEARLY_LOUD_DB);
  const played = within(levels, { start: isLoud.indexOf(true), end: isLoud.lastIndexOf(true) + 1 });
  const floor = Math.min(
    loud,
    quantile(
      played.filter((level) => level > loud - 70),
      0,
    ),
  );
  const ceiling = Math.min(loud - LEAST_CONTRAST_DB, floor + OVER_MUSIC_FLOOR_DB);
  const lulls = runsOf(cells.map(({ blank }, i) => !blank && !notes[i]))
    .flatMap((run) => steadyParts(run, levels))
    .filter((part) => spanLength(part) >= cellsIn(SHORTEST_LULL_SECONDS))
    .map(asLull)
    .filter(({ level }) => level <= ceiling);

  const isUpBeside = (lull: Lull, groove: Lull): boolean => {
    const between = { start: Math.min(lull.end, groove.end), end: Math.max(lull.start, groove.start) };
    const isOutermost = lull.start < cellsIn(1) || lull.end > cells.length - cellsIn(1);
    const isNear = spanLength(between) <= cellsIn(LONGEST_KNOCK_SECONDS);
    const step = groove.level - lull.level;
    if (!isNear) return isOutermost && step >= UP_WITHOUT_BUMP_DB + UP_WITH_BUMP_DB;
    const bumps = hasBump(cells, { start: between.start - 1, end: between.end + 1 }, groove);
    return step >= (bumps ? UP_WITH_BUMP_DB : UP_WITHOUT_BUMP_DB);
  };
  const lifted = lulls.filter((lull) => lulls.some((groove) => isUpBeside(lull, groove)));
  const isLikeLifted = (lull: Lull): boolean => lifted.some(({ level }) => lull.level < level + STEADY_DB);
  const needleUp = [...lulls.filter(isLikeLifted), ...runsOf(cells.map(({ blank }) => blank)).map(asLull)];
  const grooves = lulls.filter((lull) => !isLikeLifted(lull));

  const isFree = cells.map(() => true);
  for (const { start, end } of [...grooves, ...needleUp]) isFree.fill(false, start, end);
  const isMusic = (span: Span): boolean => {
    if (spanLength(span) > cellsIn(LONGEST_KNOCK_SECONDS)) return true;
    const touches = (lull: Span): boolean => distance(lull, span) <= 0;
    const isNeedle = needleUp.some(touches) && grooves.some(touches);
    if (isNeedle) return false;
    if (within(notes, span).filter(Boolean).length >= cellsIn(SHORTEST_NOTE_SECONDS)) return true;
    return within(levels, span).some((level) => level > loud - NEARLY_LOUD_DB);
  };
  const music = runsOf(isFree).filter(isMusic);
  return { levels, music, grooves, needleUp: needleUp.sort((a, b) => a.start - b.start) };
}
