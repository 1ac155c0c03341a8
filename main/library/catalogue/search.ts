/** Finds and sorts recordings, by text that is prepared when a recording changes. */
import {
  CATALOGUE_FIELDS,
  RECORDING_STATUSES,
  type RecordingQuery,
  type RecordingSort,
} from "../../../shared/contract/api/recordings.ts";
import { whereGiven } from "../database/store.ts";
import type { Library } from "../library.ts";

const TEXT_FIELDS = [...CATALOGUE_FIELDS, "fileName"];
const SORTED_TEXT_FIELDS = TEXT_FIELDS.filter((field) => field !== "notes");
const SORT_KEY_LENGTH = 80;
const MOST_WORDS = 32;

/** Letters that Unicode does not take apart into a base and an accent, and typographic quotes. */
const PLAIN: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ı: "i",
  ς: "σ",
  "’": "'",
};

function folded(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[ßæœøłđıς’]/g, (letter) => PLAIN[letter]);
}

/** Each number is preceded by its length, so that side 2 sorts before side 10. */
function sortKey(text: string): string | null {
  const key = folded(text.trim()).replace(/0*(\d+)/g, (_, digits: string) => {
    return String(digits.length).padStart(2, "0") + digits;
  });
  return key.slice(0, SORT_KEY_LENGTH) || null;
}

export function indexForSearch({ store }: Library, id: number): void {
  const row = store.get<Record<string, string>>(
    `SELECT ${TEXT_FIELDS.join()} FROM recordings WHERE id = ?`,
    id,
  );
  if (!row) return;
  store.run(
    "UPDATE recordings SET searchText = ?, sortKeys = jsonb(?) WHERE id = ?",
    folded(Object.values(row).join("\n")),
    JSON.stringify(Object.fromEntries(SORTED_TEXT_FIELDS.map((field) => [field, sortKey(row[field])]))),
    id,
  );
}

function sortExpression(sort: RecordingSort): string {
  if (SORTED_TEXT_FIELDS.includes(sort)) return `sortKeys ->> '$.${sort}'`;
  if (sort === "status") return `instr('${RECORDING_STATUSES.join()}', status)`;
  if (sort === "collection" || sort === "source") {
    return `(SELECT name FROM ${sort}s WHERE id = ${sort}Id) COLLATE NOCASE`;
  }
  return sort === "addedAt" ? "id" : sort;
}

/** Every match, in order. Empty values come last in either direction. */
export function searchRecordings({ store }: Library, query: RecordingQuery = {}): number[] {
  const words = [...new Set(folded(query.search ?? "").match(/\S+/g))].slice(0, MOST_WORDS);
  const filters = {
    collectionId: "collectionId = @collectionId",
    sourceId: "sourceId = @sourceId",
    status: "status = @status",
    master: "master = @master",
  };
  const where = whereGiven(query, filters, ...words.map(() => "instr(searchText, ?)"));
  const direction = query.descending ? "DESC" : "ASC";
  const order = `${sortExpression(query.sort ?? "addedAt")} ${direction} NULLS LAST, id ${direction}`;
  return store.values(`SELECT id FROM recordings ${where} ORDER BY ${order}`, ...words, query);
}
