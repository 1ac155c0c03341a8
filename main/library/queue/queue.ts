/** Runs a library's jobs, one at a time on all cores. Any number of processes may each run one of these. */
import { setTimeout } from "node:timers/promises";
import { messageOf, namingFile, RunoutError } from "../../../shared/errors.ts";
import { onBehalfOf } from "../callers.ts";
import { now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import { isPaused, jobChanged } from "./jobs.ts";
import type { Library } from "../library.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { Claim } from "./claim.ts";
import { JOB_WORK, type JobControl, type JobRow } from "./job-work.ts";
import { BACK_IN_LINE, recoverJobs } from "./recover-jobs.ts";

/** How often progress is saved, and the database is asked what other processes have done. */
export const TICK_MS = 250;

export class Queue {
  readonly #library: Library;
  readonly #stopping = new AbortController();
  #wake?: AbortController;
  #running?: Promise<void>;

  constructor(library: Library) {
    this.#library = library;
  }

  /** Works on whatever is queued, until stopped. */
  start(): void {
    this.#running = (async () => {
      while (!this.#stopping.signal.aborted) {
        // A full disk or a locked library may pass, and the queue then goes on.
        const worked = await this.runNext().catch((error: unknown) => console.error(messageOf(error)));
        await (worked ? setTimeout(0) : this.#rest());
      }
    })();
  }

  /** A job that is under way goes back into the queue. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#wake?.abort();
    await this.#running;
  }

  /** Until this process changes the queue, or it is time to see whether another has. */
  async #rest(): Promise<void> {
    if (this.#stopping.signal.aborted) return;
    const wake = (this.#wake = new AbortController());
    const stopListening = this.#library.events.listen((event) => {
      if (event.type === "changed" && event.topics.includes("jobs")) wake.abort();
    });
    await setTimeout(TICK_MS, undefined, { signal: wake.signal }).catch(() => undefined);
    stopListening();
  }

  /** Runs the next job in turn or, even if the queue is paused, job `only`. False if there was none to take. */
  async runNext(only?: number): Promise<boolean> {
    const library = this.#library;
    const { store } = library;
    recoverJobs(library);
    const next = (): JobRow | undefined =>
      store.get(
        `SELECT * FROM jobs AS j WHERE ${only ? "id = @only AND +" : ""}state = 'waiting' AND NOT EXISTS
           (SELECT 1 FROM jobs WHERE recordingId = j.recordingId AND kind = j.kind AND +state = 'running')
         ORDER BY priority DESC, id LIMIT 1`,
        { only: only ?? null },
      );
    if ((!only && isPaused(library)) || !next()) return false;
    // A claim lasts for one job, so a job whose end could not be written is recovered like any other.
    const claim = new Claim(library.folder);
    try {
      const job = store.write(() => {
        const taken = next();
        if (!taken) return undefined;
        store.update("jobs", taken.id, { state: "running", owner: claim.id, startedAt: now() });
        jobChanged(library, taken.recordingId);
        return taken;
      });
      if (job) await this.#run(job, claim.id, () => !only && isPaused(library));
      return job !== undefined;
    } finally {
      claim.release();
    }
  }

  async #run(job: JobRow, owner: string, paused: () => boolean): Promise<void> {
    const library = this.#library;
    const { store } = library;
    const lost = new AbortController();
    const signal = AbortSignal.any([lost.signal, this.#stopping.signal]);
    const isOurs = (): boolean => store.count("jobs WHERE id = ? AND owner = ?", job.id, owner) > 0;
    let [progress, secondsSpent, lastTick] = [0, 0, performance.now()];
    const countTime = (): void => {
      if (!paused()) secondsSpent += (performance.now() - lastTick) / 1000;
      lastTick = performance.now();
    };
    const end = (changes: object): void => {
      store.update("jobs", job.id, { owner: null, ...changes });
      jobChanged(library, job.recordingId);
    };

    let savedProgress = 0;
    const ticker = setInterval(() => {
      try {
        countTime();
        if (!isOurs()) return lost.abort();
        if (progress !== savedProgress) store.update("jobs", job.id, { progress, secondsSpent });
        savedProgress = progress;
      } catch (error) {
        lost.abort(error);
      }
    }, TICK_MS);

    const control: JobControl = {
      signal,
      report: (share) => (progress = share),
      async whenUnpaused() {
        while (!signal.aborted && paused()) await setTimeout(TICK_MS);
      },
      finish: (commit) =>
        store.write(() => {
          if (!isOurs()) throw new RunoutError("conflict", "the job was cancelled.");
          commit?.();
          countTime();
          end({ state: "done", progress: 1, secondsSpent, finishedAt: now() });
        }),
    };
    try {
      await onBehalfOf({ person: job.createdBy }, () => JOB_WORK[job.kind](library, job, control));
    } catch (thrown) {
      const cause: unknown = lost.signal.aborted ? lost.signal.reason : thrown;
      store.write(() => {
        if (!isOurs()) return;
        const error = namingFile(getRecording(library, job.recordingId).path, cause).message;
        if (this.#stopping.signal.aborted) return end(BACK_IN_LINE);
        end({ state: "failed", error, finishedAt: now() });
        const circumstances = { recordingId: job.recordingId, person: job.createdBy };
        if (job.kind === "restore") logHistory(library, "restoration.failed", error, circumstances);
      });
    } finally {
      clearInterval(ticker);
    }
  }
}
