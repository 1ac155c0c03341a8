/** Deletes automatic backups by the rule that docs/backups.md states. */
import { rm } from "node:fs/promises";
import { listBackups } from "./backups.ts";
import { withDatabase } from "./connection.ts";
import { identityOf } from "./identity.ts";
import { Store } from "./store.ts";

const NEWEST_KEPT = 3;
const KEPT_FOR_MS = 30 * 24 * 3600 * 1000;

function examine(store: Store): { kind: string; isAsRestored: boolean } {
  return {
    kind: `${identityOf(store)} ${store.value<number>("PRAGMA user_version")}`,
    isAsRestored: store.value("SELECT action FROM history ORDER BY id DESC LIMIT 1") === "library.restored",
  };
}

/** A file that cannot be read or deleted is left, and counts for nothing. */
export async function pruneBackups(libraryFolder: string, spared?: string): Promise<void> {
  const newer = new Map<string, number>();
  for (const { path, reason, createdAt } of await listBackups(libraryFolder)) {
    if (reason === "requested") continue;
    const reading = withDatabase(path, (backup) => examine(new Store(backup)), { readonly: true });
    const { kind, isAsRestored } = (await reading.catch(() => undefined)) ?? {};
    if (kind === undefined) continue;
    const rank = newer.get(kind) ?? 0;
    newer.set(kind, rank + 1);
    if (rank < NEWEST_KEPT || path === spared) continue;
    // Someone who tries one backup after another must not lose the state that they started from.
    if (isAsRestored || Date.now() - Date.parse(createdAt) > KEPT_FOR_MS)
      await rm(path).catch(() => undefined);
  }
}
