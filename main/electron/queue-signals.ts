/** What the shell shows of the queue: a bar in the dock or taskbar, and a warning on quitting. */
import type { MessageBoxOptions, ProgressBarOptions } from "electron";
import type { QueueState } from "../../shared/contract/api/queue.ts";

/** A negative share removes the bar. */
export function progressBarOf({ progress, paused }: QueueState): [number, ProgressBarOptions] {
  if (progress === null) return [-1, { mode: "none" }];
  return [Math.min(1, progress), { mode: paused ? "paused" : "normal" }];
}

export function isWorking({ counts, paused }: QueueState): boolean {
  return !paused && counts.running + counts.waiting > 0;
}

export const QUIT_ANYWAY = 1;

/** `activities` are the labels of work outside the queue, such as "Exporting". */
export function quitWarningOf(queue: QueueState, activities: string[] = []): MessageBoxOptions | undefined {
  const jobs = queue.counts.running + queue.counts.waiting;
  if (!isWorking(queue) && queue.counts.running === 0 && activities.length === 0) return undefined;
  return {
    type: "warning",
    ...(activities.length > 0
      ? {
          message: `${activities[0]} is not finished.`,
          detail: "It stops if you quit, and does not go on by itself.",
        }
      : {
          message: jobs === 1 ? "A job is not finished." : `${jobs} jobs are not finished.`,
          detail:
            "Finished work is saved. The queue goes on when you next open this library, and the running job starts again.",
        }),
    buttons: ["Keep working", "Quit"],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  };
}
