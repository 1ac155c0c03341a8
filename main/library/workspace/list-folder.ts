/** Lists a folder for the page's own file picker. */
import { readdir, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join, parse, resolve, sep } from "node:path";
import type { FolderEntry, FolderListing } from "../../../shared/contract/api/workspace.ts";
import { inNameOrder } from "../../../shared/name-order.ts";
import { AUDIO_EXTENSION, isFolder } from "../../files/find-audio.ts";
import { onFile } from "../../files/system-errors.ts";
import { isLibrary } from "../database/open-database.ts";

const MOST_ENTRIES = 20_000;

/** Nothing for a broken link, a pipe or a device. */
async function describe(folder: string, name: string): Promise<FolderEntry[]> {
  const path = join(folder, name);
  const status = await stat(path).catch(() => undefined);
  if (status?.isDirectory()) return [{ name, path, kind: isLibrary(path) ? "library" : "folder", bytes: 0 }];
  return status?.isFile()
    ? [{ name, path, kind: AUDIO_EXTENSION.test(name) ? "audio" : "file", bytes: status.size }]
    : [];
}

async function places(): Promise<FolderListing["places"]> {
  const home = homedir();
  const drives =
    process.platform === "win32" ? [..."CDEFGHIJKLMNOPQRSTUVWXYZ"].map((letter) => `${letter}:\\`) : [];
  const inHome = ["Desktop", "Documents", "Downloads", "Music"].map((name) => join(home, name));
  const paths = new Set([home, ...inHome, "/Volumes", "/media", "/mnt", parse(home).root, ...drives]);
  const present = await Promise.all([...paths].map(async (path) => ((await isFolder(path)) ? [path] : [])));
  return present.flat().map((path) => ({ name: path === home ? "Home" : basename(path) || path, path }));
}

export async function listFolder(given: string = homedir()): Promise<FolderListing> {
  const path = resolve(given.replace(/^~(?=$|[\\/])/, () => homedir()));
  const names = (await onFile(path, readdir(path))).filter((name) => !name.startsWith(".")).sort(inNameOrder);
  const entries = (
    await Promise.all(names.slice(0, MOST_ENTRIES).map((name) => describe(path, name)))
  ).flat();
  const isFile = ({ kind }: FolderEntry): number => Number(kind === "audio" || kind === "file");
  return {
    path,
    parent: dirname(path) === path ? null : dirname(path),
    separator: sep,
    isLibrary: isLibrary(path),
    entries: entries.sort((a, b) => isFile(a) - isFile(b)),
    omitted: Math.max(0, names.length - MOST_ENTRIES),
    places: await places(),
  };
}
