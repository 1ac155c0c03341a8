/** Expands the files and folders that a person named into a list of recordings. */
import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import type { RunoutError } from "../../shared/errors.ts";
import { fileError } from "./system-errors.ts";

export interface FoundAudio {
  path: string;
  /** Below the folder that was named; for a file that was named, its own name. */
  relativePath: string;
}

export interface AudioSearch {
  files: FoundAudio[];
  /** Folders that could not be read. */
  failures: RunoutError[];
}

/** Lossy files count too, so that the person is told why they were not restored. */
export const AUDIO_EXTENSION = /\.(wave?|bwf|rf64|bw64|w64|aif[fc]?|flac|mp[23]|m4a|aac|og[ga]|opus|wma)$/i;

/** Not what `runout restore` writes beside a master. */
const MASTER_NAME = new RegExp(String.raw`(?<!\.restored|\.removed)${AUDIO_EXTENSION.source}`, "i");

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

/** In name order, whatever the locale. Hidden files are passed over, and links to folders not followed. */
export async function findFiles(paths: string[], wanted: RegExp): Promise<AudioSearch> {
  const search: AudioSearch = { files: [], failures: [] };
  async function walk(folder: string, relativeFolder: string): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      search.failures.push(fileError(folder, error));
      return [];
    });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith(".")) continue;
      const [path, relativePath] = [join(folder, entry.name), join(relativeFolder, entry.name)];
      if (entry.isDirectory()) await walk(path, relativePath);
      else if (wanted.test(entry.name)) search.files.push({ path, relativePath });
    }
  }
  for (const path of paths) {
    if (await isFolder(path)) await walk(path, "");
    else search.files.push({ path, relativePath: basename(path) });
  }
  return search;
}

export function findAudio(paths: string[]): Promise<AudioSearch> {
  return findFiles(paths, AUDIO_EXTENSION);
}

export function findMasters(paths: string[]): Promise<AudioSearch> {
  return findFiles(paths, MASTER_NAME);
}
