/** The folder that receives exports. Nothing in it is replaced, and a folder appears there whole or not at all. */
import { mkdir, open, readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { collisionKey, TakenNames } from "../../shared/formats/file-names.ts";
import { forgetPartial, newPartialPath } from "../files/partials.ts";
import { errorCode, fileError, onFile } from "../files/system-errors.ts";

/** Makes a folder's entries durable. Windows, and some network disks, cannot be asked to. */
export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, "r").catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

export const exists = (path: string): Promise<boolean> => stat(path).then(Boolean, () => false);

export const isBag = (folder: string): Promise<boolean> => exists(join(folder, "bagit.txt"));

/** Lends `work` a hidden folder inside `parent`, and removes it unless `work` has moved it away. */
export async function withPartialFolder<T>(
  parent: string,
  work: (partial: string) => Promise<T>,
): Promise<T> {
  await onFile(parent, mkdir(parent, { recursive: true }));
  const partial = await newPartialPath(join(parent, "export"));
  try {
    await onFile(parent, mkdir(partial));
    return await work(partial);
  } finally {
    // What cannot be removed now is tried again at exit.
    await rm(partial, { recursive: true, force: true }).then(
      () => forgetPartial(partial),
      () => undefined,
    );
  }
}

interface Listing {
  taken: TakenNames;
  /** Folders that recordings may share, by `collisionKey`. */
  shared: Map<string, string>;
}

export class Destination {
  readonly root: string | undefined;
  readonly #listings = new Map<string, Listing>();

  /** With no root, names are settled as in an empty folder. */
  constructor(root?: string) {
    this.root = root;
  }

  /** Reserves a new innermost folder. The outer ones are shared, in the spelling that they already have. */
  async claim(folders: string[]): Promise<string[]> {
    const path: string[] = [];
    for (const name of folders.slice(0, -1)) {
      const { taken, shared } = await this.#listing(path);
      const known = shared.get(collisionKey(name));
      const isUsable = known && !(this.root && (await isBag(join(this.root, ...path, known))));
      const spelling = isUsable ? known : taken.claim(name);
      shared.set(collisionKey(name), spelling);
      path.push(spelling);
    }
    return [...path, (await this.#listing(path)).taken.claim(folders[folders.length - 1])];
  }

  /** Gives a finished partial folder its name, and returns the names that it got. */
  async publish(partial: string, folders: string[]): Promise<string[]> {
    await syncFolder(partial);
    for (;;) {
      const names = await this.claim(folders);
      const path = join(this.root ?? "", ...names);
      await onFile(dirname(path), mkdir(dirname(path), { recursive: true }));
      try {
        // A rename replaces neither a file nor a folder that holds anything.
        await rename(partial, path);
      } catch (error) {
        if (errorCode(error) !== "ENOENT" && (await exists(path))) continue;
        throw fileError(path, error);
      }
      for (let depth = names.length - 1; depth >= 0; depth--) {
        await syncFolder(join(this.root ?? "", ...names.slice(0, depth)));
      }
      return names;
    }
  }

  async #listing(path: string[]): Promise<Listing> {
    const known = this.#listings.get(path.join("/"));
    if (known) return known;
    const folder = this.root && join(this.root, ...path);
    const entries = folder ? await readdir(folder, { withFileTypes: true }).catch(() => []) : [];
    const listing: Listing = { taken: new TakenNames(entries.map(({ name }) => name)), shared: new Map() };
    for (const { name } of entries.filter((entry) => entry.isDirectory())) {
      listing.shared.set(collisionKey(name), name);
    }
    this.#listings.set(path.join("/"), listing);
    return listing;
  }
}
