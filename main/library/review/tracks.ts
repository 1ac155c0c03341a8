/** Tracks tile a recording, and each knows whether a review covers its present samples. */
import type { Span } from "../../../shared/contract/alarm.ts";
import {
  MOST_TRACKS,
  type Review,
  type Track,
  type TrackStart,
} from "../../../shared/contract/api/review.ts";
import { overlaps } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { found } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { getRecording, refreshRecording } from "../catalogue/recordings.ts";
import { fingerprintOf } from "../restorations/patches.ts";

export type TrackRow = Omit<Track, "review"> & { reviewId: number | null };

const REVIEWS = `SELECT id, restorationId, start, "end", verdict, reviewer, note, at, fingerprint FROM reviews`;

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

/**
 * A review holds for whichever track has its fingerprint. So an edit reopens a track, and undoing the edit, or
 * going back to a version, brings the review back. Only tracks that `changed` touches are fingerprinted anew.
 */
export function refreshTracks(library: Library, recordingId: number, changed?: Span[]): void {
  const { restorationId, sha256 } = getRecording(library, recordingId);
  const reviews = library.store.all<Review>(`${REVIEWS} WHERE recordingId = ? ORDER BY id DESC`, recordingId);
  for (const track of trackRows(library, recordingId)) {
    if (!restorationId || changed?.some((span) => overlaps(span, track)) === false) continue;
    const fingerprint = fingerprintOf(library, sha256, restorationId, track);
    const holding = reviews.find((review) => review.fingerprint === fingerprint);
    const review = holding ?? reviews.find((each) => overlaps(each, track));
    const status = holding?.verdict ?? (review ? "reopened" : "pending");
    library.store.update("tracks", track.id, { fingerprint, status, reviewId: review?.id ?? null });
  }
  refreshRecording(library, recordingId);
  library.events.changed("tracks");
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

/** `how` ends the history's sentence, as in "from side A.cue". */
export function setTracks(library: Library, recordingId: number, starts: TrackStart[], how: string): Track[] {
  const { store } = library;
  const sorted = starts.toSorted((a, b) => a.start - b.start);
  return store.write(() => {
    const { frames, fileName } = getRecording(library, recordingId);
    checkStarts(sorted, frames);
    const unclaimed = new Set(trackRows(library, recordingId).map(({ id }) => id));
    const rows = sorted.map(({ id, start, title, artist }, i) => {
      const row = {
        number: i + 1,
        start: i === 0 ? 0 : start,
        end: sorted[i + 1]?.start ?? frames,
        title,
        artist,
      };
      if (id && unclaimed.delete(id)) store.update("tracks", id, row);
      else store.insert("tracks", { recordingId, ...row });
      return row;
    });
    for (const id of unclaimed) store.run("DELETE FROM tracks WHERE id = ?", id);
    refreshTracks(library, recordingId);
    logHistory(library, "tracks.set", `Set the tracks of ${fileName} ${how}.`, {
      recordingId,
      details: { tracks: rows },
    });
    return listTracks(library, recordingId);
  });
}
