/** What `library import-csv` and `status` do. */
import { basename } from "node:path";
import {
  type CatalogueImport,
  type CatalogueRow,
  COLUMN_FIELDS,
  type CsvChoices,
} from "../../../shared/contract/api/delivery.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { counted } from "../../../shared/words.ts";
import { headingKey } from "../../delivery/catalogue/headings.ts";
import { applyCatalogue, previewCatalogue } from "../../delivery/catalogue/import-catalogue.ts";
import { LARGEST_CSV_BYTES } from "../../delivery/catalogue/read-table.ts";
import { saveStatusCsv, statusCsv, statusOf } from "../../delivery/catalogue/status-csv.ts";
import { readBytes } from "../../files/read-text.ts";
import { chosenIds, type LibraryCall, show, withLibrary } from "./call.ts";
import { print, printJson, reportFailure, warn } from "../terminal.ts";

type ImportCall = LibraryCall & Omit<CsvChoices, "columns"> & { column?: string[]; preview?: boolean };

const WAYS_OUT = {
  encoding:
    "If that is right, add --encoding windows-1252. If not, name its code page, or save it as CSV UTF-8.",
  columns: 'Use --column "HEADING=FIELD", and --heading-line or --separator if those were misjudged.',
};

function columnChoice(text: string): NonNullable<CsvChoices["columns"]>[number] {
  const [, column, wanted = ""] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  const field =
    wanted === "none" ? null : COLUMN_FIELDS.find((each) => headingKey(each) === headingKey(wanted));
  if (field === undefined) {
    throw new RunoutError(
      "usage",
      `--column takes heading=field, where field is none or one of ${COLUMN_FIELDS.join(", ")}.`,
    );
  }
  return { column: /^\d+$/.test(column) ? Number(column) : column, field };
}

const placeOf = ({ line, key }: CatalogueRow): string => `line ${line}${key && ` (${key})`}`;

function inOrder({ rows, unchangedRows }: CatalogueImport): CatalogueRow[] {
  return [...rows, ...unchangedRows].sort((a, b) => a.line - b.line);
}

function describeRow(row: CatalogueRow, isPreview: boolean): string[] {
  const { recordingId, path, changes } = row;
  const found = `${placeOf(row)} finds recording ${recordingId}: ${path}`.replace(/\s/g, " ");
  return [
    ...(isPreview && recordingId ? [found] : []),
    ...changes.map(
      ({ field, from, to }) => `${recordingId}\t${field}\t${JSON.stringify(from)}\t${JSON.stringify(to)}`,
    ),
  ];
}

function describeImport(outcome: CatalogueImport, isPreview: boolean): string[] {
  const { counts, columns } = outcome;
  const ignored = columns.filter(({ field, heading }) => !field && heading).map(({ heading }) => heading);
  const checked = columns.filter((column) => column.checked).map(({ heading }) => heading);
  return [
    ...inOrder(outcome).flatMap((row) => describeRow(row, isPreview)),
    ...(ignored.length > 0 ? [`Columns not imported: ${ignored.join(", ")}.`] : []),
    ...(checked.length > 0
      ? [`Compared with each recording: ${checked.join(", ")}. --column "HEADING=none" ignores one.`]
      : []),
    `${isPreview ? "Would change" : "Changed"} ${counted(counts.changed, "recording")}. ` +
      `Rows that change nothing: ${counts.unchanged}. Rows left out: ${counts.leftOut}.`,
  ];
}

export async function importCsv(call: ImportCall): Promise<void> {
  const [path] = call.words;
  const choices = { ...call, columns: call.column?.map(columnChoice) };
  const file = { name: basename(path), bytes: await readBytes(path, LARGEST_CSV_BYTES) };
  await withLibrary(call, async (library) => {
    const outcome = await previewCatalogue(library, file, choices);
    for (const { about, message } of outcome.questions)
      reportFailure(`${path}: ${message} ${WAYS_OUT[about]}`);
    if (outcome.questions.length > 0) return show(call, outcome, []);
    if (!call.preview) await applyCatalogue(library, file.name, outcome);
    for (const row of inOrder(outcome)) {
      if (row.problem) reportFailure(`${path}: ${placeOf(row)} is left out. ${row.problem}`);
      for (const warning of row.warnings) warn(path, `${placeOf(row)}: ${warning}`);
    }
    show(call, outcome, describeImport(outcome, call.preview === true));
  });
}

export function status(call: LibraryCall & { output?: string }): Promise<void> {
  return withLibrary(call, async (library) => {
    const ids = chosenIds(library, { ...call, all: call.words.length === 0 });
    if (call.output) await saveStatusCsv(library, ids, call.output, call.force === true);
    if (call.json) printJson(ids.map((id) => statusOf(library, id)));
    else if (call.output) print(`${call.output}: ${counted(ids.length, "recording")}`);
    else for (const piece of statusCsv(library, ids)) print(piece.replaceAll("\r\n", "\n").trimEnd());
  });
}
