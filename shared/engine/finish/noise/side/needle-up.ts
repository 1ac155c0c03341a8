/** Which lulls are the equipment's own noise: those that lie well below a groove, on its side away from the music. */
import type { Span } from "../../../../contract/alarm.ts";
import { hull, spanLength, widened } from "../../../basics/spans.ts";
import { type Lull, STEADY_DB, within } from "./lulls.ts";
import {
  gapBetween,
  isLong,
  isNear,
  LEAST_CONTRAST_DB,
  LONGEST_KNOCK_SECONDS,
  NEARLY_LOUD_DB,
  type Side,
} from "./side.ts";

/** The groove beside it is this much louder, with a bump between them or without. */
const WITH_BUMP_DB = 6;
const WITHOUT_BUMP_DB = 14;
const BUMP_DB = 8;
/** Or it is at an end of the file, and this far below a long, quiet groove elsewhere. */
const FROM_AFAR_DB = 18;

function isUpBeside({ cells, loud, cellsIn }: Side, lull: Lull, groove: Lull): boolean {
  const step = groove.bed - lull.bed;
  if (step < WITH_BUMP_DB) return false;
  const knock = cellsIn(LONGEST_KNOCK_SECONDS);
  const isOutermost = lull.start === 0 || lull.end === cells.length;
  if (!isNear(lull, groove, knock)) {
    const isSure = spanLength(groove) > knock && groove.level < loud - 2 * NEARLY_LOUD_DB;
    return isSure && isOutermost && isLong(lull) && step > FROM_AFAR_DB;
  }
  const between = within(cells, widened(gapBetween(lull, groove), 2));
  if (between.some(({ swings }) => Math.max(...swings) > groove.swing + BUMP_DB))
    return isLong(lull) || isOutermost;
  return isLong(lull) && step >= WITHOUT_BUMP_DB && groove.level < loud - NEARLY_LOUD_DB;
}

/** Joins neighbours of one level, which a knock or a footstep has parted. */
function groupsOf(lulls: Lull[], gap: number): Lull[][] {
  const groups: Lull[][] = [];
  for (const lull of lulls) {
    const group = groups.findLast(
      (each) => isNear(each[each.length - 1], lull, gap) && Math.abs(each[0].bed - lull.bed) < STEADY_DB,
    );
    if (group) group.push(lull);
    else groups.push([lull]);
  }
  return groups;
}

export function withNeedleUp(side: Side, lulls: Lull[]): Lull[] {
  const { cells, notes, levels, loud, cellsIn } = side;
  const isPlaying = levels.map((level, i) => notes[i] && level > loud - NEARLY_LOUD_DB);
  const [first, last] = [isPlaying.indexOf(true), isPlaying.lastIndexOf(true)];
  const isInner = ({ start, end }: Span): boolean => start > first && end <= last;
  const grooves = lulls.filter((lull) => isLong(lull) && lull.level < loud - LEAST_CONTRAST_DB);
  const groups = groupsOf(
    lulls.filter((lull) => isLong(lull) || lull.start === 0 || lull.end === cells.length),
    cellsIn(LONGEST_KNOCK_SECONDS),
  );
  const up = groups.filter((group) => {
    const span = hull(group);
    const louder = grooves.filter((groove) => group.some((lull) => isUpBeside(side, lull, groove)));
    const [before, after] = [
      louder.some(({ end }) => end <= span.start),
      louder.some(({ start }) => start >= span.end),
    ];
    // Amid the music, only the turning of the disc lifts the needle, and that has a groove on both sides.
    return isInner(span) ? before && after : span.end <= first ? after : first < 0 ? before || after : before;
  });
  // What the side falls to between its tracks is a groove, however loud a noise the music may begin with.
  const pauses = groups.filter((group) => isInner(hull(group)) && !up.includes(group)).flat();
  const sure = up.flat().filter(({ bed }) => pauses.every((pause) => pause.bed > bed + STEADY_DB));
  const isLike = (lull: Lull): boolean =>
    !isInner(lull) && isLong(lull) && sure.some(({ bed }) => lull.bed < bed + STEADY_DB);
  return lulls.filter((lull) => sure.includes(lull) || isLike(lull));
}
