/** Keeps an open library's queue and examiner at work, and watches what other processes do to it. */
import { TOPICS } from "../../../shared/contract/api/events.ts";
import { messageOf } from "../../../shared/errors.ts";
import { searchRecordings } from "../catalogue/search.ts";
import type { Library } from "../library.ts";
import { checkMasters } from "../masters/masters.ts";
import { watchLostMasters } from "../masters/relink.ts";
import { getQueueState } from "../queue/jobs.ts";
import { Queue, TICK_MS } from "../queue/queue.ts";
import { Examiner } from "../spots/examiner.ts";

/** Returns the way to stop. */
export function attend(library: Library): () => Promise<void> {
  const queue = new Queue(library);
  queue.start();
  const examiner = new Examiner(library);
  examiner.followEdits();
  checkMasters(library, searchRecordings(library))
    .then(() => examiner.catchUp())
    .then(() => watchLostMasters(library))
    .catch((error: unknown) => {
      if (library.isOpen) console.error(messageOf(error));
    });
  // The first number moves when another connection commits, the second when this one does.
  const versions = (): number[] =>
    ["PRAGMA data_version", "SELECT total_changes()"].map((sql) => library.store.value<number>(sql) ?? 0);
  let [seen, toldQueue] = [versions(), ""];
  const watch = setInterval(() => {
    try {
      const [before, [others, own]] = [seen, (seen = versions())];
      if (others !== before[0]) library.events.changed(...TOPICS);
      if (others === before[0] && own === before[1]) return;
      const state = getQueueState(library);
      if (JSON.stringify(state) !== toldQueue) library.events.emit({ type: "queue", queue: state });
      toldQueue = JSON.stringify(state);
    } catch (error) {
      console.error(messageOf(error));
    }
  }, TICK_MS);
  return async () => {
    clearInterval(watch);
    await Promise.all([queue.stop(), examiner.stop()]);
  };
}
