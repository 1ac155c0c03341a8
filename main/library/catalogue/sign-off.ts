/** Who has reviewed a recording, and when it last left the library. */
import type { Library } from "../library.ts";

/** Those whose verdicts still stand. */
export function reviewersOf({ store }: Library, recordingId: number): string[] {
  return store.values<string>(
    `SELECT DISTINCT reviewer FROM tracks AS t JOIN reviews ON reviews.id = reviewId
     WHERE t.recordingId = ? AND status != 'reopened' ORDER BY reviewer`,
    recordingId,
  );
}

export function lastExportOf({ store }: Library, recordingId: number): string | null {
  const sql = "SELECT max(at) FROM history WHERE recordingId = ? AND action = 'recording.exported'";
  return store.value<string | null>(sql, recordingId) ?? null;
}
