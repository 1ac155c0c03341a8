/** Reads, edits and removes recordings. */
import type {
  LibrarySummary,
  MasterState,
  Recording,
  RecordingChanges,
  RecordingDetail,
  RecordingStatus,
} from "../../../shared/contract/api/recordings.ts";
import {
  CATALOGUE_FIELDS,
  MASTER_STATES,
  RECORDING_STATUSES,
} from "../../../shared/contract/api/recordings.ts";
import { found } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { indexForSearch } from "../search-index.ts";
import { RATING } from "../spots/ratings.ts";
import { checkExist } from "./named-records.ts";
import { chooseTreatment } from "./presets.ts";

const RESTORE_JOBS = "FROM jobs WHERE recordingId = recordings.id AND kind = 'restore'";

const SELECT = `
  SELECT id, collectionId, sourceId, ${CATALOGUE_FIELDS.join()}, path, fileName, bytes, sha256, master,
    sampleRate, channels, frames, seconds, status, restorationId, alarms, clickRate, damage, tracks,
    approvedTracks, finish, addedAt, verifiedAt, remaining, ${RATING} AS rating, spots,
    (SELECT progress ${RESTORE_JOBS} AND +state = 'running') AS progress,
    (SELECT error ${RESTORE_JOBS} ORDER BY id DESC LIMIT 1) AS error
  FROM recordings`;

export function getRecording({ store }: Library, id: number): Recording {
  return found(store.get(`${SELECT} WHERE id = ?`, id), "recording", id);
}

/** Each once. Throws for the first that is unknown, so that a batch is refused before any of it is done. */
export function existing({ store }: Library, ids: number[]): number[] {
  const unknown = store.value<number>(
    "SELECT value FROM json_each(?) WHERE value NOT IN (SELECT id FROM recordings) LIMIT 1",
    JSON.stringify(ids),
  );
  return unknown === undefined ? [...new Set(ids)] : found<never>(undefined, "recording", unknown);
}

export function getRecordingDetail(library: Library, id: number): RecordingDetail {
  const recording = getRecording(library, id);
  const info = library.store.value<string>("SELECT info FROM recordingDetails WHERE recordingId = ?", id);
  return {
    ...recording,
    info: JSON.parse(found(info, "recording", id)),
    defaultTreatment: chooseTreatment(library, recording.sourceId),
  };
}

export function countsOf<Key extends string>(keys: readonly Key[]): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, 0])) as Record<Key, number>;
}

export function summarise({ store }: Library): LibrarySummary {
  const [byStatus, byMaster] = [countsOf(RECORDING_STATUSES), countsOf(MASTER_STATES)];
  const finished = store.count("recordings WHERE finish IS NOT NULL");
  const summary = { recordings: 0, seconds: 0, byStatus, byMaster, finished };
  const groups = store.all<{ status: RecordingStatus; master: MasterState; count: number; seconds: number }>(
    "SELECT status, master, count(*) AS count, total(seconds) AS seconds FROM recordings GROUP BY status, master",
  );
  for (const { status, master, count, seconds } of groups) {
    summary.recordings += count;
    summary.seconds += seconds;
    byStatus[status] += count;
    byMaster[master] += count;
  }
  return summary;
}

export function updateRecordings(library: Library, ids: number[], changes: RecordingChanges): void {
  library.store.write(() => {
    checkExist(library, { collection: changes.collectionId, source: changes.sourceId });
    for (const id of ids) {
      const recording = getRecording(library, id);
      const fields = (Object.keys(changes) as (keyof RecordingChanges)[]).filter(
        (field) => changes[field] !== undefined && changes[field] !== recording[field],
      );
      if (fields.length === 0) continue;
      library.store.update("recordings", id, changes);
      indexForSearch(library, id);
      const names = fields.map((field) => field.replace(/Id$/, "").replace(/Number$/, " number"));
      logHistory(library, "recording.changed", `Changed the ${names.join(", ")} of ${recording.fileName}.`, {
        recordingId: id,
        details: Object.fromEntries(
          fields.map((field) => [field, { from: recording[field], to: changes[field] }]),
        ),
      });
    }
    library.events.changed("recordings", "collections", "sources");
  });
}

/** A job that is running on one notices that it is gone, and stops. */
export function removeRecordings(library: Library, ids: number[]): void {
  library.store.write(() => {
    for (const id of new Set(ids)) {
      const { fileName, path, sha256 } = getRecording(library, id);
      library.store.run("DELETE FROM recordings WHERE id = ?", id);
      logHistory(library, "recording.removed", `Removed ${fileName} from the library.`, {
        recordingId: id,
        details: { path, sha256 },
      });
    }
    library.events.changed("recordings", "collections", "sources", "jobs", "tracks", "restorations");
  });
}

/** Brings up to date what the table shows of a recording's jobs, restoration and reviews. */
export function refreshRecording(library: Library, id: number): void {
  const tracks = "FROM tracks WHERE recordingId = recordings.id";
  const alarms = "(SELECT alarms FROM restorations WHERE id = recordings.restorationId)";
  library.store.run(
    `UPDATE recordings SET
       alarms = ${alarms},
       clickRate = 60 * ${alarms} / seconds,
       tracks = (SELECT count(*) ${tracks}),
       approvedTracks = (SELECT count(*) ${tracks} AND status = 'approved'),
       status = CASE
         WHEN EXISTS (SELECT 1 ${RESTORE_JOBS} AND +state = 'running') THEN 'restoring'
         WHEN EXISTS (SELECT 1 ${RESTORE_JOBS} AND +state = 'waiting') THEN 'queued'
         WHEN restorationId IS NULL THEN
           iif((SELECT state ${RESTORE_JOBS} ORDER BY id DESC LIMIT 1) = 'failed', 'failed', 'new')
         WHEN EXISTS (SELECT 1 ${tracks} AND status = 'rejected') THEN 'rejected'
         WHEN EXISTS (SELECT 1 ${tracks} AND status != 'approved') THEN 'restored'
         ELSE 'approved' END
     WHERE id = ?`,
    id,
  );
  library.events.changed("recordings");
}
