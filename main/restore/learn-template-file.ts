/** Learns a template set from audio files, and writes it. */
import type { TemplateSet, TimeRange } from "../../shared/contract/template-set.ts";
import { type LearningOptions, learnTemplateSet } from "../../shared/engine/templates/learn.ts";
import { RunoutError } from "../../shared/errors.ts";
import { formatTemplateSet } from "../../shared/formats/template-set-file.ts";
import { withAudioFiles } from "../audio/many-files.ts";
import { writeFileAtomically } from "../files/atomic-file.ts";
import { findMasters } from "../files/find-audio.ts";
import { OutputGuard } from "../files/output-guard.ts";

export interface LearnRequest {
  /** Files and folders. */
  inputs: string[];
  /** The silent grooves of every input. With none, they are searched for. */
  ranges: TimeRange[];
  output: string;
  overwrite?: boolean;
  options?: LearningOptions;
}

/** Writes nothing if an input cannot be read, or if no input has a silent groove. */
export async function learnTemplateFile(
  request: LearnRequest,
): Promise<{ set: TemplateSet; warnings: string[] }> {
  const { inputs, ranges, output, overwrite, options } = request;
  const { files, failures } = await findMasters(inputs);
  if (failures.length > 0) throw failures[0];
  if (files.length === 0)
    throw new RunoutError("missing", `${inputs.join(", ")}: there is no audio file here.`);
  const paths = [...new Set(files.map(({ path }) => path))];
  await (await OutputGuard.protecting(paths, { overwrite })).claim(output);

  const grooves = paths.map((path) => ({ path, ranges }));
  return withAudioFiles(grooves, async (recordings) => {
    const { set, warnings } = await learnTemplateSet(recordings, options);
    if (set.source.recordings.every((recording) => recording.ranges.length === 0)) {
      throw new RunoutError(
        "missing",
        `${inputs.join(", ")}: no silent groove was found, only music or digital silence. Name one with --range.`,
      );
    }
    await writeFileAtomically(output, formatTemplateSet(set), { overwrite });
    const salvaged = recordings.flatMap(({ name, audio }) =>
      audio.info.warnings.map((text) => `${name}: ${text}`),
    );
    return { set, warnings: [...salvaged, ...warnings] };
  });
}
