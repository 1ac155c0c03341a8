/** What `library import-csv` and `status` do. */
import { basename } from "node:path";
import {
  type CatalogueImport,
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
import { print, printJson, reportFailure } from "../terminal.ts";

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

function describeImport({ rows, counts, columns }: CatalogueImport, isPreview: boolean): string[] {
  const ignored = columns.filter(({ field, heading }) => !field && heading).map(({ heading }) => heading);
  return [
    ...rows.flatMap(({ recordingId, changes }) =>
      changes.map(
        ({ field, from, to }) => `${recordingId}\t${field}\t${JSON.stringify(from)}\t${JSON.stringify(to)}`,
      ),
    ),
    ...(ignored.length > 0 ? [`Columns not imported: ${ignored.join(", ")}.`] : []),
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
    for (const { line, key, problem } of outcome.rows) {
      if (problem) reportFailure(`${path}: line ${line}${key && ` (${key})`} is left out. ${problem}`);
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
