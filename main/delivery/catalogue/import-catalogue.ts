/** Works out what a CSV file would change in the catalogue, and changes it. */
import {
  type CatalogueImport,
  type CatalogueRow,
  type ColumnField,
  type CsvChoices,
  FIELD_LABELS,
} from "../../../shared/contract/api/delivery.ts";
import { CATALOGUE_FIELDS, catalogueSchema } from "../../../shared/contract/api/recordings.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { counted } from "../../../shared/words.ts";
import { logHistory } from "../../library/history.ts";
import type { Library } from "../../library/library.ts";
import { getRecording, updateRecordings } from "../../library/recordings.ts";
import { inWords } from "../wording.ts";
import { fieldsOf, headingKey } from "./headings.ts";
import { RecordingIndex } from "./match-recordings.ts";
import { readTable, type Row, type Table } from "./read-table.ts";

export interface CsvFile {
  name: string;
  bytes: Uint8Array;
}

type Fields = (ColumnField | null)[];
type Values = Partial<Record<ColumnField, string>>;

/** What a spreadsheet saves in place of a value that it could not compute or show. */
const SPREADSHEET_ERROR = /^(#(N\/A|REF!|NAME\?|VALUE!|DIV\/0!|NUM!|NULL!)|#{4,}|\d([.,]\d+)?E\+\d\d)$/;
const nameOf = (field: ColumnField): string => FIELD_LABELS[field].toLowerCase();

/** A column that is given a field takes it from any other that only its heading gave it to. */
function chooseFields(name: string, headings: string[], chosen: CsvChoices["columns"] = []): Fields {
  const fields = fieldsOf(headings).map((found) =>
    chosen.some(({ field }) => field === found) ? null : found,
  );
  for (const { column, field } of chosen) {
    const index =
      typeof column === "number" ? column - 1 : headings.map(headingKey).indexOf(headingKey(column));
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

function faultIn({ cells }: Row, values: Values, columns: number): string | undefined {
  if (cells.length > columns)
    return "It has more cells than there are headings. Put a cell that holds the separator in quotes.";
  for (const field of CATALOGUE_FIELDS) {
    const value = values[field] ?? "";
    if (!catalogueSchema.shape[field].safeParse(value).success) return `Its ${nameOf(field)} is too long.`;
    if (field !== "notes" && /^".*\n/.test(value))
      return `Its ${nameOf(field)} opens a quotation mark that runs on into the next rows.`;
    if (value.includes("\uFFFD"))
      return `Its ${nameOf(field)}, "${value.slice(0, 60)}", has a damaged character.`;
    if (field === "date" && /^\d{5}(\.\d+)?$/.test(value))
      return `Its date, ${value}, is a spreadsheet's count of days. Format the column as dates.`;
    if (SPREADSHEET_ERROR.test(value))
      return `Its ${nameOf(field)} is "${value}": the spreadsheet has lost the value.`;
  }
  return undefined;
}

function examineRows(library: Library, table: Table, fields: Fields, choices: CsvChoices): CatalogueRow[] {
  const index = new RecordingIndex(library);
  const repeatsHeadings = ({ cells }: Row): boolean => cells.join("\n") === table.headings.cells.join("\n");
  const rows = table.rows
    .filter((row) => !repeatsHeadings(row))
    .map((row): CatalogueRow => {
      const values: Values = Object.fromEntries(
        fields.flatMap((field, i) => (field ? [[field, row.cells[i] ?? ""]] : [])),
      );
      const { fileName = "", identifier = "" } = values;
      const by = choices.matchBy ?? (fileName ? "fileName" : "identifier");
      const key = values[by] ?? "";
      const leftOut = (problem: string): CatalogueRow => ({
        line: row.line,
        key,
        recordingId: null,
        changes: [],
        problem,
      });
      if (key === "")
        return leftOut(`It has no ${choices.matchBy ? nameOf(by) : "file name or identifier"}.`);
      const ids = by === "fileName" ? index.byFileName(key, identifier) : index.byIdentifier(key);
      if (ids.length === 0) return leftOut(`No recording has this ${nameOf(by)}.`);
      if (ids.length > 1) {
        return leftOut(
          `${ids.length} recordings have this ${nameOf(by)}.${by === "fileName" ? " Give its folder too." : ""}`,
        );
      }
      const fault = faultIn(row, values, fields.length);
      if (fault) return leftOut(fault);
      const recording = getRecording(library, ids[0]);
      const changes = CATALOGUE_FIELDS.flatMap((field) => {
        const [from, given] = [recording[field], values[field]];
        const to = field === "notes" ? given : given?.replace(/ ?[\t\n]\s*/g, " ");
        return to === undefined || to === from || (to === "" && !choices.clearEmpty)
          ? []
          : { field, from, to };
      });
      return { line: row.line, key, recordingId: recording.id, changes, problem: null };
    });
  return withoutRivals(rows);
}

/** Rows for one recording must agree, since nothing says which is right. */
function withoutRivals(rows: CatalogueRow[]): CatalogueRow[] {
  const firsts = new Map<number | null, CatalogueRow>();
  const disputes = new Map<number | null, string>();
  for (const row of rows.filter(({ recordingId }) => recordingId)) {
    const first = firsts.get(row.recordingId) ?? row;
    firsts.set(row.recordingId, first);
    if (JSON.stringify(first.changes) === JSON.stringify(row.changes)) continue;
    disputes.set(
      row.recordingId,
      `Lines ${first.line} and ${row.line} describe the same recording differently.`,
    );
  }
  return rows.map((row) => {
    const problem = disputes.get(row.recordingId) ?? row.problem;
    return { ...row, problem, changes: !problem && firsts.get(row.recordingId) === row ? row.changes : [] };
  });
}

export function previewCatalogue(
  library: Library,
  { name, bytes }: CsvFile,
  choices: CsvChoices,
): CatalogueImport {
  const table = readTable(name, bytes, choices);
  const { legacy, separator, headings } = table;
  const fields = chooseFields(name, headings.cells, choices.columns);
  const matchBy =
    choices.matchBy ?? (["fileName", "identifier"] as const).find((field) => fields.includes(field)) ?? null;
  const questions: CatalogueImport["questions"] = columnQuestions(table, fields, matchBy).map((message) => ({
    about: "columns",
    message,
  }));
  const rows =
    questions.length > 0 ? [] : library.store.read(() => examineRows(library, table, fields, choices));
  if (legacy && !choices.encoding) {
    const message = `The file is not Unicode, and does not name its code page. As ${legacy.encoding}, it has "${legacy.sample}".`;
    questions.unshift({ about: "encoding", message });
  }
  const changed = rows.filter(({ changes }) => changes.length > 0).length;
  const leftOut = rows.filter(({ problem }) => problem).length;
  return {
    ...{ legacy, separator, headingLine: headings.line, matchBy, questions },
    columns: headings.cells.map((heading, i) => ({ heading, field: fields[i] })),
    counts: { changed, unchanged: rows.length - changed - leftOut, leftOut },
    rows: rows.filter(({ changes, problem }) => problem || changes.length > 0),
  };
}

/** Every row that can be used, in one transaction. */
export function importCatalogue(library: Library, file: CsvFile, choices: CsvChoices): CatalogueImport {
  return library.store.write(() => {
    const outcome = previewCatalogue(library, file, choices);
    if (outcome.questions.length > 0) {
      throw new RunoutError(
        "conflict",
        `${file.name}: ${outcome.questions.map(({ message }) => message).join(" ")}`,
      );
    }
    for (const { recordingId, changes } of outcome.rows) {
      if (!recordingId || changes.length === 0) continue;
      updateRecordings(
        library,
        [recordingId],
        Object.fromEntries(changes.map(({ field, to }) => [field, to])),
      );
    }
    const summary = `Imported the catalogue fields of ${counted(outcome.counts.changed, "recording")} from ${file.name}.`;
    if (outcome.counts.changed > 0)
      logHistory(library, "catalogue.imported", summary, { details: outcome.counts });
    return outcome;
  });
}
