/** Keys outrun the library. What was asked for on the strength of an edit must not happen if that edit fails. */
import { isCancellation } from "../../shared/contract/api/client.ts";
import { RunoutError } from "../../shared/errors.ts";

/** A key that comes this soon after a failure was on its way before the message could be read. */
export const REACTION_MS = 800;

export class Dropped extends RunoutError {
  constructor(what: string) {
    super("usage", `${what} was dropped, because the edit before it failed.`);
  }
}

export class Failures {
  #count = 0;
  #lastAt = -Infinity;

  /**
   * Call at the key press. The function tells whether an edit has failed since, or within `reactionMs` before.
   * Undo and a verdict need that allowance, as each would succeed with a meaning that was not intended.
   */
  watch(reactionMs = 0): () => boolean {
    const count = this.#count;
    const isUnread = performance.now() - this.#lastAt < reactionMs;
    return () => isUnread || count !== this.#count;
  }

  /** Call at the key press, and the result in its turn. */
  guard<T>(work: () => Promise<T>, what = "A later change", reactionMs = 0): () => Promise<T> {
    const hasFailed = this.watch(reactionMs);
    return async () => {
      if (hasFailed()) throw new Dropped(what);
      try {
        const result = await work();
        this.#lastAt = -Infinity;
        return result;
      } catch (error) {
        this.#count++;
        if (!isCancellation(error)) this.#lastAt = performance.now();
        throw error;
      }
    };
  }
}
