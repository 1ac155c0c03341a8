/** Recognises a column by its heading. */
import { COLUMN_FIELDS, type ColumnField, FIELD_LABELS } from "../../../shared/contract/api/delivery.ts";

/** What each column of a table holds. */
export type Fields = (ColumnField | null)[];

export const nameOf = (field: ColumnField): string => FIELD_LABELS[field].toLowerCase();

/** Beside each field's own name. An exact name always wins over one of these. */
const SYNONYMS: Record<ColumnField, string> = {
  fileName:
    "file master masterfile audiofile path filepath datei dateiname fichier nomdufichier archivo plik",
  identifier:
    "id localid itemid shelfmark callnumber callno accessionnumber accessionno signatur cote sygnatura",
  title: "recordingtitle titel titre titulo titolo tytuł",
  artist: "artists performer performers creator interpret kunstler artiste interprete artista wykonawca",
  album: "albumtitle release",
  label: "recordlabel publisher",
  catalogueNumber: "catalognumber catalogueno catalogno catno cat catalogue catalog katalognummer",
  matrixNumber: "matrix matrixno matrize matrizennummer",
  side: "seite face cara strona",
  date: "year recorded recordingdate datum jahr annee fecha",
  rights: "copyright licence license rechte droits",
  notes: "note comment comments remarks anmerkungen bemerkungen uwagi",
};

/** Case, accents, spaces and punctuation do not matter, nor does Dublin Core's prefix. */
export function headingKey(heading: string): string {
  return heading
    .normalize("NFKD")
    .toLowerCase()
    .replace(/^\s*dc(terms)?[:.]/, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** A column is named by its heading, or by its number from 1. Gives -1 for a heading that is not there. */
export function columnIndex(headings: string[], column: string | number): number {
  return typeof column === "number" ? column - 1 : headings.map(headingKey).indexOf(headingKey(column));
}

const EXACT = new Map(COLUMN_FIELDS.map((field) => [headingKey(field), field]));
const LOOSE = new Map(
  COLUMN_FIELDS.flatMap((field) => SYNONYMS[field].split(" ").map((key) => [key, field] as const)),
);

/** Where two columns are equally good for a field, both get it. */
export function fieldsOf(headings: string[]): Fields {
  const keys = headings.map(headingKey);
  const named = new Set(keys.map((key) => EXACT.get(key)));
  return keys.map((key) => {
    const loose = LOOSE.get(key);
    return EXACT.get(key) ?? (loose && !named.has(loose) ? loose : null);
  });
}
