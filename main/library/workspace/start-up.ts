/** Which library the app starts in. Unless one is named, a library that will not open never stops it. */
import { join, resolve } from "node:path";
import { messageOf } from "../../../shared/errors.ts";
import { searchRecordings } from "../catalogue/search.ts";
import { isDamage, isLibrary } from "../database/library-file.ts";
import { Library, type LibraryOptions } from "../library.ts";
import { getQueueState } from "../queue/jobs.ts";
import { defaultLibraryFolder } from "./preferences.ts";

const FIRST_SCREEN_TABLES = [
  "settings",
  "collections",
  "sources",
  "presets",
  "templateSets",
  "recordings",
  "jobs",
];

export interface Start {
  library: Library;
  /** Why another library stands in for the one that was wanted. */
  notice: string | null;
  /** The folder of a library that was passed over, untouched, for its damage. */
  damaged: string | null;
}

/** Damage to what every screen reads would leave the person no way to the backups. */
export async function openForApp(folder: string, options: LibraryOptions): Promise<Library> {
  const library = await Library.open(resolve(folder), options);
  try {
    for (const table of FIRST_SCREEN_TABLES) library.store.count(`${table} NOT INDEXED`);
    searchRecordings(library);
    getQueueState(library);
    return library;
  } catch (error) {
    await library.close();
    throw error;
  }
}

export async function openAtStart(
  { named, last, config }: { named?: string; last?: string; config: string },
  options: LibraryOptions,
): Promise<Start> {
  const creating = { ...options, create: true };
  if (named) return { library: await openForApp(named, creating), notice: null, damaged: null };
  const notices = new Set<string>();
  let damaged: string | null = null;
  const attempt = (folder: string, how: LibraryOptions): Promise<Library | undefined> =>
    openForApp(folder, how).catch((error: unknown) => {
      notices.add(messageOf(error));
      if (isDamage(error)) damaged ??= folder;
      return undefined;
    });

  if (last && !isLibrary(last)) notices.add(`${last}: the library last used is no longer there.`);
  let library = last && isLibrary(last) ? await attempt(last, options) : undefined;
  library ??= await attempt(defaultLibraryFolder(config), creating);
  for (let number = 1; !library; number++) {
    const folder = join(config, number === 1 ? "Stand-in library" : `Stand-in library ${number}`);
    library = await (isLibrary(folder) ? attempt(folder, options) : openForApp(folder, creating));
  }
  if (damaged) {
    notices.add(
      `It is left as it was, and "${library.name}" is open in its place. Its backups are in Settings, under Backups.`,
    );
  }
  return { library, notice: [...notices].join(" ") || null, damaged };
}
