/** The text by which a recording is found and sorted, prepared when it changes. */
import { basename, dirname } from "node:path";
import { CATALOGUE_FIELDS } from "../../shared/contract/api/recordings.ts";
import { writeInSlices } from "./in-slices.ts";
import type { Library } from "./library.ts";

/** Raise it when what is prepared changes. */
const INDEX_VERSION = 3;
const TEXT_FIELDS = [...CATALOGUE_FIELDS, "fileName"];
export const SORTED_TEXT_FIELDS = TEXT_FIELDS.filter((field) => field !== "notes");
const SORT_KEY_LENGTH = 80;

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

export function folded(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[ßæœøłđıς’]/g, (letter) => PLAIN[letter]);
}

/** Each number is preceded by its length, so that side 2 sorts before side 10. */
function sortKey(text: string, length = SORT_KEY_LENGTH): string | null {
  const key = folded(text.trim()).replace(/0*(\d+)/g, (_, digits: string) => {
    return String(digits.length).padStart(2, "0") + digits;
  });
  return key.slice(0, length) || null;
}

/** Its own folder, and those above it that do not hold the library too: "home" would match every recording. */
function foldersOf(path: string, relativePath: string): string {
  const apart = relativePath.split("/").filter((name) => name !== "..");
  return apart.length > 1 ? apart.slice(0, -1).join("/") : basename(dirname(path));
}

export function indexForSearch({ store }: Library, id: number): void {
  const row = store.get<Record<string, string>>(
    `SELECT ${TEXT_FIELDS.join()}, path, relativePath FROM recordings WHERE id = ?`,
    id,
  );
  if (!row) return;
  store.run(
    "UPDATE recordings SET searchText = ?, sortKeys = jsonb(?) WHERE id = ?",
    folded([...TEXT_FIELDS.map((field) => row[field]), foldersOf(row.path, row.relativePath)].join("\n")),
    JSON.stringify({
      ...Object.fromEntries(SORTED_TEXT_FIELDS.map((field) => [field, sortKey(row[field])])),
      folder: sortKey(dirname(row.path), Infinity),
    }),
    id,
  );
}

const renewals = new WeakMap<Library, Promise<void>>();

async function indexAll(library: Library): Promise<void> {
  const ids = library.store.values<number>("SELECT id FROM recordings");
  await writeInSlices(library, ids, (id) => indexForSearch(library, id));
  library.store.setSetting("searchIndex", INDEX_VERSION);
}

/** Await it before searching for words or sorting by folder. It has work to do once for each library. */
export async function renewSearchIndex(library: Library): Promise<void> {
  if (library.store.setting("searchIndex") === INDEX_VERSION) return;
  const renewal = renewals.get(library) ?? indexAll(library).finally(() => renewals.delete(library));
  renewals.set(library, renewal);
  await renewal;
}
