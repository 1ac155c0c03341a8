/** Long work on the API's thread is done a slice at a time, and other requests are answered in between. */
import { setImmediate } from "node:timers/promises";
import type { Library } from "./library.ts";

const SLICE_MS = 20;

/** For a loop that is asynchronous already, but whose awaits may never leave the thread free. */
export class Breather {
  #due = performance.now() + SLICE_MS;

  readonly breathe = async (): Promise<void> => {
    if (performance.now() < this.#due) return;
    await setImmediate();
    this.#due = performance.now() + SLICE_MS;
  };
}

export async function inSlices<Item>(
  items: Iterable<Item>,
  work: (item: Item) => void,
  around: (slice: () => void) => void = (slice) => slice(),
): Promise<void> {
  const all = [...items];
  for (let next = 0; next < all.length;) {
    if (next > 0) await setImmediate();
    const until = performance.now() + SLICE_MS;
    around(() => {
      do work(all[next++]);
      while (next < all.length && performance.now() < until);
    });
  }
}

/** Each slice is a transaction, so a crash leaves every item done or untouched. */
export function writeInSlices<Item>(
  { store }: Library,
  items: Iterable<Item>,
  work: (item: Item) => void,
): Promise<void> {
  return inSlices(items, work, (slice) => store.write(slice));
}
