/** Where each recording's work stands, as a table that can be edited and imported again. */
import { resolve } from "node:path";
import { COLUMN_FIELDS, FIELD_LABELS } from "../../../shared/contract/api/delivery.ts";
import type { Recording } from "../../../shared/contract/api/recordings.ts";
import { writeFileAtomically } from "../../files/atomic-file.ts";
import { guardLibrary } from "../../library/template-files.ts";
import type { Library } from "../../library/library.ts";
import { nameOf } from "../../library/named-records.ts";
import { getRecording } from "../../library/recordings.ts";
import { getRestoration } from "../../library/restorations/restorations.ts";
import { type Cell, csvRows } from "../csv.ts";

const ROWS_AT_A_TIME = 200;

const rounded = (value: number | null, decimals: number): Cell => value && Number(value.toFixed(decimals));

const COLUMNS: Record<string, (recording: Recording, library: Library) => Cell> = {
  ...Object.fromEntries(
    COLUMN_FIELDS.map((field) => [FIELD_LABELS[field], (recording: Recording) => recording[field]]),
  ),
  Collection: ({ collectionId }, library) => collectionId && nameOf(library, "collection", collectionId),
  Source: ({ sourceId }, library) => sourceId && nameOf(library, "source", sourceId),
  "Library id": ({ id }) => id,
  Status: ({ status }) => status,
  Tracks: ({ tracks }) => tracks,
  "Approved tracks": ({ approvedTracks }) => approvedTracks,
  Reviewers: ({ id }, { store }) => {
    const from =
      "tracks AS t JOIN reviews ON reviews.id = reviewId WHERE t.recordingId = ? AND status != 'reopened'";
    return store.values(`SELECT DISTINCT reviewer FROM ${from} ORDER BY reviewer`, id).join("; ");
  },
  Method: ({ restorationId }, library) => restorationId && getRestoration(library, restorationId).method,
  Repairs: ({ alarms }) => alarms,
  "Repairs a minute": ({ clickRate }) => rounded(clickRate, 0),
  Seconds: ({ seconds }) => rounded(seconds, 0),
  "Sample rate": ({ sampleRate }) => sampleRate,
  Channels: ({ channels }) => channels,
  "Master state": ({ master }) => master,
  "SHA-256": ({ sha256 }) => sha256,
  Added: ({ addedAt }) => addedAt,
  "Last verified": ({ verifiedAt }) => verifiedAt,
  "Last exported": ({ id }, { store }) =>
    store.value<string>(
      "SELECT max(at) FROM history WHERE recordingId = ? AND action = 'recording.exported'",
      id,
    ),
};

export function statusOf(library: Library, id: number): Record<string, Cell> {
  const recording = getRecording(library, id);
  return Object.fromEntries(
    Object.entries(COLUMNS).map(([heading, cell]) => [heading, cell(recording, library)]),
  );
}

export function* statusCsv(library: Library, ids: number[], opening = ""): Generator<string> {
  yield opening + csvRows([Object.keys(COLUMNS)]);
  for (let at = 0; at < ids.length; at += ROWS_AT_A_TIME) {
    yield csvRows(ids.slice(at, at + ROWS_AT_A_TIME).map((id) => Object.values(statusOf(library, id))));
  }
}

export async function saveStatusCsv(
  library: Library,
  ids: number[],
  given: string,
  overwrite: boolean,
): Promise<void> {
  const path = resolve(given);
  await (await guardLibrary(library, overwrite)).claim(path);
  // The byte-order mark is what makes Excel read it as UTF-8.
  await writeFileAtomically(path, statusCsv(library, ids, "\uFEFF"), { overwrite });
}
