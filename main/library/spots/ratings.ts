/** The rating and the number of spots that lists show for each recording and track. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Rated } from "../../../shared/contract/api/spots.ts";
import { RATING_BOUNDS, ratingOf, RATINGS } from "../../../shared/contract/spots.ts";
import { overlaps } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { rankSpots, remainingOf } from "../../../shared/evaluation/spots/rank.ts";
import { SPOTS_REVISION } from "../../../shared/evaluation/spots/tiles.ts";
import { currentRow } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { type Found, storedFindings } from "./stored-tiles.ts";

/** `ratingOf`, in SQL. */
export const RATING = `CASE ${RATINGS.slice(1)
  .toReversed()
  .map((rating) => `WHEN remaining >= ${RATING_BOUNDS[rating]} THEN '${rating}'`)
  .join(" ")} WHEN remaining NOT NULL THEN '${RATINGS[0]}' END`;

export type Figures = Omit<Rated, "rating">;

export const rated = ({ remaining, spots }: Figures): Rated => ({
  remaining,
  rating: remaining === null ? null : ratingOf(remaining),
  spots,
});

/** A part of a span would flatter it, so it has figures only when all of it has been examined. */
export function figuresOf({ findings, lacking }: Found, span: Span, sampleRate: number): Figures {
  if (lacking.some((tile) => overlaps(tile, span))) return { remaining: null, spots: null };
  const own = findings.filter(({ tile }) => overlaps(tile, span));
  return { remaining: remainingOf(own, span), spots: rankSpots(own, span, sampleRate).length };
}

/** Leaves the figures to the examiner, so that an edit does not wait for them. Call it in a transaction. */
export function outdateRatings({ store }: Library, recordingId: number): void {
  store.run("UPDATE recordings SET spotsRevision = NULL WHERE id = ?", recordingId);
}

export function isRated({ store }: Library, recordingId: number): boolean {
  return store.value("SELECT spotsRevision FROM recordings WHERE id = ?", recordingId) === SPOTS_REVISION;
}

/** Damage is told of where the recording is opened or verified. Here it only leaves the figures unknown. */
function foundIn(rendition: StoredRendition): Found {
  try {
    return storedFindings(rendition, rendition.whole);
  } catch (error) {
    if (!(error instanceof RunoutError && error.kind === "malformed")) throw error;
    return { findings: [], lacking: [{ ...rendition.whole, key: "" }] };
  }
}

/**
 * Sets the figures from the tiles that are stored. Call it in a transaction. Where some lack, the former figures are
 * "kept" or "cleared" until the examiner has been, or are "unknown" because it cannot.
 */
export function rateRecording(
  library: Library,
  recordingId: number,
  ifLacking: "kept" | "cleared" | "unknown" = "kept",
): void {
  const { store } = library;
  const row = currentRow(store, recordingId);
  if (!row) return;
  const rendition = new StoredRendition(store, row);
  const found = foundIn(rendition);
  const figures = (span: Span): Figures => figuresOf(found, span, rendition.master.sampleRate);
  const tracks = store.all<Span & { id: number }>(
    `SELECT id, start, "end" FROM tracks WHERE recordingId = ?`,
    recordingId,
  );
  let isChanged = false;
  function set(table: string, id: number, { remaining, spots }: Figures): void {
    if (spots === null && ifLacking === "kept") return;
    const sql = `UPDATE ${table} SET remaining = @remaining, spots = @spots
      WHERE id = @id AND (remaining IS NOT @remaining OR spots IS NOT @spots)`;
    if (store.run(sql, { id, remaining, spots }).changes > 0) isChanged = true;
  }
  for (const track of tracks) set("tracks", track.id, figures(track));
  set("recordings", recordingId, figures(rendition.whole));
  const unfinished = ifLacking === "unknown" ? 0 : null;
  store.update("recordings", recordingId, {
    spotsRevision: found.lacking.length === 0 ? SPOTS_REVISION : unfinished,
  });
  if (isChanged) library.events.changed("recordings", "tracks", "spots");
}
