/** The columns that the table of recordings can show. */
import type { Recording, RecordingSort } from "../../../shared/contract/api/recordings.ts";
import { nameOf, workspace } from "../../api/workspace.svelte.ts";
import { splitPath } from "../../host/paths.ts";
import { formatCount, formatLength, formatMoment } from "../../ui/format.ts";
import type { Column } from "../../ui/tables/Grid.svelte";
import { titleOf } from "../statuses.ts";

export interface RecordingColumn extends Column<RecordingSort> {
  /** Shown only to a person who chooses it. */
  extra?: boolean;
}

export const COLUMNS: RecordingColumn[] = [
  { name: "title", label: "Title", width: 170, grow: 3 },
  { name: "artist", label: "Artist", width: 110, grow: 2, spare: 1 },
  { name: "album", label: "Album", width: 130, grow: 2, extra: true },
  { name: "identifier", label: "Identifier", width: 116, spare: 3 },
  { name: "label", label: "Label", width: 110, grow: 1, extra: true },
  { name: "catalogueNumber", label: "Catalogue no.", width: 116, extra: true },
  { name: "matrixNumber", label: "Matrix no.", width: 116, extra: true },
  { name: "side", label: "Side", width: 60, extra: true },
  { name: "date", label: "Date", width: 96, extra: true },
  { name: "collection", label: "Collection", width: 130, grow: 2, spare: 4 },
  { name: "source", label: "Source", width: 130, grow: 2, spare: 6 },
  { name: "folder", label: "Folder", width: 110, grow: 1, spare: 4 },
  { name: "fileName", label: "File", width: 150, grow: 2, extra: true },
  { name: "seconds", label: "Length", width: 68, numeric: true },
  { name: "needsRestoration", label: "Needs restoration", width: 128, spare: 1 },
  { name: "clickRate", label: "Repairs/min", width: 96, numeric: true, spare: 2 },
  { name: "remaining", label: "Rating", width: 84 },
  { name: "spots", label: "Spots", width: 68, numeric: true, extra: true },
  { name: "status", label: "Status", width: 130 },
  { name: "finish", label: "Finish", width: 72, grow: 1, spare: 5 },
  { name: "approvedTracks", label: "Approved", width: 82, numeric: true, spare: 2 },
  { name: "addedAt", label: "Added", width: 146, spare: 7 },
];

/** Those that were chosen always show. With none, the usual ones show as far as they fit. */
export function columnsNamed(names: string[]): RecordingColumn[] {
  const chosen = COLUMNS.filter(({ name }) => names.includes(name));
  return chosen.length > 0
    ? chosen.map((column) => ({ ...column, spare: undefined }))
    : COLUMNS.filter(({ extra }) => !extra);
}

const TEXTS: Partial<Record<RecordingSort, (row: Recording) => string | undefined>> = {
  title: titleOf,
  collection: (row) => nameOf(workspace.collections, row.collectionId),
  source: (row) => nameOf(workspace.sources, row.sourceId),
  folder: (row) => splitPath(splitPath(row.path).folder).name,
  seconds: (row) => formatLength(row.seconds),
  clickRate: (row) => (row.clickRate === null ? "–" : formatCount(row.clickRate)),
  approvedTracks: (row) => (row.restorationId === null ? "–" : `${row.approvedTracks} of ${row.tracks}`),
  remaining: (row) => row.rating ?? "–",
  spots: (row) => (row.spots === null ? "–" : formatCount(row.spots)),
  finish: (row) => row.finish ?? "–",
  addedAt: (row) => formatMoment(row.addedAt),
};

export function cellText(row: Recording, column: RecordingSort): string | undefined {
  return column in TEXTS ? TEXTS[column]?.(row) : String(row[column as keyof Recording]);
}
