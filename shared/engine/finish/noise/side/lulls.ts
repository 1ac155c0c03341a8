/** A lull is a stretch of steady noise without notes: a silent groove, or the equipment's own. Spans are in cells. */
import type { Span } from "../../../../contract/alarm.ts";
import { joinSpans } from "../../../basics/spans.ts";
import { median } from "../../../dsp/statistics.ts";
import { meanOf } from "../densities.ts";
import type { Cell } from "./survey.ts";

/** A lull keeps within this of the median of its last few seconds. */
export const STEADY_DB = 3.5;
const REMEMBERED_CELLS = 24;
/** An end that is this far above the rest still holds a decay, or already a swell. */
const RAISED_END_DB = 1.5;
/** Crackle has dips too, so more is allowed far below the music. */
const DEEPEST_DIP_DB = { near: 3, far: 6 };
const FAR_BELOW_DB = 12;
/** A fade or a swell changes by this much a cell, from 1 to 10 dB a second, and goes on doing so on both sides. */
const LEAST_SLOPE_DB = 0.2;
const STEEPEST_SLOPE_DB = 2;
const CELLS_BESIDE = 4;

export interface Lull extends Span {
  /** The medians of its cells'. */
  level: number;
  bed: number;
  peak: number;
  dip: number;
  swing: number;
}

export function runsOf(flags: boolean[]): Span[] {
  return joinSpans(flags.flatMap((flag, i) => (flag ? { start: i, end: i + 1 } : [])));
}

export const within = <T>(values: T[], { start, end }: Span): T[] => values.slice(Math.max(0, start), end);

export function describeLull(cells: Cell[], span: Span): Lull {
  const own = within(cells, span);
  return {
    ...span,
    level: median(own.map(({ level }) => level)),
    bed: median(own.map(({ bed }) => bed)),
    peak: median(own.map(({ peak }) => peak)),
    dip: median(own.map(({ dip }) => dip)),
    swing: median(own.flatMap(({ swings }) => swings)),
  };
}

/** Without any rise that lasts for under three cells, such as a thump: a morphological opening. */
export function withoutThumps(values: number[]): number[] {
  const round = (all: number[], i: number): number[] => within(all, { start: i - 1, end: i + 2 });
  const lowest = values.map((_, i) => Math.min(...round(values, i)));
  return lowest.map((_, i) => Math.max(...round(lowest, i)));
}

/** Cuts a run wherever a measure leaves its recent median. */
function steadyParts(run: Span, measures: number[][]): Span[] {
  const parts = [{ start: run.start, end: run.start + 1 }];
  for (let i = run.start + 1; i < run.end; i++) {
    const last = parts[parts.length - 1];
    const recent = { start: Math.max(last.start, i - REMEMBERED_CELLS), end: i };
    if (measures.every((values) => Math.abs(values[i] - median(within(values, recent))) <= STEADY_DB))
      last.end++;
    else parts.push({ start: i, end: i + 1 });
  }
  return parts;
}

function withoutRaisedEnds({ start, end }: Span, values: number[]): Span {
  const isRaised = (i: number, rest: Span): boolean =>
    values[i] > meanOf(values, rest.start, rest.end) + RAISED_END_DB;
  while (end - start > 1) {
    if (isRaised(start, { start: start + 1, end: Math.min(end, start + REMEMBERED_CELLS) })) start++;
    else if (isRaised(end - 1, { start: Math.max(start, end - REMEMBERED_CELLS), end: end - 1 })) end--;
    else break;
  }
  return { start, end };
}

function isOnSlope({ start, end }: Span, values: number[], notes: boolean[]): boolean {
  const half = (end - start) >> 1;
  const levels = [
    { start: start - CELLS_BESIDE, end: start },
    { start, end: start + half },
    { start: end - half, end },
    { start: end, end: end + CELLS_BESIDE },
  ]
    .filter((span) => !within(notes, span).includes(true))
    .map((span) => ({ middle: (span.start + span.end) / 2, own: within(values, span) }))
    .filter(({ own }) => own.length > 0);
  const slopes = levels
    .slice(1)
    .map(({ middle, own }, i) => (meanOf(own) - meanOf(levels[i].own)) / (middle - levels[i].middle));
  // Beside a groove, the music or the needle makes a step on either side.
  const isGradual = slopes.filter((slope) => Math.abs(slope) < STEEPEST_SLOPE_DB).length >= 2;
  return isGradual && [1, -1].some((way) => slopes.every((slope) => way * slope > LEAST_SLOPE_DB));
}

/** Of any length, in order. `loud` is the level of the side's loud passages. */
export function findLulls(cells: Cell[], notes: boolean[], loud: number): Lull[] {
  const measures = [cells.map(({ level }) => level), cells.map(({ bed }) => bed)].map(withoutThumps);
  return runsOf(cells.map(({ blank }, i) => !blank && !notes[i]))
    .flatMap((run) => steadyParts(run, measures))
    .map((part) => measures.reduce(withoutRaisedEnds, part))
    .filter((part) => !isOnSlope(part, measures[1], notes))
    .map((part) => describeLull(cells, part))
    .filter(({ level, dip }) => dip <= DEEPEST_DIP_DB[level < loud - FAR_BELOW_DB ? "far" : "near"]);
}
