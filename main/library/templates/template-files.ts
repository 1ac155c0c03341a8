/** Template sets on their way in from recordings, and out to files. */
import { resolve } from "node:path";
import type { ExportedSet, Grooves, TemplateSetEntry } from "../../../shared/contract/api/template-sets.ts";
import type { TimeRange } from "../../../shared/contract/template-set.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { writeFileAtomically } from "../../files/atomic-file.ts";
import { OutputGuard } from "../../files/output-guard.ts";
import { databasePathOf } from "../database/open-database.ts";
import type { Library } from "../library.ts";
import { requireMaster } from "../masters/masters.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { saveUnderPresentName } from "./renaming.ts";
import {
  getTemplateSetEntry,
  saveTemplateSet,
  templateVersionFile,
  templateVersionIdOf,
} from "./template-sets.ts";

/** Protects the library's database and every master from being overwritten by an export. */
export function guardLibrary(library: Library, overwrite: boolean): Promise<OutputGuard> {
  const database = ["", "-wal", "-shm"].map((suffix) => databasePathOf(library.folder) + suffix);
  // After a move, a master is known only by its place beside the library until it is next looked at.
  const places = "SELECT path FROM recordings UNION ALL SELECT relativePath FROM recordings";
  const masters = new Set(
    overwrite ? library.store.values<string>(places).map((path) => resolve(library.folder, path)) : [],
  );
  return OutputGuard.protecting([...database, ...masters], { overwrite });
}

export async function exportTemplateSet(
  library: Library,
  request: { id: number; version?: number; path: string; overwrite: boolean },
): Promise<ExportedSet> {
  const { id, overwrite } = request;
  const path = resolve(request.path);
  await (await guardLibrary(library, overwrite)).claim(path);
  // A set that an earlier Runout renamed has no version of its name yet.
  const version = request.version ?? saveUnderPresentName(library, id).versions[0].version;
  const { name, unsaved } = getTemplateSetEntry(library, id);
  const text = templateVersionFile(library, templateVersionIdOf(library, id, version));
  await writeFileAtomically(path, text, { overwrite });
  const lacking = `"${name}" has unsaved edits, which version ${version} lacks. Save them, and export again.`;
  return { version, warnings: unsaved && request.version === undefined ? [lacking] : [] };
}

export async function grooveFilesOf(
  library: Library,
  recordings: Grooves,
): Promise<{ path: string; ranges?: TimeRange[] }[]> {
  const files = [];
  for (const { id, ranges } of recordings) {
    const { sampleRate } = getRecording(library, id);
    const seconds = ranges?.map(({ start, end }) => ({ from: start / sampleRate, to: end / sampleRate }));
    files.push({ path: (await requireMaster(library, id)).path, ranges: seconds });
  }
  return files;
}

export async function learnFromRecordings(
  library: Library,
  request: { name: string; sourceId?: number | null; recordings: Grooves },
  signal?: AbortSignal,
): Promise<TemplateSetEntry & { warnings: string[] }> {
  const files = await grooveFilesOf(library, request.recordings);
  const { set, warnings } = await library
    .workers("requests")
    .run("learn", { files, options: { name: request.name } }, signal);
  signal?.throwIfAborted();
  if (set.source.recordings.every(({ ranges }) => ranges.length === 0)) {
    const names = set.source.recordings.map(({ name }) => name).join(", ");
    throw new RunoutError("missing", `${names}: no silent groove was found, only music or digital silence.`);
  }
  const note = "Learned from silent grooves.";
  return { ...saveTemplateSet(library, set, { sourceId: request.sourceId, note }), warnings };
}
