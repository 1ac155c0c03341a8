/** Sees queued jobs to their end. */
import { setTimeout } from "node:timers/promises";
import type { Job } from "../../../shared/contract/api/queue.ts";
import type { Restoration } from "../../../shared/contract/api/restorations.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { Queue, TICK_MS } from "../../library/queue/queue.ts";
import { getJob } from "../../library/queue/jobs.ts";
import type { Library } from "../../library/library.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { restorationOfJob } from "../../library/restorations/restorations.ts";
import { print, reportFailure, warn, withProgress } from "../terminal.ts";
import type { LibraryCall } from "./call.ts";

/** Runs the job, or waits for the process that took it first. */
async function seeThrough(library: Library, queue: Queue, id: number): Promise<Job> {
  return withProgress(getJob(library, id).title, async (report) => {
    function showProgress(): void {
      try {
        report(getJob(library, id).progress);
      } catch {
        // The loop below meets the same fault, and reports it.
      }
    }
    const meter = setInterval(showProgress, TICK_MS);
    try {
      while (["waiting", "running"].includes(getJob(library, id).state)) {
        if (!(await queue.runNext(id))) await setTimeout(TICK_MS);
      }
      return getJob(library, id);
    } finally {
      clearInterval(meter);
    }
  });
}

/** Reports on each as it ends, and returns the restorations that were made. */
export async function runRestorations(
  library: Library,
  jobIds: number[],
  call: LibraryCall,
): Promise<Restoration[]> {
  const orders = jobIds.map((jobId) => {
    const { id, path } = getRecording(library, getJob(library, jobId).recordingId);
    return { jobId, recordingId: id, path };
  });
  const queue = new Queue(library);
  const made = [];
  try {
    for (const { jobId, recordingId, path } of orders) {
      // The app may run the job first, and even clear it from its list.
      const job = await seeThrough(library, queue, jobId).catch((error: unknown) => {
        if (!(error instanceof RunoutError) || error.kind !== "missing") throw error;
      });
      const restoration = restorationOfJob(library, recordingId, jobId);
      if (!restoration) {
        reportFailure(job?.error ?? `${path}: its restoration was cancelled.`);
        continue;
      }
      made.push(restoration);
      restoration.warnings.forEach((warning) => warn(path, warning));
      if (!call.json)
        print(`${recordingId}\tversion ${restoration.version}\t${restoration.alarms} alarms\t${path}`);
    }
  } finally {
    await queue.stop();
  }
  return made;
}
