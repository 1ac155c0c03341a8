/** Where each recording's work stands, as a table that can be edited and imported again. */
import { resolve } from "node:path";
import { FIELD_LABELS } from "../../../shared/contract/api/delivery.ts";
import { writeFileAtomically } from "../../files/atomic-file.ts";
import { guardLibrary } from "../../library/templates/template-files.ts";
import type { Library } from "../../library/library.ts";
import { nameOf } from "../../library/catalogue/named-records.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { lastExportOf, reviewersOf } from "../../library/catalogue/sign-off.ts";
import { getRestoration } from "../../library/restorations/restorations.ts";
import { type Cell, csvRows } from "../csv.ts";

const ROWS_AT_A_TIME = 200;

/** By the names that the JSON form uses, in the order of the columns. */
const HEADINGS = {
  ...FIELD_LABELS,
  collection: "Collection",
  source: "Source",
  id: "Library id",
  status: "Status",
  tracks: "Tracks",
  approvedTracks: "Approved tracks",
  reviewers: "Reviewers",
  method: "Method",
  alarms: "Repairs",
  clickRate: "Repairs a minute",
  seconds: "Seconds",
  sampleRate: "Sample rate",
  channels: "Channels",
  master: "Master state",
  sha256: "SHA-256",
  addedAt: "Added",
  verifiedAt: "Last verified",
  exportedAt: "Last exported",
  finish: "Finish",
  rating: "Rating",
  remaining: "Remaining damage (dB)",
  spots: "Spots",
};
const COLUMNS = Object.keys(HEADINGS) as (keyof typeof HEADINGS)[];

export function statusOf(library: Library, id: number): Record<string, Cell | string[]> {
  const recording = getRecording(library, id);
  const { collectionId, sourceId, restorationId } = recording;
  const known = {
    ...recording,
    collection: collectionId && nameOf(library, "collection", collectionId),
    source: sourceId && nameOf(library, "source", sourceId),
    reviewers: reviewersOf(library, id),
    method: restorationId && getRestoration(library, restorationId).method,
    exportedAt: lastExportOf(library, id),
  };
  return Object.fromEntries(COLUMNS.map((column) => [column, known[column]]));
}

/** Whole numbers read the same in a spreadsheet of any language. */
function cellOf(value: Cell | string[]): Cell {
  return Array.isArray(value) ? value.join("; ") : typeof value === "number" ? Math.round(value) : value;
}

export function* statusCsv(library: Library, ids: number[], opening = ""): Generator<string> {
  yield opening + csvRows([Object.values(HEADINGS)]);
  for (let at = 0; at < ids.length; at += ROWS_AT_A_TIME) {
    yield csvRows(
      ids.slice(at, at + ROWS_AT_A_TIME).map((id) => Object.values(statusOf(library, id)).map(cellOf)),
    );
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
