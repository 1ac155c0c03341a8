/** Copies whole databases, and reads each copy back. It blocks, so it is run through `on-copy-thread.ts`. */
import { existsSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { RunoutError } from "../../../shared/errors.ts";
import { holdSnapshot, LOCK_WAIT_MS, useWriteAheadLog, withDatabase } from "./connection.ts";
import { Comparison, isSound } from "./read-back.ts";
import { databaseError, Store } from "./store.ts";

const ALL_PAGES = 2 ** 31 - 1;

export interface CopyOrder {
  from: string;
  to: string;
  /** An empty folder on the disk of `to`, for the copy until it is whole. */
  scratch: string;
  /** Settings to put in the copy alone. */
  label?: Record<string, string>;
  /** Where the copy goes if the original is damaged. Without it, a damaged original is refused. */
  ifDamaged?: string;
}

async function flush(path: string, flags: string): Promise<void> {
  const file = await open(path, flags);
  await file.sync().finally(() => file.close());
}

/** The name is on the disk too when this returns, since an original may be overwritten next. */
async function renameDurably(from: string, to: string): Promise<void> {
  await flush(from, "r+");
  await rename(from, to);
  // Windows and some network disks cannot flush a folder.
  await flush(dirname(to), "r").catch(() => undefined);
}

const misread = (path: string): RunoutError =>
  new RunoutError("io", `${path}: it does not read back as it was written. Check the drive, and try again.`);

/** SQLite starts a copy over at each write by another connection, unless the copy is of a snapshot. */
export async function copyDatabase({ from, to, scratch, label = {}, ifDamaged }: CopyOrder): Promise<string> {
  const partial = join(scratch, "copy");
  const destination = await withDatabase(from, async (original) => {
    holdSnapshot(original);
    const isOriginalSound = isSound(original);
    if (!isOriginalSound && !ifDamaged)
      throw new RunoutError("malformed", `${from}: the library is damaged. Restore it from a backup.`);
    try {
      await original.backup(partial, { progress: () => ALL_PAGES });
      if (!isOriginalSound && ifDamaged) return ifDamaged;
      // Out of WAL mode, the copy opens on a read-only disk and needs no files beside it.
      await withDatabase(partial, (copy) => copy.pragma("journal_mode = DELETE"));
      if (!new Comparison(original, partial).isEqual()) throw misread(to);
      return to;
    } catch (error) {
      const known = databaseError(to, error);
      throw known instanceof RunoutError && known.kind === "malformed" ? misread(to) : known;
    }
  });
  if (destination === to) {
    await withDatabase(partial, (copy) => {
      const store = new Store(copy);
      store.write(() => Object.entries(label).forEach(([name, value]) => store.setSetting(name, value)));
      if (!isSound(copy)) throw misread(to);
    });
  }
  await renameDurably(partial, destination);
  return destination;
}

/** Returns what `first` gave, or nothing if the write lock was not to be had. */
function overwriteIfFree(
  from: string,
  to: string,
  first: () => Promise<string>,
): Promise<string | undefined> {
  return withDatabase(from, async (source) => {
    let running: Promise<unknown> | undefined;
    let outcome: PromiseSettledResult<string> | undefined;
    // Progress is first told once the lock is held, and no page is copied until `first` has succeeded.
    const progress = (): number => {
      running ??= Promise.allSettled([first()]).then(([settled]) => (outcome = settled));
      if (outcome?.status === "rejected") throw outcome.reason;
      return outcome ? ALL_PAGES : 0;
    };
    // With the lock taken, better-sqlite3 resolves as it does when it has finished.
    await source.backup(to, { progress }).catch((error: unknown) => Promise.reject(databaseError(to, error)));
    return outcome?.status === "fulfilled" ? outcome.value : undefined;
  });
}

/**
 * Gives the library `keep.from` the contents of `from` in one transaction, so a process that has it open sees it
 * change at one stroke. It is copied first, under the same lock, so no write falls between. Returns that copy's path.
 */
export async function overwriteDatabase(order: {
  from: string;
  keep: CopyOrder;
  waitMs?: number;
}): Promise<string> {
  const { from, keep, waitMs = LOCK_WAIT_MS } = order;
  const path = keep.from;
  // Only in this mode can it be read while it is locked.
  await withDatabase(path, useWriteAheadLog);
  const deadline = Date.now() + waitMs;
  let kept: string | undefined;
  while (!(kept = await overwriteIfFree(from, path, () => copyDatabase(keep)))) {
    if (Date.now() > deadline) {
      throw new RunoutError(
        "conflict",
        `${path}: another program is keeping the library locked, so nothing was restored. Try again when it is done.`,
      );
    }
    await setTimeout(2);
  }
  await checkRestored({ from, path });
  return kept;
}

/**
 * A process that has the library open may write to it at once, but cannot change its history,
 * which ends in `from` with the entry of this very restoration.
 */
export function checkRestored({ from, path }: { from: string; path: string }): Promise<void> {
  const isShared = existsSync(`${path}-wal`);
  return withDatabase(path, (library) => {
    holdSnapshot(library);
    const comparison = new Comparison(library, from);
    if (!isSound(library) || !(isShared ? comparison.includes("history") : comparison.isEqual()))
      throw misread(path);
  });
}

/** For a library that is absent, or that SQLite cannot open and so cannot lock. Returns where its file went. */
export async function moveIntoPlace({
  from,
  path,
  aside,
}: {
  from: string;
  path: string;
  aside: string;
}): Promise<string | null> {
  if (!(await withDatabase(from, isSound))) throw misread(path);
  const present = ["-wal", "-shm", "-journal", ""].filter((suffix) => existsSync(path + suffix));
  for (const suffix of present) await rename(path + suffix, aside + suffix);
  await renameDurably(from, path);
  return present.includes("") ? aside : null;
}
