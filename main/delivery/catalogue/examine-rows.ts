/** Finds each row's recording, and what the row would change in it or why it cannot be used. */
import type { CatalogueRow, ColumnField, CsvChoices } from "../../../shared/contract/api/delivery.ts";
import { CATALOGUE_FIELDS, catalogueSchema } from "../../../shared/contract/api/recordings.ts";
import { inSlices } from "../../library/in-slices.ts";
import type { Library } from "../../library/library.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { type Fields, headingKey, nameOf } from "./headings.ts";
import { RecordingIndex } from "./match-recordings.ts";
import type { Row, Table } from "./read-table.ts";

type Values = Partial<Record<ColumnField, string>>;

/** What a spreadsheet saves in place of a value that it could not compute or show. */
const SPREADSHEET_ERROR = /^(#(N\/A|REF!|NAME\?|VALUE!|DIV\/0!|NUM!|NULL!)|#{4,}|\d([.,]\d+)?E\+\d\d)$/;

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

/** Rows for one recording must agree, since nothing says which is right. */
function withoutRivals(rows: CatalogueRow[]): CatalogueRow[] {
  const firsts = new Map<number | null, CatalogueRow>();
  const disputes = new Map<number | null, string>();
  for (const row of rows.filter(({ recordingId }) => recordingId)) {
    const first = firsts.get(row.recordingId) ?? row;
    firsts.set(row.recordingId, first);
    if (first === row || JSON.stringify(first.changes) === JSON.stringify(row.changes)) continue;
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

export async function examineRows(
  library: Library,
  table: Table,
  fields: Fields,
  choices: CsvChoices,
): Promise<CatalogueRow[]> {
  const index = await RecordingIndex.of(library);
  const checksumColumn = table.headings.cells.map(headingKey).indexOf("sha256");
  function examine(row: Row): CatalogueRow {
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
    if (key === "") return leftOut(`It has no ${choices.matchBy ? nameOf(by) : "file name or identifier"}.`);
    const ids =
      by === "fileName"
        ? index.byFileName(key, identifier, row.cells[checksumColumn] ?? "")
        : index.byIdentifier(key);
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
      return to === undefined || to === from || (to === "" && !choices.clearEmpty) ? [] : { field, from, to };
    });
    return { line: row.line, key, recordingId: recording.id, changes, problem: null };
  }
  const headings = table.headings.cells.join("\n");
  const rows: CatalogueRow[] = [];
  await inSlices(table.rows, (row) => row.cells.join("\n") !== headings && rows.push(examine(row)));
  return withoutRivals(rows);
}
