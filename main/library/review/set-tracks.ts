/** A person's changes to a recording's tracks, each one step to undo. */
import { MOST_TRACKS, type Track, type TrackStart } from "../../../shared/contract/api/review.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { authorOf } from "../callers.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { refreshSummary } from "../finish/changes.ts";
import { followTracks, swapFollowed } from "../finish/tracks.ts";
import { logHistory } from "../history.ts";
import { insertStep, type StepRow } from "../layers/layers.ts";
import { sweep } from "../layers/sweep.ts";
import { pushStep } from "../layers/undo-history.ts";
import type { Library } from "../library.ts";
import { rateRecording } from "../spots/ratings.ts";
import { listTracks, prepareFingerprints, refreshTracks, trackRows } from "./tracks.ts";

/** A track as a person sets it. */
type PlacedTrack = Pick<Track, "number" | "start" | "end" | "title" | "artist"> & { id?: number };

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
}

function refreshAll(library: Library, recordingId: number): void {
  refreshSummary(library, recordingId);
  refreshTracks(library, recordingId);
  rateRecording(library, recordingId);
  // A version says what undo would do.
  library.events.changed("restorations", "finishes");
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
  swapFollowed(library.store, step);
  refreshAll(library, recordingId);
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
    const former = trackRows(library, recordingId);
    replaceTracks(library, recordingId, after);
    const finishId = followTracks(store, recordingId, former, trackRows(library, recordingId));
    refreshAll(library, recordingId);
    const step = {
      recordingId,
      state: "done",
      label: labelOf(before, after),
      tracks: JSON.stringify(before),
      finishId,
      ...authorOf(library),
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
