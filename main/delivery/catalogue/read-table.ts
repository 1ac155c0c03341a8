/** Reads CSV as spreadsheets save it: finds the encoding, the separator and the row of headings. */
import { CsvError, parse } from "csv-parse";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import {
  type CatalogueImport,
  CSV_SEPARATORS,
  type CsvChoices,
  type CsvSeparator,
} from "../../../shared/contract/api/delivery.ts";
import { type ErrorKind, RunoutError } from "../../../shared/errors.ts";
import { checkEncoding, decodeText } from "../../../shared/formats/text.ts";
import { withoutFormulaGuard } from "../csv.ts";
import { fieldsOf } from "./headings.ts";

export const LARGEST_CSV_BYTES = 64 * 2 ** 20;
const MOST_ROWS = 500_000;
const MOST_COLUMNS = 1000;
const LONGEST_ROW = 2 ** 20;
/** The headings are looked for in this much of the file's start. */
const OPENING = { rows: 50, characters: 2 ** 18 };
const PIECE_BYTES = 2 ** 15;
const ASSUMED_ENCODING = "windows-1252";

export interface Row {
  /** Where it begins, from 1. */
  line: number;
  /** Without the empty ones at its end. */
  cells: string[];
  /** How many cells the file gives it, empty ones included. */
  width: number;
  /** As the file spells it, if it takes several lines. */
  source?: string;
}

export interface Table extends Pick<CatalogueImport, "legacy" | "separator"> {
  headings: Row;
  /** Without the empty ones. */
  rows: Row[];
}

function decode(
  name: string,
  bytes: Uint8Array,
  encoding: string | undefined,
): { text: string; legacy: Table["legacy"] } {
  const opening = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  if (opening === "504b0304" || opening === "d0cf11e0") {
    throw new RunoutError(
      "unsupported",
      `${name}: this is a spreadsheet's own format. Save it as CSV first.`,
    );
  }
  checkEncoding(encoding);
  const unicode = decodeText(bytes);
  if (/\0[^\0\s",;|]/.test(unicode.text))
    throw new RunoutError("malformed", `${name}: this is not a text file.`);
  if (!unicode.guessed) return { text: unicode.text, legacy: null };
  const { text } = encoding ? decodeText(bytes, encoding) : unicode;
  const words = new Set(
    text
      .slice(Math.max(0, text.search(/\P{ASCII}/u) - 30))
      .slice(0, 20_000)
      .split(/[\s,;|"]+/),
  );
  const sample = [...words]
    .filter((word) => /\P{ASCII}/u.test(word))
    .slice(0, 6)
    .join(", ");
  return { text, legacy: { encoding: encoding ?? ASSUMED_ENCODING, sample: sample.slice(0, 120) } };
}

/** `="0012"` is how a spreadsheet is told to keep leading zeros. */
const FORCED_TEXT = /^="(.*)"$/s;

/** Fixed-width exports pad with NULs, and text pasted from the web brings no-break spaces. */
function cleaned(cell: string): string {
  const text = cell.replaceAll("\0", "").replaceAll("\u00A0", " ").trim();
  return withoutFormulaGuard(text.replace(FORCED_TEXT, "$1")).normalize("NFC");
}

/** Other requests are answered between two pieces. */
async function* piecesOf(text: string): AsyncGenerator<Buffer> {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    yield bytes.subarray(at, at + PIECE_BYTES);
    await setImmediate();
  }
}

/** Reads as far as it can. `fault` says why it went no further. */
async function readRows(
  text: string,
  separator: CsvSeparator,
  trimEnds = true,
): Promise<{ rows: Row[]; fault?: [ErrorKind, string] }> {
  const rows: Row[] = [];
  let line = 1;
  let allLines: string[] | undefined;
  try {
    const parser = parse({
      delimiter: CSV_SEPARATORS[separator],
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      rtrim: trimEnds,
      max_record_size: LONGEST_ROW,
      on_record(cells: string[], { lines }) {
        const row: Row = { line, cells: cells.map(cleaned), width: cells.length };
        if (lines > line) row.source = (allLines ??= text.split("\n")).slice(line - 1, lines).join("\n");
        line = lines + 1;
        while (row.cells.at(-1) === "") row.cells.pop();
        if (rows.length >= MOST_ROWS) throw new RangeError();
        if (row.cells.length > 0) rows.push(row);
        return null;
      },
    });
    await pipeline(piecesOf(text), parser.resume());
    return { rows };
  } catch (error) {
    if (error instanceof RangeError)
      return {
        rows,
        fault: ["limit", `it has too many rows: the limit is ${MOST_ROWS}. Split it into several files`],
      };
    if (!(error instanceof CsvError)) throw error;
    // The parser allows spaces after a closing quote, or words as in `"Noir" blues`, but not both in one file.
    if (trimEnds && error.code === "CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE")
      return readRows(text, separator, false);
    if (error.code === "CSV_MAX_RECORD_SIZE") {
      const cause = `is too long: the limit is ${LONGEST_ROW / 2 ** 20} MB a row. Look for a quotation mark left open`;
      return { rows, fault: ["limit", `line ${line} ${cause}`] };
    }
    const isOpen = error.code === "CSV_QUOTE_NOT_CLOSED";
    const cause = isOpen ? "opens a quotation mark that is never closed" : "is not CSV";
    return { rows, fault: ["malformed", `line ${line} ${cause}`] };
  }
}

/** The row that names the most fields or, if none names any, the first of the fullest. */
async function findHeadings(
  text: string,
  separators: CsvSeparator[],
  line: number | undefined,
): Promise<Pick<Table, "separator" | "headings"> | undefined> {
  let best;
  for (const separator of separators) {
    // The wrong separator, or the cut, can leave a quotation open. The rows before it are enough to judge by.
    const { rows: opening } = await readRows(text.slice(0, OPENING.characters), separator);
    const rows = opening.filter(({ cells }) => cells.some((cell) => /[\p{L}\p{N}]/u.test(cell)));
    for (const headings of line
      ? rows.filter((row) => row.line >= line).slice(0, 1)
      : rows.slice(0, OPENING.rows)) {
      const known = new Set(fieldsOf(headings.cells).filter(Boolean)).size;
      const filled = headings.cells.filter(Boolean).length;
      const score = known > 1 ? known : 1 - 1 / (filled + 1);
      if (!best || score > best.score) best = { score, separator, headings };
    }
  }
  return best && { separator: best.separator, headings: best.headings };
}

export async function readTable(name: string, bytes: Uint8Array, choices: CsvChoices): Promise<Table> {
  const decoded = decode(name, bytes, choices.encoding);
  const declaration = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(decoded.text);
  const text = decoded.text.slice(declaration?.[0].length);
  const all = Object.keys(CSV_SEPARATORS) as CsvSeparator[];
  const stated = choices.separator ?? all.find((each) => CSV_SEPARATORS[each] === declaration?.[1]);
  const found = await findHeadings(text, stated ? [stated] : all, choices.headingLine);
  const { rows, fault } = await readRows(text, found?.separator ?? "comma");
  if (fault) throw new RunoutError(fault[0], `${name}: ${fault[1]}.`);
  const wide = rows.find(({ cells }) => cells.length > MOST_COLUMNS);
  if (wide) {
    throw new RunoutError(
      "limit",
      `${name}: line ${wide.line} has ${wide.cells.length} columns, and the limit is ${MOST_COLUMNS}. Delete those that are not needed.`,
    );
  }
  if (!found) {
    const where = choices.headingLine ? ` at line ${choices.headingLine}` : "";
    throw new RunoutError("malformed", `${name}: there is no row of headings${where}.`);
  }
  return { ...found, legacy: decoded.legacy, rows: rows.filter(({ line }) => line > found.headings.line) };
}
