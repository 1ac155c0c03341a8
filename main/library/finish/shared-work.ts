/** Lets those who want one result at the same time share its computation. */
import type { Library } from "../library.ts";

/** For what a service remembers between requests. It goes when the library does. */
export function perLibrary<T>(make: () => T): (library: Library) => T {
  const all = new WeakMap<Library, T>();
  return (library) => {
    const kept = all.get(library) ?? make();
    all.set(library, kept);
    return kept;
  };
}

/** Stops waiting when the signal aborts. The work goes on, for the others. */
export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

/** Keeps the latest few results, those still under way too. A failure is forgotten. */
export class Results<T> {
  readonly #entries = new Map<string, { result: Promise<T>; value?: T }>();
  readonly #most: number;

  constructor(most: number) {
    this.#most = most;
  }

  of(key: string, compute: () => Promise<T>): Promise<T> {
    const known = this.#entries.get(key);
    const entry = known ?? { result: compute() };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    if (!known)
      entry.result.then(
        (value) => (entry.value = value),
        () => this.#entries.get(key) === entry && this.forget(key),
      );
    const [oldest] = this.#entries.keys();
    if (this.#entries.size > this.#most) this.forget(oldest);
    return entry.result;
  }

  /** Undefined while it is under way. */
  settled(key: string): T | undefined {
    return this.#entries.get(key)?.value;
  }

  forget(key: string): void {
    this.#entries.delete(key);
  }
}
