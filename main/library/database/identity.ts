/** What tells one library from another, in its own file and in its backups. It reads every released format. */
import { createHash, randomUUID } from "node:crypto";
import { basename } from "node:path";
import type { Store } from "./store.ts";

/**
 * Format 1 stored no identity. Its history is append-only and timed to the millisecond, so the first entry is
 * the same in a library and in all its backups, and in no other. Undefined only while that history is empty.
 */
export function identityOf(store: Store): string | undefined {
  const stored = store.setting<string>("identity");
  if (stored !== undefined) return stored;
  const first = store.get("SELECT at, person, action, summary, details FROM history ORDER BY id LIMIT 1");
  return first ? createHash("sha256").update(JSON.stringify(first)).digest("hex") : undefined;
}

/** `inherited` serves a library that has none yet. */
export function keepIdentity(store: Store, inherited: string = randomUUID()): void {
  store.setSetting("identity", identityOf(store) ?? inherited);
}

export const nameOf = (store: Store, folder: string): string =>
  store.setting<string>("name") ?? basename(folder);

/** Naming a library, or backing it up, is no work. */
export const holdsWork = (store: Store): boolean =>
  store.value(
    `SELECT EXISTS (SELECT 1 FROM recordings) OR EXISTS (SELECT 1 FROM templateSets)
       OR EXISTS (SELECT 1 FROM history WHERE action NOT LIKE 'library.%')`,
  ) === 1;

export const remembersBackup = (store: Store, path: string): boolean =>
  store.count("history WHERE action = 'library.backedUp' AND instr(summary, ?)", basename(path)) > 0;
