/** Tells listeners what has changed. */
import type { ApiEvent, Topic } from "../../shared/contract/api/events.ts";

/** A batch of changes becomes one event. */
const GATHER_MS = 40;
const PROGRESS_MS = 150;

export class EventHub {
  readonly #listeners = new Set<(event: ApiEvent) => void>();
  readonly #topics = new Set<Topic>();
  #activities = 0;

  /** Returns the way to stop listening. */
  listen(listener: (event: ApiEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(event: ApiEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** Safe inside a transaction, since the event follows it. */
  changed(...topics: Topic[]): void {
    if (this.#topics.size === 0) setTimeout(() => this.#announce(), GATHER_MS).unref();
    for (const topic of topics) this.#topics.add(topic);
  }

  /** Runs `work` on each item in turn, and tells the progress. Long work may `tell` its own share, from 0 to 1. */
  async forEach<Item>(
    label: string,
    items: Item[],
    work: (item: Item, tell: (share: number) => void) => Promise<void>,
  ): Promise<void> {
    const activity = { id: ++this.#activities, label, done: 0, total: items.length, finished: false };
    let toldAt = -Infinity;
    const tell = (share: number): void => {
      if (performance.now() - toldAt < PROGRESS_MS) return;
      toldAt = performance.now();
      this.emit({ type: "activity", activity: { ...activity, done: activity.done + share } });
    };
    try {
      for (const item of items) {
        tell(0);
        await work(item, tell);
        activity.done++;
      }
    } finally {
      this.emit({ type: "activity", activity: { ...activity, finished: true } });
    }
  }

  #announce(): void {
    const topics = [...this.#topics];
    this.#topics.clear();
    this.emit({ type: "changed", topics });
  }
}
