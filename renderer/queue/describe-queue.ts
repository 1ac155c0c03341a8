import type { QueueState } from "../../shared/contract/api/queue.ts";
import { counted, formatRoughly } from "../ui/format.ts";

const unfinishedJobs = ({ counts }: QueueState): number => counts.running + counts.waiting;

export function describeQueue(queue: QueueState): string {
  if (unfinishedJobs(queue) === 0) return queue.paused ? "paused" : "idle";
  const jobs = counted(unfinishedJobs(queue), "job");
  if (queue.paused) return `${jobs}, paused`;
  return queue.secondsLeft === null ? jobs : `${jobs}, about ${formatRoughly(queue.secondsLeft)} left`;
}
