/** The places that a review stops at. No edit moves or removes one, so that a key never meets another in its place. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { ListedSpot } from "../../../shared/contract/api/spots.ts";
import { joinSpans, meets, overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";

export interface Stop {
  /** It lasts through edits, which a spot's id may not. */
  key: string;
  span: Span;
  /** None for a stretch that has changed since the last review. */
  spot?: ListedSpot;
  /** It is no spot any more. */
  isGone?: boolean;
  /** It appeared during this review, as when a repair that was taken back had covered a click. */
  isNew?: boolean;
}

/** Where it begins to be heard. */
export const momentOf = ({ spot, span }: Stop): number => (spot?.focus ?? span).start;

/** Another repair in the same half second is another fault: a second press must not take it back unheard. */
const isSameFault = (a: ListedSpot, b: ListedSpot): boolean =>
  a.kind === b.kind && overlaps(a.kind === "repair" ? a.focus : a, b.focus);

/** The stops as they stood, brought up to date with the spots as they are. `earlier` is undefined at first. */
export function steadied(earlier: Stop[] | undefined, spots: ListedSpot[]): Stop[] {
  const unplaced = new Map(spots.map((spot) => [spot.id, spot]));
  const place = (spot: ListedSpot | undefined): ListedSpot | undefined =>
    spot && unplaced.delete(spot.id) ? spot : undefined;
  const byId = (earlier ?? []).map(({ spot }) => spot && place(unplaced.get(spot.id)));
  const kept = (earlier ?? []).map((stop, row): Stop => {
    const { spot: was } = stop;
    const spot = byId[row] ?? place([...unplaced.values()].find((each) => was && isSameFault(was, each)));
    return spot ? { ...stop, span: spot, spot, isGone: false } : { ...stop, isGone: true };
  });
  const added = [...unplaced.values()].map((spot, row) => ({
    key: `spot ${kept.length + row}`,
    span: spot,
    spot,
    isNew: earlier !== undefined,
  }));
  return [...kept, ...added];
}

/** The spots that lie in what changed, and then the changes that no spot's second of context would cover. */
export function stopsInChanges(stops: Stop[], changes: Span[], sampleRate: number): Stop[] {
  const touched = stops.filter(({ span, isNew }) => isNew || meets(changes, span));
  const isCovered = (change: Span): boolean =>
    spanLength(change) < sampleRate / 2 &&
    touched.some(({ span, isNew }) => !isNew && overlaps(span, change));
  const stretches = joinSpans(changes, sampleRate / 2)
    .filter((change) => !isCovered(change))
    .map((span) => ({ key: `change ${span.start}`, span }));
  return [...touched.filter(({ isNew }) => !isNew), ...stretches, ...touched.filter(({ isNew }) => isNew)];
}
