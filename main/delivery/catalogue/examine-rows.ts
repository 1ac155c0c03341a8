/** Finds each row's recording, and what the row would change in it or why it cannot be used. */
import type { CatalogueRow, CsvChoices } from "../../../shared/contract/api/delivery.ts";
import { CATALOGUE_FIELDS, type Recording } from "../../../shared/contract/api/recordings.ts";
import { containerFor } from "../../audio/create-audio.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { inSlices } from "../../library/in-slices.ts";
import type { Library } from "../../library/library.ts";
import { doubtAbout, faultIn, type Values } from "./cell-faults.ts";
import { type Checks, cluesOf } from "./clues.ts";
import { partsOf } from "./folders.ts";
import { type Fields, nameOf } from "./headings.ts";
import { identifiersAgree, RecordingIndex } from "./match-recordings.ts";
import type { Row, Table } from "./read-table.ts";
import { runOnFault, usualWidth, widthWarning } from "./row-shape.ts";

const IDENTIFIER_WAY_OUT = 'If the row is right, choose "Identifiers may change" (--change-identifiers).';

function changesTo(recording: Recording, values: Values, clearEmpty = false): CatalogueRow["changes"] {
  return CATALOGUE_FIELDS.flatMap((field) => {
    const [from, given] = [recording[field], values[field]];
    const to = field === "notes" ? given : given?.replace(/ ?[\t\n]\s*/g, " ");
    return to === undefined || to === from || (to === "" && !clearEmpty) ? [] : { field, from, to };
  });
}

const refused = (row: Pick<CatalogueRow, "line" | "key">, problem: string): CatalogueRow => ({
  ...row,
  ...{ recordingId: null, path: null, changes: [], problem, warnings: [] },
});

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

/** A row with another recording's identifier may mean that one, unless that one has a row of its own. */
function withoutBorrowedIdentifiers(rows: CatalogueRow[], index: RecordingIndex): CatalogueRow[] {
  const described = new Set(rows.map(({ recordingId }) => recordingId));
  return rows.map((row) => {
    const holders = index.holdersOf(row.changes.find(({ field }) => field === "identifier")?.to ?? "");
    if (holders.length === 0 || holders.some(({ id }) => described.has(id))) return row;
    return refused(
      row,
      `It finds ${row.path}, but gives the identifier of ${holders[0].path}. ${IDENTIFIER_WAY_OUT}`,
    );
  });
}

export async function examineRows(
  library: Library,
  table: Table,
  { fields, checks }: { fields: Fields; checks: Checks },
  choices: CsvChoices,
): Promise<CatalogueRow[]> {
  const index = await RecordingIndex.of(library);
  const width = usualWidth(table);
  const valuesOf = (cells: string[], count: number): Values =>
    Object.fromEntries(
      fields.slice(0, count).flatMap((field, i) => (field ? [[field, cells[i] ?? ""]] : [])),
    );

  function namesRecording(cells: string[]): boolean {
    const { fileName = "", identifier = "" } = valuesOf(cells, cells.length);
    const names = [partsOf(fileName).at(-1) ?? "", identifier];
    return (
      containerFor(fileName) !== undefined ||
      names.some((name) => index.hasFile(name)) ||
      index.holdersOf(identifier).length > 0
    );
  }

  function examine(row: Row): CatalogueRow {
    const values = valuesOf(row.cells, row.width);
    const { fileName = "", identifier = "" } = values;
    const by = choices.matchBy ?? (fileName ? "fileName" : "identifier");
    const place = { line: row.line, key: values[by] ?? "" };
    const runOn = runOnFault(row, table, namesRecording);
    if (runOn) return refused({ ...place, key: place.key.split("\n")[0] }, runOn);
    if (place.key === "")
      return refused(place, `It has no ${choices.matchBy ? nameOf(by) : "file name or identifier"}.`);
    if (row.cells.length > fields.length)
      return refused(
        place,
        "It has more cells than there are headings. Put a cell that holds the separator in quotes.",
      );
    const warnings = [widthWarning(row, width), doubtAbout(values)];
    const clues = cluesOf(row.cells, checks, fileName, identifier);
    const match = index.match(clues, by);
    if ("problem" in match) return refused(place, match.problem);
    const fault = faultIn(values);
    if (fault) return refused(place, fault);
    const recording = getRecording(library, match.recording.id);
    // A checksum leaves no doubt of the recording, so a new identifier beside it is a correction.
    if (!choices.changeIdentifiers && !clues.sha256 && !identifiersAgree(identifier, recording.identifier)) {
      const identifiers = `"${recording.identifier}", not "${identifier}"`;
      return refused(
        place,
        `It finds ${recording.path}, whose identifier is ${identifiers}. ${IDENTIFIER_WAY_OUT}`,
      );
    }
    return {
      ...place,
      recordingId: recording.id,
      path: recording.path,
      changes: changesTo(recording, values, choices.clearEmpty),
      problem: null,
      warnings: [match.warning, ...warnings].filter((warning) => warning !== undefined),
    };
  }

  const headings = table.headings.cells.join("\n");
  const rows: CatalogueRow[] = [];
  await inSlices(table.rows, (row) => row.cells.join("\n") !== headings && rows.push(examine(row)));
  return withoutRivals(choices.changeIdentifiers ? rows : withoutBorrowedIdentifiers(rows, index));
}
