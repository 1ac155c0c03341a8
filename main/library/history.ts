/** Who did what. Triggers in the database keep it append-only. */
import type { Page } from "../../shared/contract/api/fields.ts";
import type { HistoryEntry } from "../../shared/contract/api/review.ts";
import { now, whereGiven } from "./database/store.ts";
import type { Library } from "./library.ts";

interface Circumstances {
  recordingId?: number;
  /** The library's person, unless given. */
  person?: string;
  details?: object;
}

/** Call it in the transaction that does the deed. */
export function logHistory(
  library: Library,
  action: string,
  summary: string,
  { recordingId, person = library.person, details = {} }: Circumstances = {},
): void {
  const entry = { at: now(), person, action, recordingId, summary, details: JSON.stringify(details) };
  library.store.insert("history", entry);
  library.events.changed("history");
}

export function listHistory(
  { store }: Library,
  query: { recordingId?: number; offset: number; limit: number },
): Page<HistoryEntry> {
  const from = `history ${whereGiven(query, { recordingId: "recordingId = @recordingId" })}`;
  const rows = store.all<Omit<HistoryEntry, "details"> & { details: string }>(
    `SELECT * FROM ${from} ORDER BY id DESC LIMIT @limit OFFSET @offset`,
    query,
  );
  const items = rows.map((row) => ({ ...row, details: JSON.parse(row.details) }));
  return { total: store.count(from, query), items };
}
