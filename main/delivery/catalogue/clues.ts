/** What a row says about which recording it means. */
import type { CsvChoices } from "../../../shared/contract/api/delivery.ts";
import { collisionKey, withoutExtension } from "../../../shared/formats/file-names.ts";
import { foldersOf, type GivenFolders, partsOf } from "./folders.ts";
import { columnIndex, type Fields, headingKey } from "./headings.ts";

/** Those that a row does not give are empty. */
export interface Clues {
  /** Without its folders. */
  name: string;
  folders: GivenFolders[];
  identifier: string;
  sha256: string;
  id: string;
}

const CHECKS = {
  sha256: "sha256 sha256sum sha256checksum checksumsha256 mastersha256",
  checksum: "checksum hash digest prufsumme",
  id: "libraryid runoutid",
  folder: "folder directory path filepath fullpath ordner verzeichnis pfad dossier carpeta",
};

/** For each column that is not imported, what it is compared with. */
export type Checks = (keyof typeof CHECKS | null)[];

/** A column that a person has chosen to ignore is not compared either. */
export function checksOf(headings: string[], fields: Fields, chosen: CsvChoices["columns"] = []): Checks {
  const ignored = new Set(chosen.map(({ column }) => columnIndex(headings, column)));
  const kinds = Object.keys(CHECKS) as (keyof typeof CHECKS)[];
  return headings.map((heading, i) => {
    if (fields[i] || ignored.has(i)) return null;
    return kinds.find((kind) => CHECKS[kind].split(" ").includes(headingKey(heading))) ?? null;
  });
}

export const stemKey = (name: string): string => collisionKey(withoutExtension(name));

export function cluesOf(cells: string[], checks: Checks, fileName: string, identifier: string): Clues {
  const given = (kind: Checks[number]): string[] => cells.filter((cell, i) => cell && checks[i] === kind);
  const name = partsOf(fileName).at(-1) ?? "";
  const endsInFile = (path: string): boolean => {
    const last = partsOf(path).at(-1) ?? "";
    return last !== withoutExtension(last) && (name === "" || stemKey(last) === stemKey(name));
  };
  const paths = [fileName, ...given("folder").map((path) => (endsInFile(path) ? path : `${path}/file`))];
  // A column that does not name its algorithm may hold MD5s, and any column may say "n/a".
  const whole = [...given("sha256"), ...given("checksum")].map((cell) => /\b[\da-f]{64}\b/i.exec(cell)?.[0]);
  const sha256 = whole.find(Boolean) ?? given("sha256").find((cell) => /\d/.test(cell)) ?? "";
  return {
    name,
    folders: paths.map(foldersOf).filter(({ keys }) => keys.length > 0),
    identifier,
    sha256: sha256.toLowerCase(),
    id: given("id")[0] ?? "",
  };
}
