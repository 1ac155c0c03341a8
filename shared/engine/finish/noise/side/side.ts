/** What the rules of a side's layout share. Spans are in cells. */
import type { Span } from "../../../../contract/alarm.ts";
import { spanLength } from "../../../basics/spans.ts";
import { quantile } from "../../../dsp/statistics.ts";
import { withoutThumps } from "./lulls.ts";
import { findNotes } from "./notes.ts";
import type { Cell, Survey } from "./survey.ts";

export const SHORTEST_LULL_CELLS = 3;
/** A groove is this far below the loud passages. Music is nearly loud within the larger figure. */
export const LEAST_CONTRAST_DB = 4;
export const NEARLY_LOUD_DB = 10;
/** The needle settles within this time, and no knock lasts longer. */
export const LONGEST_KNOCK_SECONDS = 2;

export interface Side {
  cells: Cell[];
  notes: boolean[];
  /** The cells' levels without thumps, and that of the loud passages. */
  levels: number[];
  loud: number;
  cellsIn(seconds: number): number;
}

export function sideOf(survey: Survey): Side {
  const { cells, cellSeconds } = survey;
  const levels = withoutThumps(cells.map(({ level }) => level));
  const sounding = levels.filter((_, i) => !cells[i].blank);
  const loud = quantile(sounding, 0.95);
  const cellsIn = (seconds: number): number => Math.max(1, Math.round(seconds / cellSeconds));
  return { cells, notes: findNotes(survey, loud), levels, loud, cellsIn };
}

export const gapBetween = (a: Span, b: Span): Span => ({
  start: Math.min(a.end, b.end),
  end: Math.max(a.start, b.start),
});
export const isNear = (a: Span, b: Span, cells: number): boolean => spanLength(gapBetween(a, b)) <= cells;
export const isLong = (span: Span): boolean => spanLength(span) >= SHORTEST_LULL_CELLS;
