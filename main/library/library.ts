/** An open library: what every service is given. */
import { mkdir, realpath } from "node:fs/promises";
import { join } from "node:path";
import { RunoutError } from "../../shared/errors.ts";
import { onFile } from "../files/system-errors.ts";
import { WorkerPool } from "../workers/worker-pool.ts";
import { currentCaller } from "./callers.ts";
import { nameOf } from "./database/identity.ts";
import { databasePathOf, isLibrary } from "./database/library-file.ts";
import { openDatabase } from "./database/open-database.ts";
import { Store } from "./database/store.ts";
import { EventHub } from "./events.ts";
import { OpenMasters } from "./masters/open-masters.ts";

export interface LibraryOptions {
  /** Who the history says is acting, unless a caller says otherwise. */
  person: string;
  /** Make the library if the folder has none. */
  create?: boolean;
  events?: EventHub;
  /** For the queue; one a core unless given. */
  threads?: number;
}

/** Each has threads of its own, so that an edit never waits behind a request, nor either behind the queue. */
type Lane = "edits" | "requests" | "queue";

export class Library {
  readonly folder: string;
  /** For what can be computed again, such as waveform overviews. It may not exist yet, and is not backed up. */
  readonly cacheFolder: string;
  readonly store: Store;
  readonly events: EventHub;
  readonly masters = new OpenMasters();
  defaultPerson: string;
  readonly #threads: Record<Lane, number | undefined>;
  readonly #pools = new Map<Lane, WorkerPool>();
  readonly #turns = new Map<number, Promise<unknown>>();
  readonly #underWay = new Set<Promise<unknown>>();

  private constructor(folder: string, store: Store, options: LibraryOptions) {
    this.folder = folder;
    this.cacheFolder = join(folder, "cache");
    this.store = store;
    this.events = options.events ?? new EventHub();
    this.defaultPerson = options.person;
    this.#threads = { edits: 1, requests: undefined, queue: options.threads };
  }

  static async open(folder: string, options: LibraryOptions): Promise<Library> {
    if (!isLibrary(folder)) {
      if (!options.create) {
        throw new RunoutError(
          "missing",
          `${folder}: there is no library here. Check the folder, or create one.`,
        );
      }
      await onFile(folder, mkdir(folder, { recursive: true }));
    }
    const real = await onFile(folder, realpath(folder));
    return new Library(real, new Store(await openDatabase(databasePathOf(real))), options);
  }

  get name(): string {
    return nameOf(this.store, this.folder);
  }

  /** Whoever asked for the work in hand. */
  get person(): string {
    return currentCaller().person ?? this.defaultPerson;
  }

  get isOpen(): boolean {
    return this.store.database.open;
  }

  /** Its threads start when it is first asked for. */
  workers(lane: Lane): WorkerPool {
    if (!this.isOpen) throw new RunoutError("conflict", `${this.folder}: the library has been closed.`);
    const options = { ready: 1, background: lane === "queue" };
    const pool = this.#pools.get(lane) ?? new WorkerPool(this.#threads[lane], options);
    this.#pools.set(lane, pool);
    return pool;
  }

  /** Runs this process's changes to one recording's restoration one after another, in the order asked. */
  async inTurn<T>(recordingId: number, work: () => Promise<T> | T): Promise<T> {
    const turn = (this.#turns.get(recordingId) ?? Promise.resolve()).then(work, work);
    this.#turns.set(recordingId, turn);
    try {
      return await turn;
    } finally {
      if (this.#turns.get(recordingId) === turn) this.#turns.delete(recordingId);
    }
  }

  /** Marks work that `idle` waits for. */
  keepOpenFor(work: Promise<unknown>): void {
    const ended: Promise<unknown> = work.catch(() => undefined).then(() => this.#underWay.delete(ended));
    this.#underWay.add(ended);
  }

  get isBusy(): boolean {
    return this.#underWay.size > 0;
  }

  async idle(): Promise<void> {
    while (this.isBusy) await Promise.all(this.#underWay);
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.#turns.values());
    this.store.database.close();
    await Promise.all([this.masters.close(), ...[...this.#pools.values()].map((pool) => pool.close())]);
    this.#pools.clear();
  }
}
