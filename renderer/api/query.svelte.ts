/** An answer of the API that keeps itself up to date. */
import { isCancellation } from "../../shared/contract/api/client.ts";
import type { Topic } from "../../shared/contract/api/events.ts";
import { messageOf } from "../../shared/errors.ts";
import { server } from "./events.svelte.ts";

/**
 * Make one while a component initialises: `new Query(["tracks"], () => api.listTracks({ id }))`. It loads
 * again when a topic changes, or any state that `load` reads before it awaits. The old value stays meanwhile.
 * A long `load` passes `cancel` to the API, so that its work, or the wait for it, stops when the answer is no longer wanted.
 */
export class Query<Value> {
  value = $state.raw<Value>();
  /** Why the last load failed, or empty. */
  error = $state("");
  #reloads = $state(0);
  #asked = 0;
  #answered = 0;

  constructor(topics: Topic[], load: (cancel: AbortSignal) => Promise<Value> | undefined) {
    $effect(() => {
      void [this.#reloads, server.resets, topics.map((topic) => server.changes[topic])];
      const unwanted = new AbortController();
      void this.#follow(++this.#asked, load(unwanted.signal), unwanted.signal);
      return () => unwanted.abort();
    });
  }

  reload(): void {
    this.#reloads++;
  }

  /** An answer is dropped only for a later answer, so that a stream of changes cannot starve the screen. */
  async #follow(turn: number, loading: Promise<Value> | undefined, unwanted: AbortSignal): Promise<void> {
    const [outcome] = await Promise.allSettled([loading]);
    const wasStopped =
      outcome.status === "rejected" && (isCancellation(outcome.reason) || outcome.reason === unwanted.reason);
    if (turn < this.#answered || wasStopped) return;
    this.#answered = turn;
    if (outcome.status === "fulfilled") this.value = outcome.value;
    this.error = outcome.status === "rejected" ? messageOf(outcome.reason) : "";
  }
}
