/** Writes CSV in which no cell can run as a formula. */
import { stringify } from "csv-stringify/sync";

export type Cell = string | number | null | undefined;

/**
 * A spreadsheet that expects semicolons or tabs starts a new cell after each, quoted or not, so a formula
 * is disarmed there too. Text that already has the apostrophe gains another, which makes this reversible.
 */
const FORMULA_START = /(^|[;\t\r\n])(?='*[ "]*[=+\-@＝＋－＠])/g;
const DISARMED = /(^|[;\t\r\n])'(?='*[ "]*[=+\-@＝＋－＠])/g;

/** Takes back what `csvRows` did to a cell. */
export const withoutFormulaGuard = (text: string): string => text.replace(DISARMED, "$1");

export function csvRows(rows: Cell[][]): string {
  return stringify(rows, {
    record_delimiter: "windows",
    quoted_match: /[;\t\r\n]/,
    cast: { string: (text) => text.replace(FORMULA_START, "$1'") },
  });
}
