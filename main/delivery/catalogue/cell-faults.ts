/** Values that a spreadsheet has lost or changed on their way into CSV. */
import type { ColumnField } from "../../../shared/contract/api/delivery.ts";
import { CATALOGUE_FIELDS, catalogueSchema } from "../../../shared/contract/api/recordings.ts";
import { nameOf } from "./headings.ts";

export type Values = Partial<Record<ColumnField, string>>;

/** What a spreadsheet saves in place of a value that it could not compute or show. */
const SPREADSHEET_ERROR = /^(#(N\/A|REF!|NAME\?|VALUE!|DIV\/0!|NUM!|NULL!)|#{4,}|\d([.,]\d+)?E\+\d\d)$/;
/** Perhaps with a mark between thousands, or a fraction of a day. Days before 1900 are negative. */
const NUMBER = /^-?([1-9]\d{2,4}|[1-9]\d?[,.' ]\d{3})(?:[.,]\d+)?$/;
const EARLIEST_YEAR = 1000;
/** Nothing was recorded before the phonautograph, though music was written. */
const EARLIEST_RECORDING = 1857;

function numberIn(date: string): number | undefined {
  const digits = NUMBER.exec(date)?.[1];
  return digits === undefined ? undefined : Number(digits.replace(/\D/, ""));
}

/** A spreadsheet counts days from 1900, so 9133 is the first day of 1925. */
function isCountOfDays(date: string): boolean {
  const number = numberIn(date);
  return number !== undefined && (number < EARLIEST_YEAR || number > new Date().getFullYear() + 1);
}

export function faultIn(values: Values): string | undefined {
  for (const field of CATALOGUE_FIELDS) {
    const value = values[field] ?? "";
    if (!catalogueSchema.shape[field].safeParse(value).success) return `Its ${nameOf(field)} is too long.`;
    if (value.includes("\uFFFD"))
      return `Its ${nameOf(field)}, "${value.slice(0, 60)}", has a damaged character.`;
    if (field === "date" && isCountOfDays(value))
      return `Its date, ${value}, is a spreadsheet's count of days. Format the column as dates.`;
    if (SPREADSHEET_ERROR.test(value))
      return `Its ${nameOf(field)} is "${value}": the spreadsheet has lost the value.`;
  }
  return undefined;
}

export function doubtAbout({ date = "" }: Values): string | undefined {
  if ((numberIn(date) ?? Infinity) >= EARLIEST_RECORDING) return undefined;
  return `Its date, ${date}, was taken as a year, but may be a spreadsheet's count of days.`;
}
