import type { Library } from "../library.ts";
import { discardUnfinished } from "../restorations/restorations.ts";
import { isHeld } from "./claim.ts";
import { jobChanged } from "./jobs.ts";

export const BACK_IN_LINE = { state: "waiting", owner: null, progress: 0, secondsSpent: 0, startedAt: null };

/** Returns to the queue the jobs of processes that have died, and clears away what they had half made. */
export function recoverJobs(library: Library): void {
  const { store } = library;
  const running = store.all<{ id: number; recordingId: number; owner: string }>(
    "SELECT id, recordingId, owner FROM jobs WHERE state = 'running'",
  );
  for (const { id, owner, recordingId } of running) {
    if (isHeld(library.folder, owner)) continue;
    store.write(() => {
      if (store.count("jobs WHERE id = ? AND owner = ?", id, owner) > 0)
        store.update("jobs", id, BACK_IN_LINE);
      jobChanged(library, recordingId);
    });
  }
  const abandoned = `SELECT id FROM restorations WHERE version IS NULL AND jobId IS NOT NULL
    AND NOT EXISTS (SELECT 1 FROM jobs WHERE jobs.id = jobId AND state = 'running')`;
  for (const id of store.values<number>(abandoned)) discardUnfinished(library, id);
}
