/** A running app: the library that is open, its queue at work, and a watch on what other processes do to it. */
import { realpath } from "node:fs/promises";
import { resolve } from "node:path";
import { TOPICS } from "../../../shared/contract/api/events.ts";
import type { WorkspaceState } from "../../../shared/contract/api/workspace.ts";
import { messageOf, RunoutError } from "../../../shared/errors.ts";
import { VERSION } from "../../../shared/version.ts";
import { Queue, TICK_MS } from "../queue/queue.ts";
import { isLibrary } from "../database/open-database.ts";
import { restoreBackup } from "../database/restore-backup.ts";
import { EventHub } from "../events.ts";
import { logHistory } from "../history.ts";
import { getQueueState } from "../queue/jobs.ts";
import { Library } from "../library.ts";
import { checkMasters } from "../masters/masters.ts";
import {
  configFolder,
  defaultLibraryFolder,
  type Preferences,
  readPreferences,
  writePreferences,
} from "./preferences.ts";
import { searchRecordings } from "../catalogue/search.ts";

const MOST_RECENT = 10;

export interface WorkspaceOptions {
  /** Created if need be. Left out, the library last used, or else the default one. */
  library?: string;
  config?: string;
}

/** Starts the queue and the watch, and returns the way to stop them. */
function attend(library: Library): () => Promise<void> {
  const queue = new Queue(library);
  queue.start();
  void checkMasters(library, searchRecordings(library));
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
    await queue.stop();
  };
}

export class Workspace {
  readonly events: EventHub;
  readonly #config: string;
  #preferences: Preferences;
  #library: Library;
  #leave: () => Promise<void>;
  #notice: string | null = null;
  #changing: Promise<unknown> = Promise.resolve();
  readonly #changes = new WeakSet<Promise<unknown>>();
  /** Libraries that were left with requests still at work in them. */
  readonly #finishing = new Set<Library>();

  private constructor(library: Library, config: string, preferences: Preferences) {
    this.events = library.events;
    this.#config = config;
    this.#preferences = preferences;
    this.#library = library;
    this.#leave = attend(library);
  }

  static async open({ library: named, config = configFolder() }: WorkspaceOptions = {}): Promise<Workspace> {
    const preferences = await readPreferences(config);
    const options = { person: preferences.person, events: new EventHub() };
    const last = preferences.recent.at(0)?.folder;
    let notice: string | null = null;
    let library: Library | undefined;
    try {
      if (!named && last && !isLibrary(last)) notice = `${last}: the library last used is no longer there.`;
      else if (!named && last) library = await Library.open(last, options);
    } catch (error) {
      notice = messageOf(error);
    }
    library ??= await Library.open(resolve(named ?? defaultLibraryFolder(config)), {
      ...options,
      create: true,
    });
    const workspace = new Workspace(library, config, preferences);
    workspace.#notice = notice;
    // A library on a drive that is unplugged today is still the one to try tomorrow.
    if (!notice) await workspace.#rememberLibrary();
    return workspace;
  }

  /** Waits out a switch of library. */
  async library(): Promise<Library> {
    await this.#changing;
    return this.#library;
  }

  /** Answers a request in the library that is open. If another is opened meanwhile, the work still ends in this one. */
  async serve(answer: (library: Library) => unknown): Promise<unknown> {
    const library = await this.library();
    const work = answer(library);
    // A change of library must not wait for itself.
    if (work instanceof Promise && !this.#changes.has(work)) library.keepOpenFor(work);
    return work;
  }

  get state(): WorkspaceState {
    const { folder, name, person } = this.#library;
    const recent = this.#preferences.recent.map((each) => ({ ...each, exists: isLibrary(each.folder) }));
    const { remembered } = this.#preferences;
    return { version: VERSION, person, library: { folder, name }, recent, notice: this.#notice, remembered };
  }

  setPerson(person: string): Promise<WorkspaceState> {
    return this.#change(async () => {
      await this.#save(() => ({ person }));
      this.#library.person = person;
    });
  }

  /** In a home folder that is read-only, it lasts only until the app ends. */
  remember(name: string, value: string): Promise<WorkspaceState> {
    return this.#change(() =>
      this.#save(({ remembered }) => ({ remembered: { ...remembered, [name]: value } })).catch(
        () => undefined,
      ),
    );
  }

  /** If the other library cannot be opened, this one stays. */
  switchTo(folder: string, create?: { name?: string }): Promise<WorkspaceState> {
    return this.#change(async () => {
      if (create && isLibrary(folder)) {
        throw new RunoutError(
          "conflict",
          `${folder}: there is already a library here. Open it, or choose another folder.`,
        );
      }
      if ((await realpath(folder).catch(() => folder)) === this.#library.folder) return;
      const next = await this.#open(folder, create !== undefined);
      if (create?.name) next.store.setSetting("name", create.name);
      await this.#leave();
      await this.#closeWhenIdle(this.#library);
      await this.#enter(next);
    });
  }

  rename(name: string): Promise<WorkspaceState> {
    return this.#change(async () => {
      const library = this.#library;
      library.store.write(() => {
        library.store.setSetting("name", name);
        logHistory(library, "library.renamed", `Named the library "${name}".`);
      });
      await this.#rememberLibrary();
    });
  }

  forget(folder: string): Promise<WorkspaceState> {
    return this.#change(() =>
      this.#save(({ recent }) => ({ recent: recent.filter((each) => each.folder !== folder) })),
    );
  }

  restoreBackup(path: string): Promise<WorkspaceState> {
    return this.#change(async () => {
      const { folder } = this.#library;
      await this.#leave();
      await this.#library.close();
      try {
        await restoreBackup(folder, path);
      } finally {
        await this.#enter(await this.#open(folder, false));
      }
      logHistory(this.#library, "library.restored", `Restored the library from ${path}.`);
    });
  }

  async close(): Promise<void> {
    await this.#changing;
    await this.#leave();
    await Promise.all([this.#library, ...this.#finishing].map((library) => library.close()));
  }

  async #closeWhenIdle(library: Library): Promise<void> {
    if (!library.isBusy) return library.close();
    this.#finishing.add(library);
    library
      .idle()
      .then(() => library.close())
      .catch((error: unknown) => console.error(messageOf(error)))
      .finally(() => this.#finishing.delete(library));
  }

  #open(folder: string, create: boolean): Promise<Library> {
    return Library.open(resolve(folder), { person: this.#library.person, events: this.events, create });
  }

  async #enter(library: Library): Promise<void> {
    [this.#library, this.#leave, this.#notice] = [library, attend(library), null];
    await this.#rememberLibrary();
    this.events.emit({ type: "reset" });
  }

  #change(work: () => Promise<void>): Promise<WorkspaceState> {
    const changed = this.#changing.then(work).then(() => this.state);
    this.#changing = changed.catch(() => undefined);
    this.#changes.add(changed);
    return changed;
  }

  /** Reads first, to keep what another process has saved. */
  async #save(change: (preferences: Preferences) => Partial<Preferences>): Promise<void> {
    const stored = await readPreferences(this.#config);
    this.#preferences = { ...stored, ...change(stored) };
    await writePreferences(this.#config, this.#preferences);
  }

  /** A home folder that is read-only costs the recent list, and nothing more. */
  async #rememberLibrary(): Promise<void> {
    const { folder, name } = this.#library;
    await this.#save(({ recent }) => ({
      recent: [{ folder, name }, ...recent.filter((each) => each.folder !== folder)].slice(0, MOST_RECENT),
    })).catch(() => undefined);
  }
}
