/** The review queue, and a reviewer's verdicts. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { LONGEST_NOTE, type Page, type Refusal } from "../../../shared/contract/api/fields.ts";
import type { QueuedTrack, Track, Verdict } from "../../../shared/contract/api/review.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { now, whereGiven } from "../database/store.ts";
import { pinNoiseForReview } from "../finish/kept-noise.ts";
import { finishOf } from "../finish/stored.ts";
import { logHistory } from "../history.ts";
import { renditionOf } from "../audio.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import { inSlices, writeInSlices } from "../in-slices.ts";
import type { Library } from "../library.ts";
import { checkMasters } from "../masters/masters.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { clauseOf, type Heard, hearingOf, NOTHING_HEARD } from "./hearings.ts";
import { describeOpenNotes } from "./notes.ts";
import { reviewedState } from "./track-changes.ts";
import { getTrack, listTracks, refreshTracks, settleTracks, type TrackRow, withReview } from "./tracks.ts";

export interface Judgement {
  verdict: Verdict;
  reviewer: string;
  note: string;
}

const STATUSES = {
  open: "t.status IN ('pending', 'reopened')",
  rejected: "t.status = 'rejected'",
  approved: "t.status = 'approved'",
  all: "t.status != 'unrestored'",
};

const ORDERS = {
  position: ["recordingId", "number"],
  worst: ["remaining DESC NULLS LAST", "recordingId", "number"],
};

interface QueueQuery {
  order?: keyof typeof ORDERS;
  status: keyof typeof STATUSES;
  recordingId?: number;
  collectionId?: number;
  offset: number;
  limit: number;
}

/** One recording's damaged alarms must not hide the whole queue. Opening it says what is wrong. */
function countRepairs(rendition: StoredRendition | undefined, track: Span): number {
  try {
    return rendition?.countRepairs(track) ?? 0;
  } catch (error) {
    if (!(error instanceof RunoutError && error.kind === "malformed")) throw error;
    return 0;
  }
}

export async function listReviewQueue(library: Library, query: QueueQuery): Promise<Page<QueuedTrack>> {
  const { store } = library;
  const filters = {
    recordingId: "t.recordingId = @recordingId",
    collectionId: "t.recordingId IN (SELECT id FROM recordings WHERE collectionId = @collectionId)",
  };
  const from = `tracks AS t ${whereGiven(query, filters, STATUSES[query.status])}`;
  const order = ORDERS[query.order ?? "position"];
  const rows = store.all<TrackRow & Omit<QueuedTrack, keyof Track | "alarms"> & { alarms: number | null }>(
    `SELECT page.*, iif(r.title = '', r.fileName, r.title) AS recordingTitle, r.artist AS recordingArtist,
        r.restorationId, r.sampleRate, iif(r.tracks = 1, r.alarms, NULL) AS alarms
     FROM (SELECT * FROM ${from} ORDER BY ${order.join()} LIMIT @limit OFFSET @offset) AS page
     JOIN recordings AS r ON r.id = page.recordingId ORDER BY ${order.map((term) => `page.${term}`).join()}`,
    query,
  );
  const total = store.count(from, query);
  const items: QueuedTrack[] = [];
  let rendition: StoredRendition | undefined;
  await inSlices(rows, (row) => {
    if (row.alarms === null && rendition?.restoration.id !== row.restorationId)
      rendition = renditionOf(library, row.recordingId, row.restorationId);
    items.push(withReview(library, { ...row, alarms: row.alarms ?? countRepairs(rendition, row) }));
  });
  return { total, items };
}

/** The `fingerprint` is the one that the track had when the reviewer listened. */
export function reviewTrack(
  library: Library,
  trackId: number,
  judgement: Judgement,
  listening: { fingerprint?: string; heard?: Heard } = {},
): Track {
  return library.store.write(() => {
    const track = getTrack(library, trackId);
    const { recordingId, start, end, fingerprint, number } = track;
    const { restorationId, fileName, master } = getRecording(library, recordingId);
    const refuse = (cause: string): RunoutError => new RunoutError("conflict", `${fileName}: ${cause}`);
    const rendition = renditionOf(library, recordingId);
    if (!restorationId || !rendition)
      throw refuse("it has not been restored, so there is nothing to review. Restore it first.");
    if (!fingerprint)
      throw refuse(`track ${number} was cut while its master was offline. Relink the master first.`);
    if (listening.fingerprint !== undefined && listening.fingerprint !== fingerprint) {
      throw refuse(`track ${number} has changed since you opened it. Listen to it again.`);
    }
    if (master !== "present" && judgement.verdict === "approved") {
      throw refuse(`its master is ${master}, so it cannot be approved. Relink the master first.`);
    }
    let { note } = judgement;
    const isUnexplained = (): boolean => judgement.verdict === "rejected" && note.trim() === "";
    // Notes can be changed and a review cannot, so it takes a copy of those that it rests on.
    if (isUnexplained()) note = describeOpenNotes(library, recordingId, track).slice(0, LONGEST_NOTE);
    if (isUnexplained())
      throw new RunoutError("usage", `${fileName}: a rejection needs a note that says what is wrong.`);
    const review = { restorationId, start, end, fingerprint, ...judgement, note };
    const hearing = hearingOf(library, rendition, track, listening.heard);
    const finish = finishOf(library.store, recordingId);
    pinNoiseForReview(library, recordingId, finish);
    library.store.insert("reviews", {
      ...{ recordingId, trackId, finishId: finish.id, at: now(), hearing: JSON.stringify(hearing) },
      ...review,
      ...reviewedState(rendition, track),
    });
    refreshTracks(library, recordingId, [track]);
    const summary = `${judgement.verdict === "approved" ? "Approved" : "Rejected"} track ${number} of ${fileName}${clauseOf(hearing)}.`;
    logHistory(library, `track.${judgement.verdict}`, summary, {
      recordingId,
      person: judgement.reviewer,
      details: { ...review, hearing },
    });
    return getTrack(library, trackId);
  });
}

export async function reviewRecordings(
  library: Library,
  ids: number[],
  judgement: Judgement,
): Promise<{ tracks: number; refused: Refusal[] }> {
  const outcome = { tracks: 0, refused: [] as Refusal[] };
  const reviewAll = (id: number): Track[] =>
    listTracks(library, id).map((track) =>
      reviewTrack(library, track.id, judgement, { heard: NOTHING_HEARD }),
    );
  await checkMasters(library, ids);
  for (const id of new Set(ids)) await settleTracks(library, id);
  await writeInSlices(library, new Set(ids), (id) => {
    try {
      outcome.tracks += library.store.write(() => reviewAll(id)).length;
    } catch (error) {
      if (!(error instanceof RunoutError) || error.kind === "io") throw error;
      outcome.refused.push({ id, message: error.message });
    }
  });
  return outcome;
}
