/** Tracks tile a recording, and each knows whether a review covers its present samples. */
import type { Span } from "../../../shared/contract/alarm.ts";
import {
  MOST_TRACKS,
  type Review,
  type Track,
  type TrackStart,
} from "../../../shared/contract/api/review.ts";
import { firstWhere, intersection, overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { renditionOf, withMasterIfThere } from "../audio.ts";
import { getRecording, refreshRecording } from "../catalogue/recordings.ts";
import { found } from "../database/store.ts";
import { logHistory } from "../history.ts";
import { learnEdges, storedFingerprint } from "../layers/fingerprints.ts";
import { insertStep, type StepRow } from "../layers/layers.ts";
import { sweep } from "../layers/sweep.ts";
import { pushStep } from "../layers/undo-history.ts";
import type { Library } from "../library.ts";

export type TrackRow = Omit<Track, "review"> & { reviewId: number | null };

/** A track as a person sets it. */
type PlacedTrack = Pick<Track, "number" | "start" | "end" | "title" | "artist"> & { id?: number };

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

function trackRows({ store }: Library, recordingId: number): TrackRow[] {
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

function checkStarts(sorted: TrackStart[], frames: number): void {
  if (sorted.length > MOST_TRACKS)
    throw new RunoutError("limit", `a recording holds at most ${MOST_TRACKS} tracks.`);
  sorted.forEach(({ start }, i) => {
    if (i === 0) return;
    if (start >= frames) {
      throw new RunoutError(
        "usage",
        `track ${i + 1} starts at frame ${start}, but the recording has ${frames}.`,
      );
    }
    if (start === sorted[i - 1].start) {
      throw new RunoutError("usage", `tracks ${i} and ${i + 1} start at the same place.`);
    }
  });
}

function placedTracks(library: Library, recordingId: number): PlacedTrack[] {
  return trackRows(library, recordingId).map(({ id, number, start, end, title, artist }) => {
    return { id, number, start, end, title, artist };
  });
}

function replaceTracks(library: Library, recordingId: number, tracks: PlacedTrack[]): void {
  const { store } = library;
  const unclaimed = new Set(trackRows(library, recordingId).map(({ id }) => id));
  for (const { id, ...row } of tracks) {
    if (id && unclaimed.delete(id)) store.update("tracks", id, row);
    else store.insert("tracks", { id, recordingId, ...row });
  }
  for (const id of unclaimed) store.run("DELETE FROM tracks WHERE id = ?", id);
  refreshTracks(library, recordingId);
  // A version says what undo would do.
  library.events.changed("restorations");
}

/** Undoes or redoes a change of tracks. Call it in a transaction. */
export function swapTracks(
  library: Library,
  step: StepRow,
  entry: { action: string; summary: string },
): void {
  const { recordingId } = step;
  const tracks: PlacedTrack[] = JSON.parse(step.tracks ?? "");
  library.store.update("steps", step.id, { tracks: JSON.stringify(placedTracks(library, recordingId)) });
  replaceTracks(library, recordingId, tracks);
  const summary = `${entry.summary} in ${getRecording(library, recordingId).fileName}.`;
  logHistory(library, entry.action, summary, { recordingId, details: { tracks } });
}

/** As the Undo menu names the step. */
function labelOf(before: PlacedTrack[], after: PlacedTrack[]): string {
  const kept = after.filter((track) => before.some(({ id }) => id === track.id));
  if (kept.length === before.length && after.length === before.length + 1) return "Add track";
  if (kept.length === after.length && after.length === before.length - 1) return "Remove track";
  if (kept.length < Math.max(before.length, after.length)) return "Replace tracks";
  return after.every(({ start }, i) => start === before[i].start) ? "Rename track" : "Move track";
}

/** One step to undo. `how` ends the history's sentence, as in "from side A.cue". */
export async function setTracks(
  library: Library,
  recordingId: number,
  starts: TrackStart[],
  how: string,
  signal?: AbortSignal,
): Promise<Track[]> {
  const { store } = library;
  const sorted = starts.toSorted((a, b) => a.start - b.start);
  const { frames, fileName } = getRecording(library, recordingId);
  checkStarts(sorted, frames);
  const rows = sorted.map(({ start, title, artist }, i) => {
    return { number: i + 1, start: i === 0 ? 0 : start, end: sorted[i + 1]?.start ?? frames, title, artist };
  });
  function commit(): void {
    signal?.throwIfAborted();
    const before = placedTracks(library, recordingId);
    const unclaimed = new Set(before.map(({ id }) => id));
    const after = rows.map((row, i) => ({
      id: unclaimed.delete(sorted[i].id) ? sorted[i].id : undefined,
      ...row,
    }));
    if (JSON.stringify(after) === JSON.stringify(before)) return;
    replaceTracks(library, recordingId, after);
    const step = {
      recordingId,
      state: "done",
      label: labelOf(before, after),
      tracks: JSON.stringify(before),
    } as const;
    // Alarms do not depend on tracks, so their edits that were undone can still be redone.
    pushStep(store, { recordingId, restorationId: null }, insertStep(store, step));
    logHistory(library, "tracks.set", `Set the tracks of ${fileName} ${how}.`, {
      recordingId,
      details: { tracks: rows },
    });
  }
  return library.inTurn(recordingId, async () => {
    await prepareFingerprints(library, recordingId, rows);
    store.write(commit);
    await sweep(library, recordingId);
    return listTracks(library, recordingId);
  });
}
