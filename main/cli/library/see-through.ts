/** Shows a queued job to its end. */
import { setTimeout } from "node:timers/promises";
import type { Job } from "../../../shared/contract/api/queue.ts";
import { type Queue, TICK_MS } from "../../jobs/queue.ts";
import { getJob } from "../../library/jobs.ts";
import type { Library } from "../../library/library.ts";
import { withProgress } from "../terminal.ts";

/** Runs the job, or waits for the process that took it first. */
export function seeThrough(library: Library, queue: Queue, id: number): Promise<Job> {
  return withProgress(getJob(library, id).title, async (report) => {
    const showProgress = (): void =>
      report(library.store.value<number>("SELECT progress FROM jobs WHERE id = ?", id) ?? 0);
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
