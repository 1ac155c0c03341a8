/** Reads an alarm file: a rendition's account, from which its samples can be computed again. */
import { type ChannelSpan, longestAlarm, longestMs } from "../contract/alarm.ts";
import { spanLength } from "../engine/basics/spans.ts";
import { methodOf } from "../engine/methods/index.ts";
import { resolveSettings } from "../engine/basics/settings.ts";
import { messageOf, RunoutError } from "../errors.ts";
import type { Correction } from "../rendition/corrections.ts";
import { listedAccount } from "../rendition/listed-account.ts";
import { type Mark, Marks } from "../rendition/marks.ts";
import type {
  Account,
  Making,
  MasterIdentity,
  RecordedRecipe,
  RenditionAlarm,
  TemplateSetReference,
} from "../rendition/rendition.ts";
import {
  ALARM_FILE,
  alarmFileSchema,
  correctionSchema,
  type FileAlarm,
  fileAlarmSchema,
  type StoredAlarmFile,
} from "./alarm-file-schema.ts";
import { type AlarmFileEnding, parseEnding } from "./alarm-file-finish.ts";
import { checked, parseVersionedJson } from "./versioned-json.ts";

/** About two million alarms. */
export const LARGEST_ALARM_FILE_BYTES = 384 * 2 ** 20;

export interface FileRecipe extends RecordedRecipe {
  templateSet?: TemplateSetReference & { file?: string };
}

export interface AlarmFile extends AlarmFileEnding {
  master: MasterIdentity;
  making: Making;
  restored?: string;
  /** The rendition's own comes first. */
  recipes: FileRecipe[];
  rescans: Mark[];
  protections: Mark[];
  alarms: FileAlarm[];
  deleted: FileAlarm[];
  corrections: Correction[];
}

type StoredRecipe = NonNullable<StoredAlarmFile["otherRecipes"]>[number];

function checkedRecipe(name: string, stored: StoredRecipe, path: PropertyKey[]): FileRecipe {
  let method, settings;
  try {
    method = methodOf(stored);
    settings = resolveSettings(method, stored.settings);
  } catch (error) {
    const kind = error instanceof RunoutError && error.kind === "unsupported" ? "unsupported" : "malformed";
    throw new RunoutError(kind, `${name}: ${messageOf(error)}`);
  }
  const { revision, templateSet, templateSetSha256: sha256, templateSetFile: file } = stored;
  return {
    ...{ method: method.name, revision, settings, software: stored.software.replace(/^Runout /, "") },
    study: method.study ? checked(name, method.study.schema, stored.study, [...path, "study"]) : null,
    templateSet: templateSet === undefined ? undefined : { name: templateSet, sha256, file },
  };
}

function checkPlace(
  name: string,
  file: StoredAlarmFile,
  what: string,
  span: ChannelSpan & { recipe?: number },
): void {
  const refuse = (cause: string): never => {
    throw new RunoutError("malformed", `${name}: ${what} ${cause}.`);
  };
  if (span.channel >= file.master.channels || span.end > file.master.frames) refuse("lies outside the audio");
  if (span.end <= span.start) refuse("must end after it starts");
  if ((span.recipe ?? 0) > (file.otherRecipes?.length ?? 0))
    refuse(`names recipe ${span.recipe}, which the file lacks`);
}

function checkedAlarms(name: string, file: StoredAlarmFile, list: "alarms" | "deleted"): FileAlarm[] {
  return (file[list] ?? []).map((given, index) => {
    const alarm = checked(name, fileAlarmSchema, given, [list, index]);
    const what = `${list === "deleted" ? "deleted " : ""}alarm ${index + 1}`;
    checkPlace(name, file, what, alarm);
    if (spanLength(alarm) > longestAlarm(file.master.sampleRate, alarm.kind))
      throw new RunoutError("limit", `${name}: ${what} is longer than ${longestMs(alarm.kind)} ms.`);
    return alarm;
  });
}

/** `name` is the file's, for messages. */
export function parseAlarmFile(name: string, text: string): AlarmFile {
  const file = parseVersionedJson(name, text, { ...ALARM_FILE, schema: alarmFileSchema });
  const { master, restored, made = { detected: true }, rescans = [], protections = [] } = file;
  rescans.forEach((mark, i) => checkPlace(name, file, `rescan ${i + 1}`, mark));
  protections.forEach((mark, i) => checkPlace(name, file, `protection ${i + 1}`, mark));
  return {
    ...{ master, making: made, restored, rescans, protections },
    ...parseEnding(name, file, master.frames),
    alarms: checkedAlarms(name, file, "alarms"),
    deleted: checkedAlarms(name, file, "deleted"),
    recipes: [
      checkedRecipe(name, { ...file, ...file.recipe }, ["recipe"]),
      ...(file.otherRecipes ?? []).map((recipe, i) => checkedRecipe(name, recipe, ["otherRecipes", i])),
    ],
    corrections: (file.corrections ?? []).map((given, i) =>
      checked(name, correctionSchema, given, ["corrections", i]),
    ),
  };
}

/**
 * "as it is listed" goes by each alarm's state alone, so that whoever changes a state in the file gets what they wrote.
 * "as it was edited" also brings back the protections, and keeps what is plainly a person's work from a new search.
 */
export function accountOf(file: AlarmFile, reading: "as it is listed" | "as it was edited"): Account {
  const { master, making, recipes } = file;
  const marks = new Marks(reading === "as it is listed" ? [] : file.protections, file.rescans);
  const alarms = file.alarms.map(({ protected: isProtected, edited, ...alarm }): RenditionAlarm => {
    const state = isProtected && marks.protections.touches(alarm) ? "active" : alarm.state;
    return edited || alarm.origin === "person" || state === "disabled"
      ? { ...alarm, state, edited: true }
      : { ...alarm, state };
  });
  const deleted = file.deleted.map((alarm): RenditionAlarm => ({ ...alarm, state: "deleted", edited: true }));
  return listedAccount({ master, making, recipes, marks, alarms: [...alarms, ...deleted] });
}
