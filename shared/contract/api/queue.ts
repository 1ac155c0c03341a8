/** The persistent queue of long work. */
import * as z from "zod";
import { treatmentChoice } from "./catalogue.ts";
import { finishSettings, ids, type Page, paging, type Refusal } from "./fields.ts";
import { route } from "./route.ts";

export const JOB_STATES = ["running", "waiting", "failed", "cancelled", "done"] as const;
export type JobState = (typeof JOB_STATES)[number];
export type JobKind = "restore" | "verify" | "scan";

export interface Job {
  id: number;
  kind: JobKind;
  recordingId: number;
  /** The recording's title. */
  title: string;
  /** Of a restoration. */
  method: string | null;
  state: JobState;
  /** From 0 to 1. */
  progress: number;
  secondsLeft: number | null;
  error: string | null;
  createdAt: string;
  startedAt: string | null;
  finishedAt: string | null;
  /** It failed or was cancelled, and newer work has taken its place, so it cannot be retried. */
  superseded: boolean;
}

export interface QueueState {
  /** A pause also holds the running job where it is. */
  paused: boolean;
  counts: Record<JobState, number>;
  running: Job[];
  /** Of all the work since the queue was last empty, from 0 to 1; null when it is empty. */
  progress: number | null;
  secondsLeft: number | null;
}

export interface Queued {
  jobIds: number[];
  refused: Refusal[];
}

export const queueRoutes = {
  getQueue: route("GET", "/queue").json<QueueState>(),
  setQueuePaused: route("PUT", "/queue/paused", { paused: z.boolean() }).json<QueueState>(),
  /** Running jobs, then waiting ones in their turn, then finished ones, newest first. */
  listJobs: route("GET", "/jobs", { state: z.enum(JOB_STATES).optional(), ...paging }).json<Page<Job>>(),
  /** Each makes a new version that keeps a person's edits. `first` puts them at the head of the queue. */
  restoreRecordings: route("POST", "/jobs/restore", {
    ids,
    ...treatmentChoice,
    /** Laid over the preset's. A recording takes it with its new version, unless a person gave it a finish. */
    finish: finishSettings.optional(),
    first: z.boolean().default(false),
  }).json<Queued>(),
  /** Rechecks the checksums of these recordings' masters, or of all. */
  verifyRecordings: route("POST", "/jobs/verify", { ids: ids.optional() }).json<Queued>(),
  /** With no ids, every unfinished job. */
  cancelJobs: route("POST", "/jobs/cancel", { ids: ids.optional() }).json(),
  /** These jobs, and the failed ones of these recordings; with neither, every failed job. Refuses the superseded. */
  retryJobs: route("POST", "/jobs/retry", {
    ids: ids.optional(),
    recordingIds: ids.optional(),
  }).json<Queued>(),
  clearFinishedJobs: route("POST", "/jobs/clear").json(),
};
