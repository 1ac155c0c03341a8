/** Plans a restoration whose alarms come from a file, not from a detector. */
import { parseAlarmFile, LARGEST_ALARM_FILE_BYTES } from "../../shared/formats/alarm-file.ts";
import { alarmsFromLabels } from "../../shared/formats/alarm-labels.ts";
import { LARGEST_LABEL_FILE_BYTES, parseLabels } from "../../shared/formats/labels.ts";
import { findMethod } from "../../shared/engine/methods/index.ts";
import { resolveSettings } from "../../shared/engine/basics/settings.ts";
import type { Recipe } from "../../shared/engine/recipe.ts";
import { RunoutError } from "../../shared/errors.ts";
import type { AudioReader } from "../audio/reader.ts";
import { checksumOf } from "../files/checksum.ts";
import { readText } from "../files/read-text.ts";
import type { RestorationPlan } from "./restore-file.ts";

type RecipeMaker = () => Promise<Recipe>;

export async function planFromLabels(
  path: string,
  master: AudioReader,
  makeRecipe: RecipeMaker,
): Promise<RestorationPlan> {
  const labels = parseLabels(path, await readText(path, LARGEST_LABEL_FILE_BYTES));
  return { ...alarmsFromLabels(path, labels, master.info), recipe: await makeRecipe() };
}

/** The file's own recipe is used, with `changes` to its settings. An empty file has none, and no alarms. */
export async function planFromAlarmFile(
  path: string,
  master: AudioReader,
  makeRecipe: RecipeMaker,
  changes: Record<string, unknown> = {},
): Promise<RestorationPlan> {
  const text = await readText(path, LARGEST_ALARM_FILE_BYTES);
  if (text.trim() === "") return { alarms: [], warnings: [], recipe: await makeRecipe() };
  const { recipe, alarms, master: expected } = parseAlarmFile(path, text);
  const shape = (audio: typeof expected | AudioReader["info"]): string =>
    `${audio.channels} × ${audio.frames} samples at ${audio.sampleRate} Hz`;
  if (shape(expected) !== shape(master.info)) {
    throw new RunoutError(
      "conflict",
      `${path}: these alarms are for ${expected.name} (${shape(expected)}), but ${master.path} has ${shape(master.info)}.`,
    );
  }
  const sameFile = (await checksumOf(master.path)) === expected.sha256;
  return {
    alarms,
    recipe: {
      ...recipe,
      settings: resolveSettings(findMethod(recipe.method), { ...recipe.settings, ...changes }),
    },
    warnings: sameFile ? [] : [`its checksum is not that of ${expected.name}, for which ${path} was made.`],
  };
}
