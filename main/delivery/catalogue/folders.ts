/** Compares the folders that a row gives with those in which a master lies. */
import { collisionKey } from "../../../shared/formats/file-names.ts";

export interface GivenFolders {
  /** As the row spells them, for messages. */
  text: string;
  /** From the file outwards. */
  keys: string[];
  isAbsolute: boolean;
}

const ROOT = /^(?:file:|[a-z]:(?=[/\\]|$)|~(?=[/\\])|(?=[/\\]))/i;

/** Without a drive, and without what ".." leaves unknown. */
export function partsOf(path: string): string[] {
  const parts = path
    .replace(ROOT, "")
    .split(/[/\\]/)
    .map((part) => part.trim())
    .filter((part) => part !== "" && part !== ".");
  return parts.slice(parts.lastIndexOf("..") + 1);
}

/** The folders of a file's path, from the file outwards. */
export const folderKeys = (path: string): string[] => partsOf(path).slice(0, -1).map(collisionKey).reverse();

export function foldersOf(path: string): GivenFolders {
  return {
    text: path.slice(0, Math.max(0, path.lastIndexOf("/"), path.lastIndexOf("\\"))),
    keys: folderKeys(path),
    isAbsolute: ROOT.test(path),
  };
}

const unnumbered = (key: string | undefined): string | undefined => key?.replace(/\d+| \w$/g, "").trim();

/**
 * A whole path from another computer ends as the master's does, but begins "elsewhere". That excuses no folder
 * that the library has (`known`), nor one that differs from the master's only in its number.
 */
export function compareFolders(
  { keys, isAbsolute }: GivenFolders,
  actual: string[],
  known: Set<string>,
): "same" | "elsewhere" | "different" {
  const shared = keys.findIndex((key, i) => key !== actual[i]);
  if (shared < 0) return "same";
  const isNeighbour = unnumbered(keys[shared]) === unnumbered(actual[shared]);
  const isForeign =
    isAbsolute && shared > 0 && !isNeighbour && !keys.slice(shared).some((key) => known.has(key));
  return isForeign ? "elsewhere" : "different";
}
