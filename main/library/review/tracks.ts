/** Tracks tile a recording, and each knows whether a review covers its present samples and finish. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Review, Track } from "../../../shared/contract/api/review.ts";
import { firstWhere, intersection, overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { renditionOf, withMasterIfThere } from "../audio.ts";
import { getRecording, refreshRecording } from "../catalogue/recordings.ts";
import { found } from "../database/store.ts";
import { fingerprintWith, finishOf, finishWithId } from "../finish/stored.ts";
import { learnEdges, storedFingerprint } from "../layers/fingerprints.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { rated } from "../spots/ratings.ts";
import { UNKNOWN_HEARING } from "./hearings.ts";

export type TrackRow = Omit<Track, "review" | "finishChanged" | "rating"> & { reviewId: number | null };

const REVIEW_FIELDS = `id, restorationId, start, "end", verdict, reviewer, note, at, fingerprint, hearing`;
const REVIEWS = `SELECT ${REVIEW_FIELDS} FROM reviews`;

type ReviewRow = Omit<Review, "hearing"> & { hearing: string | null };
type Judged = Pick<Review, "id" | "start" | "end" | "verdict" | "fingerprint"> & { trackId: number | null };

const reviewOf = <Row extends ReviewRow>({
  hearing,
  ...row
}: Row): Omit<Row, "hearing"> & Pick<Review, "hearing"> => ({
  ...row,
  hearing: hearing === null ? UNKNOWN_HEARING : JSON.parse(hearing),
});

/** Oldest first, of every version. */
export function listReviews(
  { store }: Library,
  recordingId: number,
): (Review & { version: number | null })[] {
  const version = "(SELECT version FROM restorations WHERE id = restorationId) AS version";
  const sql = `SELECT ${REVIEW_FIELDS}, ${version} FROM reviews WHERE recordingId = ? ORDER BY id`;
  return store.all<ReviewRow & { version: number | null }>(sql, recordingId).map(reviewOf);
}

function isFinishChanged(
  library: Library,
  track: Omit<TrackRow, "reviewId">,
  reviewId: number | null,
): boolean {
  const { store } = library;
  const { recordingId, status } = track;
  if (status !== "reopened") return false;
  const heard = store.value<number | null>("SELECT finishId FROM reviews WHERE id = ?", reviewId) ?? null;
  const present =
    store.value<number | null>("SELECT finishId FROM recordings WHERE id = ?", recordingId) ?? null;
  if (heard === present) return false;
  const master = getRecording(library, recordingId);
  const effectOf = (id: number | null): string | null =>
    fingerprintWith(finishWithId(store, recordingId, id), "the same samples", track, master);
  try {
    return effectOf(heard) !== effectOf(present);
  } catch (error) {
    // One recording's damaged finish must not hide the whole review queue.
    if (error instanceof RunoutError && error.kind === "malformed") return true;
    throw error;
  }
}

/** Whether its stretch still has the samples and the finish that were heard, whatever the tracks are now. */
export function isOfPresentSamples(rendition: StoredRendition, review: Review): boolean {
  const { store, restoration, master } = rendition;
  const id = store.value<number | null>("SELECT trackId FROM reviews WHERE id = ?", review.id) ?? 0;
  const finish = finishOf(store, restoration.recordingId);
  return (
    fingerprintWith(finish, storedFingerprint(rendition, review), { ...review, id }, master) ===
    review.fingerprint
  );
}

export function withReview<Row extends TrackRow>(
  library: Library,
  { reviewId, ...track }: Row,
): Omit<Row, "reviewId"> & Pick<Track, "review" | "finishChanged" | "rating"> {
  const row = library.store.get<ReviewRow>(`${REVIEWS} WHERE id = ?`, reviewId);
  const review = row ? reviewOf(row) : null;
  return {
    ...track,
    rating: rated(track).rating,
    review,
    finishChanged: isFinishChanged(library, track, reviewId),
  };
}

export function trackRows({ store }: Library, recordingId: number): TrackRow[] {
  return store.all("SELECT * FROM tracks WHERE recordingId = ? ORDER BY number", recordingId);
}

export function listTracks(library: Library, recordingId: number): Track[] {
  return trackRows(library, getRecording(library, recordingId).id).map((row) => withReview(library, row));
}

export function getTrack(library: Library, id: number): Track {
  return withReview(
    library,
    found(library.store.get<TrackRow>("SELECT * FROM tracks WHERE id = ?", id), "track", id),
  );
}

/** A review that no longer holds is still this track's if it was given to it, or to a track that it was cut from. */
function wasGivenTo(review: Judged, track: TrackRow, present: Set<number>): boolean {
  if (review.trackId === track.id) return overlaps(review, track);
  const share = spanLength(intersection(review, track)) / spanLength(track);
  return share === 1 || (share > 0.5 && !present.has(review.trackId ?? 0));
}

/**
 * A review holds for whichever track has its fingerprint. So an edit reopens a track, and undoing the edit, or
 * going back to a version, brings the review back. Only tracks that `changed`, which is sorted, touches are looked at.
 */
export function refreshTracks(library: Library, recordingId: number, changed?: Span[]): void {
  const rendition = renditionOf(library, recordingId);
  const reviews = library.store.all<Judged>(
    `SELECT id, start, "end", verdict, fingerprint, trackId FROM reviews WHERE recordingId = ? ORDER BY id DESC`,
    recordingId,
  );
  const tracks = trackRows(library, recordingId);
  const finish = finishOf(library.store, recordingId);
  const present = new Set(tracks.map(({ id }) => id));
  for (const track of tracks) {
    const first = changed?.[firstWhere(changed, ({ end }) => end > track.start)];
    if (!rendition || (changed && !(first && overlaps(first, track)))) continue;
    const fingerprint = fingerprintWith(finish, storedFingerprint(rendition, track), track, rendition.master);
    const holding = reviews.find((review) => review.fingerprint === fingerprint);
    const review = holding ?? reviews.find((each) => wasGivenTo(each, track, present));
    const status = holding?.verdict ?? (review ? "reopened" : "pending");
    library.store.update("tracks", track.id, { fingerprint, status, reviewId: review?.id ?? null });
  }
  refreshRecording(library, recordingId);
  library.events.changed("tracks");
}

/** Lets spans be fingerprinted, if the master is there. */
export async function prepareFingerprints(
  library: Library,
  recordingId: number,
  spans: Span[],
): Promise<void> {
  if (!getRecording(library, recordingId).restorationId) return;
  await withMasterIfThere(library, recordingId, async (master) => {
    if (master) await learnEdges(library.store, recordingId, spans, master);
  });
}

/** Lets the current version be compared with each review, whose stretch may no longer be a track. */
export async function prepareReviewed(library: Library, recordingId: number): Promise<void> {
  const rendition = renditionOf(library, recordingId);
  const unknown = listReviews(library, recordingId).filter(
    (review) => rendition && !storedFingerprint(rendition, review),
  );
  if (unknown.length > 0) await prepareFingerprints(library, recordingId, unknown);
}

/** Fingerprints the tracks that were cut while the master was offline, if it is back. */
export async function settleTracks(library: Library, recordingId: number): Promise<void> {
  const unsettled = trackRows(library, recordingId).filter(
    (track) => track.status !== "unrestored" && !track.fingerprint,
  );
  if (unsettled.length === 0) return;
  await prepareFingerprints(library, recordingId, unsettled);
  const rendition = renditionOf(library, recordingId);
  if (rendition && unsettled.some((track) => storedFingerprint(rendition, track)))
    library.store.write(() => refreshTracks(library, recordingId));
}
