/** Works out what a CSV file would change in the catalogue, and changes it. */
import type { CatalogueImport, CsvChoices } from "../../../shared/contract/api/delivery.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { counted } from "../../../shared/words.ts";
import { logHistory } from "../../library/history.ts";
import { writeInSlices } from "../../library/in-slices.ts";
import type { Library } from "../../library/library.ts";
import { updateRecordings } from "../../library/catalogue/recordings.ts";
import { inWords } from "../record/wording.ts";
import { checksOf } from "./clues.ts";
import { examineRows } from "./examine-rows.ts";
import { columnIndex, type Fields, fieldsOf, nameOf } from "./headings.ts";
import { readTable, type Table } from "./read-table.ts";

export interface CsvFile {
  name: string;
  bytes: Uint8Array;
}

/** A column that is given a field takes it from any other that only its heading gave it to. */
function chooseFields(name: string, headings: string[], chosen: CsvChoices["columns"] = []): Fields {
  const fields = fieldsOf(headings).map((found) =>
    chosen.some(({ field }) => field === found) ? null : found,
  );
  for (const { column, field } of chosen) {
    const index = columnIndex(headings, column);
    if (index < 0 || index >= headings.length) {
      throw new RunoutError(
        "usage",
        `${name}: there is no column "${column}". Its headings are: ${headings.join(", ")}.`,
      );
    }
    fields[index] = field;
  }
  return fields;
}

function columnQuestions({ headings }: Table, fields: Fields, matchBy: CatalogueImport["matchBy"]): string[] {
  const doubled = [...new Set(fields)].flatMap((field) => {
    const columns = fields.flatMap((each, i) => (each === field ? `${i + 1} ("${headings.cells[i]}")` : []));
    return field && columns.length > 1
      ? `Columns ${inWords(columns)} each give the ${nameOf(field)}. Choose one.`
      : [];
  });
  if (!matchBy || !fields.includes(matchBy)) {
    const wanted = matchBy ? nameOf(matchBy) : "file name or the identifier";
    return [`No heading on line ${headings.line} names the ${wanted}. Choose the column that holds it.`];
  }
  const gives = fields.some(
    (field) => field && field !== "fileName" && (field !== matchBy || field === "identifier"),
  );
  return gives
    ? doubled
    : [`No heading on line ${headings.line} names a catalogue field. Choose what the columns hold.`];
}

export async function previewCatalogue(
  library: Library,
  { name, bytes }: CsvFile,
  choices: CsvChoices,
): Promise<CatalogueImport> {
  const table = await readTable(name, bytes, choices);
  const { legacy, separator, headings } = table;
  const fields = chooseFields(name, headings.cells, choices.columns);
  const checks = checksOf(headings.cells, fields, choices.columns);
  const matchBy =
    choices.matchBy ?? (["fileName", "identifier"] as const).find((field) => fields.includes(field)) ?? null;
  const questions: CatalogueImport["questions"] = columnQuestions(table, fields, matchBy).map((message) => ({
    about: "columns",
    message,
  }));
  const rows = questions.length > 0 ? [] : await examineRows(library, table, { fields, checks }, choices);
  if (legacy && !choices.encoding) {
    const message = `The file is not Unicode, and does not name its code page. As ${legacy.encoding}, it has "${legacy.sample}".`;
    questions.unshift({ about: "encoding", message });
  }
  const changed = rows.filter(({ changes }) => changes.length > 0).length;
  const leftOut = rows.filter(({ problem }) => problem).length;
  return {
    ...{ legacy, separator, headingLine: headings.line, matchBy, questions },
    columns: headings.cells.map((heading, i) => ({ heading, field: fields[i], checked: checks[i] !== null })),
    counts: { changed, unchanged: rows.length - changed - leftOut, leftOut },
    rows: rows.filter(({ changes, problem }) => problem || changes.length > 0),
    unchangedRows: rows.filter(({ changes, problem }) => !problem && changes.length === 0),
  };
}

/** Makes a preview's changes. A row is saved whole or not at all, and importing again finishes what a crash left. */
export async function applyCatalogue(
  library: Library,
  name: string,
  { questions, rows, counts }: CatalogueImport,
): Promise<void> {
  if (questions.length > 0)
    throw new RunoutError("conflict", `${name}: ${questions.map(({ message }) => message).join(" ")}`);
  await writeInSlices(library, rows, ({ recordingId, changes }) => {
    if (!recordingId || changes.length === 0) return;
    updateRecordings(library, [recordingId], Object.fromEntries(changes.map(({ field, to }) => [field, to])));
  });
  const summary = `Imported the catalogue fields of ${counted(counts.changed, "recording")} from ${name}.`;
  if (counts.changed > 0) logHistory(library, "catalogue.imported", summary, { details: counts });
}

export async function importCatalogue(
  library: Library,
  file: CsvFile,
  choices: CsvChoices,
): Promise<CatalogueImport> {
  const outcome = await previewCatalogue(library, file, choices);
  await applyCatalogue(library, file.name, outcome);
  return outcome;
}
