/** What the `library` commands share: their options, their library, and how they answer. */
import { resolve } from "node:path";
import { name as nameSchema } from "../../../shared/contract/api/fields.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { isLibrary } from "../../library/database/library-file.ts";
import { Library } from "../../library/library.ts";
import { configFolder, defaultLibraryFolder, readPreferences } from "../../library/workspace/preferences.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { searchRecordings } from "../../library/catalogue/search.ts";
import { recoverJobs } from "../../library/queue/recover-jobs.ts";
import { print, printJson } from "../terminal.ts";

type TextOption =
  "library" | "collection" | "source" | "search" | "preset" | "method" | "templates" | "reviewer" | "note";

export interface LibraryCall extends Partial<
  Record<TextOption, string> & Record<"json" | "all" | "force", boolean>
> {
  /** The arguments that are not options. */
  words: string[];
  set?: Record<string, string>;
  finish?: Record<string, string>;
  threads?: number;
}

export async function locate(
  call: LibraryCall,
): Promise<{ folder: string; person: string; isDefault: boolean }> {
  const { person, recent } = await readPreferences(configFolder());
  const named = call.library ?? recent.at(0)?.folder;
  return {
    folder: resolve(named ?? defaultLibraryFolder(configFolder())),
    person,
    isDefault: named === undefined,
  };
}

/** The default library would otherwise be created, and pass. */
export async function requireLibrary(call: LibraryCall): Promise<void> {
  const { folder } = await locate(call);
  if (!isLibrary(folder))
    throw new RunoutError("missing", `${folder}: there is no library here. Check the folder and its drive.`);
}

export async function withLibrary(
  call: LibraryCall,
  work: (library: Library) => Promise<void>,
  mayCreate = false,
): Promise<void> {
  const { folder, person, isDefault } = await locate(call);
  const create = isDefault || (mayCreate && call.library !== undefined);
  const library = await Library.open(folder, { person, create, threads: call.threads });
  try {
    // With no app running, nothing else would notice that a command was killed in the middle of a job.
    recoverJobs(library);
    await work(library);
  } finally {
    await library.close();
  }
}

export function chosenIds(library: Library, { words, all }: LibraryCall): number[] {
  if (Boolean(all) === words.length > 0)
    throw new RunoutError("usage", "give either the recordings' ids or --all.");
  if (all) return searchRecordings(library);
  return words.map((word) => {
    if (/^\d{1,15}$/.test(word)) return getRecording(library, Number(word)).id;
    throw new RunoutError(
      "usage",
      `"${word}" is not a recording's id. \`runout library list\` shows the ids.`,
    );
  });
}

export function checkedName(option: string, text: string | undefined): string {
  const { data } = nameSchema.safeParse(text);
  if (data === undefined) throw new RunoutError("usage", `--${option} takes a name of 1 to 200 characters.`);
  return data;
}

export function show({ json }: LibraryCall, result: unknown, lines: string[]): void {
  if (json) printJson(result);
  else lines.forEach(print);
}
