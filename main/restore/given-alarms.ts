/** Plans a restoration whose alarms come from a file, not from a detector. */
import { type Alarm, longestMs } from "../../shared/contract/alarm.ts";
import { findOverlongRun } from "../../shared/engine/basics/long-runs.ts";
import { resolveSettings } from "../../shared/engine/basics/settings.ts";
import { methodOf } from "../../shared/engine/methods/index.ts";
import type { Recipe } from "../../shared/engine/recipe.ts";
import { RunoutError } from "../../shared/errors.ts";
import {
  accountOf,
  type AlarmFile,
  LARGEST_ALARM_FILE_BYTES,
  parseAlarmFile,
} from "../../shared/formats/alarm-file.ts";
import { alarmsFromLabels } from "../../shared/formats/alarm-labels.ts";
import { LARGEST_LABEL_FILE_BYTES, parseLabels } from "../../shared/formats/labels.ts";
import { listedAccount } from "../../shared/rendition/listed-account.ts";
import { isDropout } from "../../shared/rendition/marking.ts";
import { VERSION } from "../../shared/version.ts";
import { clock } from "../../shared/words.ts";
import type { AudioReader } from "../audio/reader.ts";
import { checksumOf } from "../files/checksum.ts";
import { readText } from "../files/read-text.ts";
import type { RestorationPlan } from "./restore-file.ts";

/** With nothing to repair, there is nothing to study for. */
export type RecipeMaker = (studies: boolean) => Promise<Recipe>;

function planFor(
  alarms: Alarm[],
  { path, info }: AudioReader,
  recipe: Recipe,
  warnings: string[],
): RestorationPlan {
  // Nothing that is written from labels names the master's checksum.
  const master = { ...info, name: path, sha256: "" };
  const account = listedAccount({
    master,
    making: { detected: false },
    recipes: [{ ...recipe, software: VERSION }],
    alarms,
  });
  return { recipe, warnings, given: { account, corrections: [] } };
}

export async function planFromLabels(
  path: string,
  master: AudioReader,
  makeRecipe: RecipeMaker,
): Promise<RestorationPlan> {
  const doubts: string[] = [];
  const text = await readText(path, LARGEST_LABEL_FILE_BYTES, (message) => doubts.push(message));
  const { alarms, guessed, warnings } = alarmsFromLabels(path, parseLabels(path, text), master.info);
  for (const alarm of guessed) if (await isDropout(master, alarm)) alarm.kind = "gap";
  return planFor(alarms, master, await makeRecipe(alarms.length > 0), [...doubts, ...warnings]);
}

async function doubtsAbout(
  path: string,
  { master: expected, alarms }: AlarmFile,
  master: AudioReader,
): Promise<string[]> {
  const shape = (audio: typeof expected | AudioReader["info"]): string =>
    `${audio.channels} × ${audio.frames} samples at ${audio.sampleRate} Hz`;
  if (shape(expected) !== shape(master.info)) {
    throw new RunoutError(
      "conflict",
      `${path}: these alarms are for ${expected.name} (${shape(expected)}), but ${master.path} has ${shape(master.info)}.`,
    );
  }
  const doubts = [];
  if ((await checksumOf(master.path)) !== expected.sha256)
    doubts.push(`its checksum is not that of ${expected.name}, for which ${path} was made.`);
  // A file that an earlier Runout accepted must still give its samples, so this is not refused as it is in labels.
  const marked = alarms.filter(({ origin, state }) => origin === "person" && state === "active");
  const run = findOverlongRun(marked, expected.sampleRate);
  if (run) {
    const [from, to] = [run.start, run.end].map((frame) => clock(frame / expected.sampleRate, 3));
    doubts.push(
      `alarms in ${path} join from ${from} to ${to}. A gap longer than ${longestMs(run.kind)} ms is filled badly.`,
    );
  }
  return doubts;
}

/** The file's own recipes are used, with `changes` to the settings of the first. An empty file has none, and no alarms. */
export async function planFromAlarmFile(
  path: string,
  master: AudioReader,
  makeRecipe: RecipeMaker,
  changes: Record<string, unknown> = {},
): Promise<RestorationPlan> {
  const warnings: string[] = [];
  const text = await readText(path, LARGEST_ALARM_FILE_BYTES, (message) => warnings.push(message));
  if (text.trim() === "")
    return planFor([], master, await makeRecipe(false), [`${path} is empty, so nothing is repaired.`]);
  const file = parseAlarmFile(path, text);
  warnings.push(...(await doubtsAbout(path, file, master)));
  const [own, ...others] = file.recipes;
  const recipe = { ...own, settings: resolveSettings(methodOf(own), { ...own.settings, ...changes }) };
  const account = accountOf({ ...file, recipes: [recipe, ...others] }, "as it is listed");
  return { recipe, warnings, given: { account, corrections: file.corrections }, ending: file };
}
