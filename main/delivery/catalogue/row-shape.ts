/** Signs that a row's cells do not lie under their headings. */
import { CSV_SEPARATORS } from "../../../shared/contract/api/delivery.ts";
import { counted } from "../../../shared/words.ts";
import type { Row, Table } from "./read-table.ts";

/** How many cells a row should have. Some programs end every row, or only the headings, with a separator. */
export function usualWidth({ headings, rows }: Table): number {
  if (rows.some(({ width }) => width === headings.width)) return headings.width;
  const isUniform = rows.length > 1 && rows.every(({ width }) => width === rows[0].width);
  return Math.max(headings.cells.length, isUniform ? rows[0].width : 0);
}

export function widthWarning({ width }: Row, usual: number): string | undefined {
  if (width === usual) return undefined;
  const counts = `It has ${counted(width, "cell")}, ${width < usual ? "fewer" : "more"} than the ${usual} headings`;
  return `${counts}. Check that each value is in its column.`;
}

/**
 * A quotation mark that is left open takes in the rows below, up to the next one, such as the inches of `10"`.
 * The result may be valid CSV, so it is known by lines that look like rows: `namesRecording` judges their cells.
 */
export function runOnFault(
  { line, cells, source }: Row,
  { separator }: Table,
  namesRecording: (cells: string[]) => boolean,
): string | undefined {
  const column = cells.findIndex((cell) => cell.includes("\n"));
  if (column < 0 || !source) return undefined;
  // The parser keeps the opening mark of a cell whose closing one has more text after it.
  const isBroken = cells.some((cell) => /^"[^]*\n/.test(cell) && !source.includes('"""'));
  const lines = source.split("\n");
  const takesInRows = lines.slice(1).some((text) => {
    const own = text.split(CSV_SEPARATORS[separator]).map((cell) => cell.replaceAll('"', "").trim());
    return own.length > Math.max(1, column) && namesRecording(own);
  });
  if (!isBroken && !takesInRows) return undefined;
  return (
    `Its cell ${column + 1} opens a quotation mark that runs on into the next rows, ` +
    `so lines ${line} to ${line + lines.length - 1} are all left out. Close the quotation.`
  );
}
