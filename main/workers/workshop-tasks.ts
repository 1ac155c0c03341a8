/** Worker tasks of the template workshop. */
import type { SetFit, SetTrial } from "../../shared/contract/api/workshop.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import type { TemplateSet, TimeRange } from "../../shared/contract/template-set.ts";
import { extendTemplateSet } from "../../shared/engine/templates/editing/extend-set.ts";
import { fitSets } from "../../shared/evaluation/fit-sets.ts";
import { findSilentGrooves } from "../../shared/engine/templates/grooves/grooves.ts";
import { RunoutError } from "../../shared/errors.ts";
import { tryTemplateSet } from "../../shared/evaluation/template-trial.ts";
import { withAudioFiles } from "../audio/many-files.ts";
import { withAudioFile } from "../audio/open-audio.ts";

export function findGroovesInFile(path: string): Promise<TimeRange[]> {
  return withAudioFile(path, findSilentGrooves);
}

export function extendFromFiles(request: {
  set: TemplateSet;
  files: { path: string; ranges?: TimeRange[] }[];
}): Promise<{ set: TemplateSet; warnings: string[] }> {
  return withAudioFiles(request.files, (recordings) => extendTemplateSet(request.set, recordings));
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
  return withAudioFile(path, (audio) => fitSets(audio, parsed()));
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
  const trial = (clean?: AudioSource): Promise<SetTrial> =>
    tryTemplateSet(set, method, clean).catch((error: unknown) => {
      // PEAQ refuses some audio, and does not know its name.
      const isOfAudio = path && error instanceof RunoutError && error.kind === "unsupported";
      throw isOfAudio ? new RunoutError("unsupported", `${path}: ${error.message}`) : error;
    });
  return path ? withAudioFile(path, trial) : trial();
}
