/** Expands the files and folders that a person named into a list of recordings. */
import type { Dirent } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import type { LeftOut } from "../../shared/contract/api/recordings.ts";
import type { RunoutError } from "../../shared/errors.ts";
import { counted } from "../../shared/words.ts";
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
  /** What may be or hold a recording, but was not taken. What a person names is never left out. */
  leftOut: LeftOut[];
}

type NameOrder = (a: string, b: string) => number;

/** Lossy files count too, so that the person is told why they were not restored. */
export const AUDIO_EXTENSION = /\.(wave?|bwf|rf64|bw64|w64|aif[fc]?|flac|mp[23]|m4a|aac|og[ga]|opus|wma)$/i;

/** Not what `runout restore` writes beside a master. */
const MASTER_NAME = new RegExp(String.raw`(?<!\.restored|\.removed)${AUDIO_EXTENSION.source}`, "i");

const UNREAD_FORMATS: Record<string, string | undefined> = {
  ".ape": "Monkey's Audio",
  ".au": "Sun AU",
  ".caf": "Core Audio (CAF)",
  ".dff": "DSD",
  ".dsf": "DSD",
  ".mka": "Matroska",
  ".sd2": "Sound Designer II",
  ".shn": "Shorten",
  ".snd": "Sun AU",
  ".tak": "TAK",
  ".tta": "True Audio",
  ".wv": "WavPack",
};

/** Those of Windows, Linux and network storage. The Mac's are hidden. */
const SYSTEM_FOLDER =
  /^([#@]recycle|\$recycle\.bin|recycler|[#~]snapshot|@recently-snapshot|@eadir|system volume information|lost\+found)$/i;

/** The same on every machine, so that shards agree. */
const byCharacterCode: NameOrder = (a, b) => (a < b ? -1 : 1);

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

async function whyLeftOut(path: string, entry: Dirent): Promise<string | undefined> {
  if (entry.isSymbolicLink()) {
    const target = await stat(path).catch(() => undefined);
    if (!target) return "this link leads nowhere. Connect its drive, or mend the link.";
    if (target.isDirectory()) return "this is a link to a folder. Name it itself to use what it holds.";
  }
  const format = UNREAD_FORMATS[extname(path).toLowerCase()];
  return format && `Runout does not read ${format}. Convert it to WAV, AIFF or FLAC first.`;
}

/** Once for each name, since a network disk may keep one in every folder. */
function describeSystemFolders([path, ...others]: string[]): LeftOut {
  const likewise =
    others.length > 0 ? ` The same goes for ${counted(others.length, "more folder")} of this name.` : "";
  return { path, reason: `the system keeps deleted files, old copies or its own data here.${likewise}` };
}

/** Hidden files and folders are passed over. */
export async function findFiles(
  paths: string[],
  wanted: RegExp,
  order = byCharacterCode,
): Promise<AudioSearch> {
  const search: AudioSearch = { files: [], failures: [], leftOut: [] };
  const systemFolders = new Map<string, string[]>();
  async function walk(folder: string, relativeFolder: string): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      search.failures.push(fileError(folder, error));
      return [];
    });
    for (const entry of entries.sort((a, b) => order(a.name, b.name))) {
      const { name } = entry;
      if (name.startsWith(".")) continue;
      const [path, relativePath] = [join(folder, name), join(relativeFolder, name)];
      if (SYSTEM_FOLDER.test(name)) {
        if (!systemFolders.get(name)?.push(path)) systemFolders.set(name, [path]);
      } else if (entry.isDirectory()) await walk(path, relativePath);
      else if (wanted.test(name)) search.files.push({ path, relativePath });
      else {
        const reason = await whyLeftOut(path, entry);
        if (reason) search.leftOut.push({ path, reason });
      }
    }
  }
  for (const path of paths) {
    if (await isFolder(path)) await walk(path, "");
    else search.files.push({ path, relativePath: basename(path) });
  }
  search.leftOut.unshift(...[...systemFolders.values()].map(describeSystemFolders));
  return search;
}

export function findAudio(paths: string[]): Promise<AudioSearch> {
  return findFiles(paths, AUDIO_EXTENSION);
}

export function findMasters(paths: string[], order?: NameOrder): Promise<AudioSearch> {
  return findFiles(paths, MASTER_NAME, order);
}
