import type { JobState } from "../../shared/contract/api/queue.ts";
import { api } from "../api/client.ts";
import { server } from "../api/events.svelte.ts";
import { defineActions } from "../frame/actions.svelte.ts";
import { reportBatch } from "../library/actions/report-batch.ts";
import { confirm } from "../ui/dialogs/confirm.svelte.ts";
import { counted } from "../ui/format.ts";

export const queueActions = defineActions("Queue", {
  pauseQueue: { label: "Pause or resume the queue", keys: ["$mod+."] },
  retryFailed: { label: "Retry failed jobs" },
  cancelAll: { label: "Cancel all jobs…" },
  clearFinished: { label: "Clear finished jobs" },
});

const anyJobIs =
  (...states: JobState[]) =>
  (): boolean =>
    states.some((state) => server.queue?.counts[state]);

async function cancelAll(): Promise<void> {
  const message = "The running job and all that are waiting will stop. Finished work is kept.";
  if (await confirm({ title: "Cancel all jobs?", message, submit: "Cancel the jobs" }))
    await api.cancelJobs();
}

/** With nothing chosen, every failed job. */
export async function retryJobs(chosen: { ids?: number[]; recordingIds?: number[] } = {}): Promise<void> {
  const { jobIds, refused } = await api.retryJobs(chosen);
  reportBatch(
    jobIds.length > 0 ? `Queued ${counted(jobIds.length, "job")} again` : "No job was retried",
    refused,
  );
}

export const queueHandlers = {
  pauseQueue: async (): Promise<unknown> =>
    (server.queue = await api.setQueuePaused({ paused: !server.queue?.paused })),
  retryFailed: { run: (): Promise<void> => retryJobs(), enabled: anyJobIs("failed") },
  cancelAll: { run: cancelAll, enabled: anyJobIs("running", "waiting") },
  clearFinished: {
    run: (): Promise<null> => api.clearFinishedJobs(),
    enabled: anyJobIs("done", "cancelled", "failed"),
  },
};
