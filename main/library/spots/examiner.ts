/** Keeps ratings up to date in the background: after edits, and for sides that were restored before there were spots. */
import { setTimeout } from "node:timers/promises";
import { messageOf, RunoutError } from "../../../shared/errors.ts";
import { SPOTS_REVISION } from "../../../shared/evaluation/spots/tiles.ts";
import type { Library } from "../library.ts";
import { isPaused } from "../queue/jobs.ts";
import { currentFindings } from "./current.ts";
import { isRated, rateRecording } from "./ratings.ts";

/** A run of edits is examined once, after its last. */
const QUIET_MS = 500;

export class Examiner {
  readonly #library: Library;
  readonly #stopping = new AbortController();
  readonly #loops: Promise<void>[] = [];
  #editedAt = 0;

  constructor(library: Library) {
    this.#library = library;
  }

  followEdits(): void {
    const { store, events } = this.#library;
    const stopListening = events.listen(({ type }) => {
      if (type === "edited") this.#editedAt = performance.now();
    });
    this.#stopping.signal.addEventListener("abort", stopListening);
    this.#run(async () => {
      for (;;) {
        await this.#rest();
        const outdated = (): number[] =>
          store.values("SELECT id FROM recordings WHERE spotsRevision IS NULL");
        await this.#passingFaults(async () => {
          for (const id of outdated()) await this.#examine(id, () => this.#until(() => this.#isQuiet));
        });
      }
    });
  }

  /** Those that await review come first. It gives way to the queue, and stops while that is paused. */
  catchUp(): void {
    const library = this.#library;
    const isFree = (): boolean =>
      this.#isQuiet &&
      !isPaused(library) &&
      library.store.count("jobs WHERE state IN ('running', 'waiting')") === 0;
    this.#run(async () => {
      await this.#rest();
      const ids = library.store.values<number>(
        `SELECT id FROM recordings WHERE restorationId NOT NULL AND master = 'present' AND spotsRevision != ?
         ORDER BY status = 'approved', id`,
        SPOTS_REVISION,
      );
      for (const id of ids) {
        await this.#passingFaults(() => this.#examine(id, () => this.#until(isFree)));
        await this.#rest();
      }
    });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all(this.#loops);
  }

  get #isQuiet(): boolean {
    return performance.now() - this.#editedAt >= QUIET_MS;
  }

  async #examine(id: number, giveWay: () => Promise<void>): Promise<void> {
    const library = this.#library;
    const { signal } = this.#stopping;
    await giveWay();
    if (isRated(library, id)) return;
    try {
      await currentFindings(library, id, undefined, { lane: "queue", signal, between: giveWay });
    } catch (error) {
      // It stays unrated, and whoever asks for its spots is told why.
      if (!signal.aborted) library.store.stage(() => rateRecording(library, id, "unknown"));
      throw error;
    }
  }

  /** A recording may be removed, or the library locked, at any moment. */
  async #passingFaults(work: () => Promise<void>): Promise<void> {
    await work().catch((error: unknown) => {
      this.#stopping.signal.throwIfAborted();
      if (!(error instanceof RunoutError)) console.error(messageOf(error));
    });
  }

  #run(loop: () => Promise<void>): void {
    const { signal } = this.#stopping;
    this.#loops.push(
      loop().catch((error: unknown) => void (signal.aborted || console.error(messageOf(error)))),
    );
  }

  async #until(holds: () => boolean): Promise<void> {
    while (!holds()) await this.#rest();
  }

  #rest(): Promise<void> {
    return setTimeout(QUIET_MS, undefined, { signal: this.#stopping.signal });
  }
}
