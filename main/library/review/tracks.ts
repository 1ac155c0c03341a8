/** Tracks tile a recording, and each knows whether a review covers its present samples. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Review, Track } from "../../../shared/contract/api/review.ts";
import { firstWhere, intersection, overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";
import { renditionOf, withMasterIfThere } from "../audio.ts";
import { getRecording, refreshRecording } from "../catalogue/recordings.ts";
import { found } from "../database/store.ts";
import { learnEdges, storedFingerprint } from "../layers/fingerprints.ts";
import type { Library } from "../library.ts";

export type TrackRow = Omit<Track, "review"> & { reviewId: number | null };

const REVIEW_FIELDS = `id, restorationId, start, "end", verdict, reviewer, note, at, fingerprint`;
const REVIEWS = `SELECT ${REVIEW_FIELDS} FROM reviews`;

/** Oldest first, of every version. */
export function listReviews(
  { store }: Library,
  recordingId: number,
): (Review & { version: number | null })[] {
  const version = "(SELECT version FROM restorations WHERE id = restorationId) AS version";
  return store.all(
    `SELECT ${REVIEW_FIELDS}, ${version} FROM reviews WHERE recordingId = ? ORDER BY id`,
    recordingId,
  );
}

export function withReview<Row extends TrackRow>(
  { store }: Library,
  { reviewId, ...track }: Row,
): Omit<Row, "reviewId"> & Pick<Track, "review"> {
  return { ...track, review: store.get<Review>(`${REVIEWS} WHERE id = ?`, reviewId) ?? null };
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
function wasGivenTo(
  review: Review & { trackId: number | null },
  track: TrackRow,
  present: Set<number>,
): boolean {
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
  const reviews = library.store.all<Review & { trackId: number | null }>(
    "SELECT * FROM reviews WHERE recordingId = ? ORDER BY id DESC",
    recordingId,
  );
  const tracks = trackRows(library, recordingId);
  const present = new Set(tracks.map(({ id }) => id));
  for (const track of tracks) {
    const first = changed?.[firstWhere(changed, ({ end }) => end > track.start)];
    if (!rendition || (changed && !(first && overlaps(first, track)))) continue;
    const fingerprint = storedFingerprint(rendition, track);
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
