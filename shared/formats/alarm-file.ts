/** An alarm file: the alarms of one master, and the recipe that repairs them the same way again. */
import * as z from "zod";
import { type Alarm, alarmSchema, LONGEST_ALARM_MS, longestAlarm } from "../contract/alarm.ts";
import { findMethod } from "../engine/methods/index.ts";
import { resolveSettings } from "../engine/basics/settings.ts";
import type { Recipe } from "../engine/recipe.ts";
import { spanLength } from "../engine/basics/spans.ts";
import { messageOf, RunoutError } from "../errors.ts";
import { VERSION } from "../version.ts";
import { checked, parseVersionedJson } from "./versioned-json.ts";

/** About two million alarms. */
export const LARGEST_ALARM_FILE_BYTES = 384 * 2 ** 20;

const alarmFileSchema = z.object({
  format: z.literal("runout-alarms"),
  version: z.literal(1),
  software: z.string(),
  master: z.object({
    name: z.string(),
    sha256: z.string().regex(/^[0-9a-f]{64}$/),
    sampleRate: z.number().positive(),
    channels: z.int().min(1),
    frames: z.int().min(0),
  }),
  /** The restored file that was written with these alarms, relative to the alarm file, with "/". */
  restored: z.string().optional(),
  /** The name of the template set that was given. */
  templateSet: z.string().optional(),
  /** Of the set's compact JSON, by which a library finds the exact version. */
  templateSetSha256: z.string().optional(),
  recipe: z.object({
    method: z.string(),
    settings: z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])),
    study: z.unknown(),
  }),
  /** Checked one by one, so that a file of millions of bad alarms fails at the first. */
  alarms: z.custom<Alarm[]>(Array.isArray, "expected a list of alarms"),
});

export type AlarmFile = z.infer<typeof alarmFileSchema>;
export type AlarmFileHeader = Omit<AlarmFile, "format" | "version" | "software" | "alarms">;

function checkedRecipe(name: string, stored: Recipe): Recipe {
  let method, settings;
  try {
    method = findMethod(stored.method);
    settings = resolveSettings(method, stored.settings);
  } catch (error) {
    throw new RunoutError("malformed", `${name}: ${messageOf(error)}`);
  }
  const study = method.study ? checked(name, method.study.schema, stored.study, ["recipe", "study"]) : null;
  return { method: method.name, settings, study };
}

function checkedAlarms(name: string, { master, alarms }: AlarmFile): Alarm[] {
  return alarms.map((given, index) => {
    const alarm = checked(name, alarmSchema, given, ["alarms", index]);
    if (alarm.channel >= master.channels || alarm.end > master.frames) {
      throw new RunoutError("malformed", `${name}: alarm ${index + 1} lies outside the audio.`);
    }
    if (spanLength(alarm) > longestAlarm(master.sampleRate)) {
      throw new RunoutError("limit", `${name}: alarm ${index + 1} is longer than ${LONGEST_ALARM_MS} ms.`);
    }
    return alarm;
  });
}

/** `name` is the file's, for messages. */
export function parseAlarmFile(name: string, text: string): AlarmFile {
  const format = { id: "runout-alarms", noun: "an alarm file", newestVersion: 1, schema: alarmFileSchema };
  const file = parseVersionedJson(name, text, format);
  return { ...file, alarms: checkedAlarms(name, file), recipe: checkedRecipe(name, file.recipe) };
}

/** Spells an alarm file in pieces, one alarm a line, so that the alarms need never all be in memory. */
export class AlarmFileText {
  #separator = "\n";

  opening(header: AlarmFileHeader): string {
    const fields = { format: "runout-alarms", version: 1, software: `Runout ${VERSION}`, ...header };
    const lines = Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
    return `{\n${lines.join("")}  "alarms": [`;
  }

  rows(alarms: Alarm[]): string {
    let text = "";
    for (const alarm of alarms) {
      text += `${this.#separator}    ${JSON.stringify(alarm)}`;
      this.#separator = ",\n";
    }
    return text;
  }

  closing(): string {
    return "\n  ]\n}\n";
  }
}
