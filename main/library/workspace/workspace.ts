/** A running app: the library that is open, and the changes from one library to another. */
import { once } from "node:events";
import { realpath } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { DESKTOP } from "../../../shared/contract/api/callers.ts";
import type {
  Backup,
  LibraryLocation,
  RestorePreview,
  WorkspaceState,
} from "../../../shared/contract/api/workspace.ts";
import { messageOf, RunoutError } from "../../../shared/errors.ts";
import { VERSION } from "../../../shared/version.ts";
import { currentCaller, onBehalfOf } from "../callers.ts";
import { listBackups } from "../database/backups.ts";
import { isLibrary } from "../database/library-file.ts";
import { previewRestore, refuseUnlessForced } from "../database/preview-restore.ts";
import { restoreBackup } from "../database/restore-backup.ts";
import { EventHub } from "../events.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { attend } from "./attend.ts";
import { configFolder, type Preferences, readPreferences, writePreferences } from "./preferences.ts";
import { openAtStart, openForApp } from "./start-up.ts";

const MOST_RECENT = 10;
/** Long enough for the requests of a screen, which are no reason to refuse to restore a backup. */
const SETTLE_MS = 2000;

export interface WorkspaceOptions {
  /** Created if need be. Left out, the library last used, or else the default one. */
  library?: string;
  config?: string;
}

export class Workspace {
  readonly events: EventHub;
  readonly #config: string;
  #preferences: Preferences;
  #library: Library;
  #leave: () => Promise<void>;
  #notice: string | null = null;
  #damaged: string | null = null;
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
    const { library, notice, damaged } = await openAtStart({ named, last, config }, options);
    const workspace = new Workspace(library, config, preferences);
    [workspace.#notice, workspace.#damaged] = [notice, damaged];
    // A library that is unplugged or damaged today is still the one to try tomorrow.
    const wanted =
      preferences.recent.at(0) ?? (damaged ? { folder: damaged, name: basename(damaged) } : undefined);
    if (!notice) await workspace.#rememberLibrary();
    else if (damaged) await workspace.#rememberLibrary(wanted);
    return workspace;
  }

  /** Answers a request in the library that is open. If another is opened meanwhile, the work still ends in this one. */
  async serve(answer: (library: Library) => unknown, signal: AbortSignal): Promise<unknown> {
    signal.throwIfAborted();
    await Promise.race([this.#changing, once(signal, "abort")]);
    signal.throwIfAborted();
    const library = this.#library;
    const work = answer(library);
    // A change of library must not wait for itself.
    if (work instanceof Promise && !this.#changes.has(work)) library.keepOpenFor(work);
    return work;
  }

  get state(): WorkspaceState {
    const { folder, name, person } = this.#library;
    const recent = this.#preferences.recent.map((each) => ({ ...each, exists: isLibrary(each.folder) }));
    const { remembered } = this.#preferences;
    return {
      version: VERSION,
      person,
      library: { folder, name },
      recent,
      notice: this.#notice,
      damaged: this.#damaged,
      remembered,
    };
  }

  setPerson(person: string): Promise<WorkspaceState> {
    const { browser = DESKTOP } = currentCaller();
    return onBehalfOf({ person, browser }, () =>
      this.#change(async () => {
        if (browser !== DESKTOP) return;
        await this.#save(() => ({ person }));
        this.#library.defaultPerson = person;
      }),
    );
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
      await this.#moveTo(next);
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

  listBackups(): Promise<Backup[]> {
    return listBackups(this.#library.folder, ...(this.#damaged ? [this.#damaged] : []));
  }

  /** While a library stands in for a damaged one, a backup goes to the damaged one, unless it is known to be another's. */
  async previewRestore(path: string): Promise<RestorePreview> {
    const here = await previewRestore(this.#library.folder, resolve(path));
    if (!this.#damaged || here.origin === "same") return here;
    const there = await previewRestore(this.#damaged, resolve(path));
    return there.origin === "other" ? here : there;
  }

  restoreBackup(path: string, force: boolean): Promise<WorkspaceState> {
    return this.#change(async () => {
      const preview = await this.previewRestore(path);
      refuseUnlessForced(preview, force);
      const library = this.#library;
      const restore = (): Promise<unknown> => restoreBackup(preview, { person: library.person, force });
      if (preview.library.folder !== library.folder) {
        await restore();
        return this.#moveTo(await this.#open(preview.library.folder, false));
      }
      await this.#requireIdle();
      await this.#leave();
      await library.close();
      try {
        await restore();
      } finally {
        await this.#enter(await this.#open(library.folder, false));
      }
    });
  }

  async close(): Promise<void> {
    await this.#changing;
    await this.#leave();
    await Promise.all([this.#library, ...this.#finishing].map((library) => library.close()));
  }

  async #requireIdle(): Promise<void> {
    const { folder } = this.#library;
    const open = [this.#library, ...this.#finishing].filter((library) => library.folder === folder);
    await Promise.race([
      Promise.all(open.map((library) => library.idle())),
      setTimeout(SETTLE_MS, null, { ref: false }),
    ]);
    if (!open.some(({ isBusy }) => isBusy)) return;
    throw new RunoutError(
      "conflict",
      `${folder}: work is still under way in this library, such as adding or exporting. Restore the backup when it is done.`,
    );
  }

  async #moveTo(next: Library): Promise<void> {
    await this.#leave();
    await this.#closeWhenIdle(this.#library);
    [this.#notice, this.#damaged] = [null, null];
    await this.#enter(next);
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
    return openForApp(folder, { person: this.#library.defaultPerson, events: this.events, create });
  }

  async #enter(library: Library): Promise<void> {
    // What goes on in the background is not the doing of whoever opened the library.
    [this.#library, this.#leave] = [library, onBehalfOf({}, () => attend(library))];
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
  async #rememberLibrary(
    behind: LibraryLocation | undefined = this.#preferences.recent.find(
      ({ folder }) => folder === this.#damaged,
    ),
  ): Promise<void> {
    const { folder, name } = this.#library;
    const newest = [...(behind ? [behind] : []), { folder, name }];
    await this.#save(({ recent }) => ({
      recent: [
        ...newest,
        ...recent.filter((old) => newest.every((each) => each.folder !== old.folder)),
      ].slice(0, MOST_RECENT),
    })).catch(() => undefined);
  }
}
