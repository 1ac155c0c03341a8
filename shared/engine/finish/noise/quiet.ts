/** Where a side's noise can be heard alone, or most nearly so. */
import type { Span } from "../../../contract/alarm.ts";
import type { AudioSource } from "../../../contract/audio.ts";
import { overlaps, spanLength } from "../../basics/spans.ts";
import { meanOf } from "./densities.ts";
import { MOST_EXCERPTS } from "./learn-noise.ts";
import { layoutOf } from "./side/layout.ts";
import { type Cell, surveyOf } from "./side/survey.ts";

export interface Quiet {
  from: "grooves" | "quietest";
  stretches: Span[];
}

const CELLS_A_MOMENT = 2;

/** The quietest moments that do not overlap, in cells and in order. Each frequency has an equal say. */
function quietestMoments(cells: Cell[], isLeftOut: boolean[]): Span[] {
  const beds = cells.map(({ bed }) => bed);
  const moments = cells
    .map((_, start) => ({ start, end: start + CELLS_A_MOMENT }))
    .filter(({ start, end }) => end <= cells.length && !isLeftOut.slice(start, end).includes(true))
    .sort((a, b) => meanOf(beds, a.start, a.end) - meanOf(beds, b.start, b.end));
  const chosen: Span[] = [];
  for (const moment of moments)
    if (chosen.length < MOST_EXCERPTS && !chosen.some((other) => overlaps(other, moment)))
      chosen.push(moment);
  return chosen.sort((a, b) => a.start - b.start);
}

export async function findQuiet(source: AudioSource): Promise<Quiet> {
  const survey = await surveyOf(source);
  const { cells, cellFrames } = survey;
  const { grooves, needleUp } = layoutOf(survey);
  const inFrames = ({ start, end }: Span): Span => ({ start: start * cellFrames, end: end * cellFrames });
  // What ends a groove may begin in its last cell.
  const cores = grooves
    .map(({ start, end }) => ({ start: start > 0 ? start + 0.5 : 0, end: end - 0.5 }))
    .filter((core) => spanLength(core) >= 2);
  if (cores.length > 0) return { from: "grooves", stretches: cores.map(inFrames) };
  const isLeftOut = cells.map(() => false);
  for (const { start, end } of needleUp) isLeftOut.fill(true, Math.max(0, start - 1), end + 1);
  const moments = quietestMoments(cells, isLeftOut).map(inFrames);
  return {
    from: "quietest",
    stretches: moments.length > 0 ? moments : [{ start: 0, end: source.info.frames }],
  };
}
