/** The queue's records: asking for work, and seeing how it stands. `queue.ts` does the work. */
import type { TreatmentChoice } from "../../../shared/contract/api/catalogue.ts";
import type { Page } from "../../../shared/contract/api/fields.ts";
import {
  type Job,
  JOB_STATES,
  type JobKind,
  type JobState,
  type Queued,
  type QueueState,
} from "../../../shared/contract/api/queue.ts";
import { found, now, whereGiven } from "../database/store.ts";
import type { Offer } from "../finish/presets.ts";
import { writeInSlices } from "../in-slices.ts";
import type { Library } from "../library.ts";
import { describeLoss } from "../masters/masters.ts";
import { chooseTreatment, exactly, type ExactTreatment } from "../catalogue/presets.ts";
import { countsOf, existing, getRecording, refreshRecording } from "../catalogue/recordings.ts";

const UNFINISHED = "state IN ('waiting', 'running')";
/** Nobody asks for a scan, so it waits for what a person did ask for. */
const PRIORITIES: Record<JobKind, number> = { scan: -1, verify: 0, restore: 0 };
/** Rough costs of a sample, which weigh the kinds in one progress bar. */
const COSTS: Record<JobKind, number> = { scan: 0.2, verify: 0.05, restore: 1 };

/**
 * Whether a failed or cancelled job has been overtaken: by another job, by a newer version, or by a person who has
 * since chosen or approved one. To run its old order now would displace that.
 */
const SUPERSEDED = `state IN ('failed', 'cancelled') AND (
  EXISTS (SELECT 1 FROM jobs AS other WHERE other.recordingId = jobs.recordingId AND other.kind = jobs.kind
    AND +other.state IN ('waiting', 'running'))
  OR kind = 'restore' AND (
    EXISTS (SELECT 1 FROM restorations WHERE recordingId = jobs.recordingId AND version IS NOT NULL AND detected
      AND (jobId > jobs.id OR createdAt > jobs.finishedAt))
    OR EXISTS (SELECT 1 FROM history WHERE recordingId = jobs.recordingId AND at > jobs.finishedAt
      AND action IN ('restoration.chosen', 'track.approved'))))`;

const SELECT = `
  SELECT jobs.id, kind, recordingId, iif(title = '', fileName, title) AS title, method, state, progress,
    iif(state = 'running' AND progress > 0, secondsSpent * (1 - progress) / progress, NULL) AS secondsLeft,
    error, createdAt, startedAt, finishedAt, (${SUPERSEDED}) AS superseded
  FROM jobs JOIN recordings ON recordings.id = recordingId`;

type StoredJob = Omit<Job, "superseded"> & { superseded: number };

const jobOf = (row: StoredJob): Job => ({ ...row, superseded: row.superseded === 1 });

function nextRound({ store }: Library): number {
  const present = store.value<number>(`SELECT round FROM jobs WHERE ${UNFINISHED} LIMIT 1`);
  return present ?? (store.value<number | null>("SELECT max(round) FROM jobs") ?? 0) + 1;
}

export function jobChanged(library: Library, recordingId: number): void {
  refreshRecording(library, recordingId);
  library.events.changed("jobs");
}

interface JobOrder {
  treatment?: ExactTreatment;
  finish?: Offer;
  /** Of a restoration to adopt. */
  alarmFile?: string;
  priority?: number;
}

/** Call it in a transaction. A job of the same kind that is still waiting, or doing the same, serves instead. */
export function enqueue(
  library: Library,
  kind: JobKind,
  recordingId: number,
  { treatment, finish, alarmFile, priority = PRIORITIES[kind] }: JobOrder = {},
): number {
  const { store } = library;
  const { frames, channels } = getRecording(library, recordingId);
  const order = {
    method: treatment?.method ?? null,
    settings: treatment ? JSON.stringify(treatment.settings) : null,
    templateVersionId: treatment?.templateVersionId ?? null,
    alarmFile: alarmFile ?? null,
    finish: finish ? JSON.stringify(finish) : null,
    priority,
  };
  const same = `method IS @method AND settings IS @settings AND templateVersionId IS @templateVersionId
    AND alarmFile IS @alarmFile AND finish IS @finish`;
  const serving = store.value<number>(
    `SELECT id FROM jobs WHERE recordingId = @recordingId AND kind = @kind
     AND (+state = 'waiting' OR (+state = 'running' AND ${same})) ORDER BY id DESC`,
    { ...order, recordingId, kind },
  );
  if (serving) {
    store.update("jobs", serving, order);
    store.run("UPDATE jobs SET createdBy = ? WHERE id = ? AND state = 'waiting'", library.person, serving);
  }
  // Otherwise "retry all" would later run the old order over this one's result.
  store.run("DELETE FROM jobs WHERE recordingId = ? AND kind = ? AND +state = 'failed'", recordingId, kind);
  const asked = {
    kind,
    recordingId,
    samples: frames * channels,
    createdAt: now(),
    createdBy: library.person,
  };
  const id = serving ?? store.insert("jobs", { ...asked, ...order, round: nextRound(library) });
  jobChanged(library, recordingId);
  return id;
}

export async function queueRestorations(
  library: Library,
  ids: number[],
  choice: TreatmentChoice & { first?: boolean; offer?: Offer },
): Promise<Queued> {
  const highest = library.store.value<number | null>(
    "SELECT max(priority) FROM jobs WHERE state = 'waiting'",
  );
  const priority = choice.first ? Math.max(0, highest ?? 0) + 1 : undefined;
  const queued: Queued = { jobIds: [], refused: [] };
  await writeInSlices(library, existing(library, ids), (id) => {
    const { sourceId, master, path } = getRecording(library, id);
    const treatment = exactly(library, chooseTreatment(library, sourceId, choice));
    if (master === "present")
      queued.jobIds.push(enqueue(library, "restore", id, { treatment, finish: choice.offer, priority }));
    else queued.refused.push({ id, message: describeLoss(path, master) });
  });
  return queued;
}

export async function queueVerifications(library: Library, ids: number[]): Promise<Queued> {
  const jobIds: number[] = [];
  await writeInSlices(library, existing(library, ids), (id) => jobIds.push(enqueue(library, "verify", id)));
  return { jobIds, refused: [] };
}

/** Whichever process is running one of them notices, and stops. */
export function cancelJobs(library: Library, ids?: number[]): Promise<void> {
  const { store } = library;
  // Running jobs come last, so that the queue does not begin others in their place.
  const chosen =
    ids ?? store.values<number>(`SELECT id FROM jobs WHERE ${UNFINISHED} ORDER BY state = 'running', id`);
  const cancel = `UPDATE jobs SET state = 'cancelled', owner = NULL, finishedAt = ?
    WHERE id = ? AND ${UNFINISHED} RETURNING recordingId`;
  return writeInSlices(library, chosen, (id) => {
    for (const recordingId of store.values<number>(cancel, now(), id)) jobChanged(library, recordingId);
  });
}

/** The jobs `ids`, failed or cancelled, and the failed jobs of `recordingIds`. With neither, all that failed. */
export async function retryJobs(
  library: Library,
  { ids, recordingIds }: { ids?: number[]; recordingIds?: number[] } = {},
): Promise<Queued> {
  const { store } = library;
  // Newest first, so that of two orders for one recording, the later is carried out.
  const chosen = store.values<number>(
    `SELECT id FROM jobs WHERE id IN (SELECT value FROM json_each(@ids))
       OR state = 'failed' AND (@all OR recordingId IN (SELECT value FROM json_each(@recordingIds)))
     ORDER BY id DESC`,
    {
      ids: JSON.stringify(ids ?? []),
      recordingIds: JSON.stringify(recordingIds ?? []),
      all: Number(!ids && !recordingIds),
    },
  );
  const round = nextRound(library);
  const afresh = { round, progress: 0, secondsSpent: 0, error: null, startedAt: null, finishedAt: null };
  const queued: Queued = { jobIds: [], refused: [] };
  await writeInSlices(library, chosen, (id) => {
    const job = store.get<StoredJob>(`${SELECT} WHERE jobs.id = ? AND state IN ('failed', 'cancelled')`, id);
    if (!job) return;
    if (job.superseded) {
      const message = `${job.title}: newer work has taken this job's place, so it was not run again. Start a new one if it is still wanted.`;
      queued.refused.push({ id: job.recordingId, message });
      return;
    }
    store.update("jobs", id, { ...afresh, state: "waiting", createdBy: library.person });
    jobChanged(library, job.recordingId);
    queued.jobIds.push(id);
  });
  return { jobIds: queued.jobIds.reverse(), refused: queued.refused.reverse() };
}

export function clearFinishedJobs(library: Library): void {
  library.store.write(() => {
    const failed = library.store.values<number>("SELECT recordingId FROM jobs WHERE state = 'failed'");
    library.store.run(`DELETE FROM jobs WHERE NOT ${UNFINISHED}`);
    for (const recordingId of failed) refreshRecording(library, recordingId);
    library.events.changed("jobs");
  });
}

export const isPaused = ({ store }: Library): boolean => store.setting("paused") === 1;

export function setPaused(library: Library, paused: boolean): void {
  library.store.setSetting("paused", paused ? 1 : 0);
  library.events.changed("jobs");
}

export function getJob({ store }: Library, id: number): Job {
  return jobOf(found(store.get<StoredJob>(`${SELECT} WHERE jobs.id = ?`, id), "job", id));
}

export function listJobs(
  library: Library,
  query: { state?: JobState; offset: number; limit: number },
): Page<Job> {
  const from = `jobs ${whereGiven(query, { state: "state = @state" })}`;
  const order = `state = 'running' DESC, state = 'waiting' DESC, finishedAt DESC, priority DESC, id`;
  return library.store.read(() => {
    const ids = library.store.values<number>(
      `SELECT id FROM ${from} ORDER BY ${order} LIMIT @limit OFFSET @offset`,
      query,
    );
    return { total: library.store.count(from, query), items: ids.map((id) => getJob(library, id)) };
  });
}

/** Time left is the work left, at the pace of the work done in this round. */
function roundProgress({ store }: Library): Pick<QueueState, "progress" | "secondsLeft"> {
  const kinds = store.all<{ kind: JobKind; total: number; done: number; seconds: number }>(
    `SELECT kind, total(samples) AS total, total(samples * progress) AS done, total(secondsSpent) AS seconds
     FROM jobs WHERE round = (SELECT round FROM jobs WHERE ${UNFINISHED} LIMIT 1)
     AND +state IN ('waiting', 'running', 'done') GROUP BY kind`,
  );
  if (kinds.length === 0) return { progress: null, secondsLeft: null };
  const sum = (of: (row: (typeof kinds)[number]) => number): number =>
    kinds.reduce((all, row) => all + of(row), 0);
  const [total, done] = [sum((row) => COSTS[row.kind] * row.total), sum((row) => COSTS[row.kind] * row.done)];
  if (done === 0) return { progress: 0, secondsLeft: null };
  const pace = sum((row) => row.seconds) / done;
  const secondsLeft = sum(
    (row) => (row.total - row.done) * (row.done > 0 ? row.seconds / row.done : pace * COSTS[row.kind]),
  );
  return { progress: done / total, secondsLeft };
}

export function getQueueState(library: Library): QueueState {
  const { store } = library;
  return store.read(() => {
    const counts = countsOf(JOB_STATES);
    for (const state of JOB_STATES) counts[state] = store.count("jobs WHERE state = ?", state);
    const running = store.all<StoredJob>(`${SELECT} WHERE state = 'running' ORDER BY jobs.id`).map(jobOf);
    return { paused: isPaused(library), counts, running, ...roundProgress(library) };
  });
}
