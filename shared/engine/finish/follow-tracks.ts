/** A track's own ends and fades belong to its boundaries, and go with them when tracks are split, joined or replaced. */
import type { TrackTrim } from "../../contract/finish.ts";
import type { TrackSpan } from "./pieces.ts";

/** Those at a boundary that is gone go too, as they would now cut or fade the middle of a track. */
export function trimsFollowing(trims: TrackTrim[], before: TrackSpan[], after: TrackSpan[]): TrackTrim[] {
  /** The place in `after` of the boundary at which a track of `before` began. */
  function placeOf(index: number): number | undefined {
    if (index === 0 || index === before.length) return index === 0 ? 0 : after.length;
    const { id, start } = before[index];
    const moved = after.findIndex((track) => track.id === id);
    const place = moved > 0 ? moved : after.findIndex((track) => track.start === start);
    return place > 0 ? place : undefined;
  }
  const followed: TrackTrim[] = after.map(({ id }) => ({ trackId: id }));
  before.forEach(({ id }, index) => {
    const { start, end, fadeIn, fadeOut } = trims.find(({ trackId }) => trackId === id) ?? {};
    const [first, next] = [placeOf(index), placeOf(index + 1)];
    // A split in what was cut away leaves a track that is cut away whole.
    for (let i = first; i !== undefined && i < (next ?? after.length); i++) {
      const isCutAway = (start ?? 0) >= after[i].end;
      Object.assign(followed[i], { start, fadeIn: isCutAway ? undefined : fadeIn });
      if (!isCutAway) break;
    }
    for (let i = (next ?? 0) - 1; i >= (first ?? 0); i--) {
      const isCutAway = (end ?? Infinity) <= after[i].start;
      Object.assign(followed[i], { end, fadeOut: isCutAway ? undefined : fadeOut });
      if (!isCutAway) break;
    }
  });
  return followed
    .map(({ trackId, start, end, fadeIn, fadeOut }) => ({ trackId, start, end, fadeIn, fadeOut }))
    .filter(({ start, end, fadeIn, fadeOut }) => (start ?? end ?? fadeIn ?? fadeOut) !== undefined)
    .sort((a, b) => a.trackId - b.trackId);
}
