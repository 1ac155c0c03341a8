/** Worker tasks of the template workshop. */
import { basename } from "node:path";
import type { SetFit, SetTrial } from "../../shared/contract/api/workshop.ts";
import type { TemplateSet, TimeRange } from "../../shared/contract/template-set.ts";
import { extendTemplateSet } from "../../shared/engine/templates/extend-set.ts";
import { fitSets } from "../../shared/engine/templates/fit-sets.ts";
import { findSilentGrooves } from "../../shared/engine/templates/grooves.ts";
import { RunoutError } from "../../shared/errors.ts";
import { tryTemplateSet } from "../../shared/evaluation/template-trial.ts";
import { withReaders } from "./master-tasks.ts";

export function findGroovesInFile(path: string): Promise<TimeRange[]> {
  return withReaders([path], ([audio]) => findSilentGrooves(audio));
}

export function extendFromFiles(request: {
  set: TemplateSet;
  files: { path: string; ranges?: TimeRange[] }[];
}): Promise<{ set: TemplateSet; warnings: string[] }> {
  const { set, files } = request;
  return withReaders(
    files.map(({ path }) => path),
    (readers) =>
      extendTemplateSet(
        set,
        readers.map((audio, i) => ({ ...files[i], audio, name: basename(audio.path) })),
      ),
  );
}

/** The sets come as the library stores them, so that it is this thread that parses them. */
export function fitSetsToFile({
  path,
  sets,
}: {
  path: string;
  sets: { id: number; json: string }[];
}): Promise<SetFit[]> {
  function* parsed(): Generator<{ id: number; set: TemplateSet }> {
    for (const { id, json } of sets) yield { id, set: JSON.parse(json) };
  }
  return withReaders([path], ([audio]) => fitSets(audio, parsed()));
}

export function trySetOnFile({
  set,
  method,
  path,
}: {
  set: TemplateSet;
  method: string;
  path?: string;
}): Promise<SetTrial> {
  return withReaders(path ? [path] : [], ([clean]) =>
    tryTemplateSet(set, method, clean).catch((error: unknown) => {
      // PEAQ refuses some audio, and does not know its name.
      const isOfAudio = path && error instanceof RunoutError && error.kind === "unsupported";
      throw isOfAudio ? new RunoutError("unsupported", `${path}: ${error.message}`) : error;
    }),
  );
}
