/** The requests that carry an id, so that another request can cancel them. */
import { REQUEST_ID_HEADER, requestId } from "../../shared/contract/api/requests.ts";
import { RunoutError } from "../../shared/errors.ts";

/** A cancel and its request are moments apart, so only the latest ids need remembering. */
const MOST_REMEMBERED = 1000;

export class CancelledError extends Error {
  override readonly name = "CancelledError";

  constructor() {
    super("the request was cancelled, and changed nothing.");
  }
}

export class Cancellations {
  readonly #running = new Map<string, { controller: AbortController; wasCancelled: Promise<boolean> }>();
  /** Whether each was cancelled: those that have ended, and those whose cancel came before them. */
  readonly #settled = new Map<string, boolean>();

  /** `work` must look at the signal just before it writes, with no `await` between. */
  async run<T>(id: string | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    if (id === undefined) return work(controller.signal);
    this.#admit(id);
    const answer = work(controller.signal).catch((error: unknown) => {
      // Any other failure is told as it is, as it may have come after a write.
      const wasStopped = controller.signal.aborted && error instanceof Error && error.name === "AbortError";
      throw wasStopped ? new CancelledError() : error;
    });
    const wasCancelled = answer.then(
      () => false,
      (error: unknown) => error instanceof CancelledError,
    );
    this.#running.set(id, { controller, wasCancelled });
    this.#remember(id, await wasCancelled);
    this.#running.delete(id);
    return answer;
  }

  /** Whether the request was, or will be, stopped before it changed anything. */
  async cancel(id: string): Promise<boolean> {
    const running = this.#running.get(id);
    running?.controller.abort();
    return running?.wasCancelled ?? this.#settled.get(id) ?? this.#remember(id, true);
  }

  #admit(id: string): void {
    const fault = requestId.safeParse(id).error?.issues[0];
    if (fault) throw new RunoutError("usage", `${REQUEST_ID_HEADER}: ${fault.message}.`);
    if (this.#settled.get(id)) throw new CancelledError();
    if (this.#running.has(id) || this.#settled.has(id))
      throw new RunoutError(
        "conflict",
        `${REQUEST_ID_HEADER}: ${id} was used before. Give each request its own.`,
      );
  }

  #remember(id: string, wasCancelled: boolean): boolean {
    this.#settled.set(id, wasCancelled);
    const [oldest] = this.#settled.keys();
    if (this.#settled.size > MOST_REMEMBERED) this.#settled.delete(oldest);
    return wasCancelled;
  }
}
