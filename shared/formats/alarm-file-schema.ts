/** The fields of an alarm file. Version 2 adds to version 1, and every field that it adds may be left out. */
import * as z from "zod";
import { alarmSchema } from "../contract/alarm.ts";

export const ALARM_FILE = { id: "runout-alarms", noun: "an alarm file", newestVersion: 2 };

/** Any time that names its zone, however a tool respelled it, is read as UTC. */
const moment = z
  .string()
  .refine(
    (text) => /^\d{4}-\d\d-\d\d[T ].*(Z|[+-]\d\d:?\d\d)$/.test(text) && !Number.isNaN(Date.parse(text)),
    "expected a time with its zone, as in 2026-03-01T09:30:00Z",
  )
  .transform((text) => new Date(text).toISOString());

export const signatureSchema = z.object({ person: z.string(), at: moment, software: z.string() });
const place = { channel: z.int().min(0), start: z.int().min(0), end: z.int().min(1) };
/** From 1, into `otherRecipes`. */
const recipeNumber = z.int().min(1).optional();

const recipe = z.object({
  method: z.string(),
  revision: z.int().min(1).default(1),
  settings: z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])),
  study: z.unknown(),
});

const templateSet = {
  /** The name of the set that was given. */
  templateSet: z.string().optional(),
  /** Of the file that it exports as, by which a library finds the exact version. */
  templateSetSha256: z.string().optional(),
  /** That file, where it lies beside the alarm file. */
  templateSetFile: z.string().optional(),
};

/** Checked one by one, so that a file of millions of bad ones fails at the first. */
const longList = (of: string) => z.custom<unknown[]>(Array.isArray, `expected a list of ${of}`);

export const fileAlarmSchema = alarmSchema.safeExtend({
  recipe: recipeNumber,
  /** It is "disabled" only because a protection touches it. */
  protected: z.boolean().optional(),
  edited: z.boolean().optional(),
  placedBy: z.array(signatureSchema).optional(),
  switchedBy: signatureSchema.optional(),
  foundAs: z.enum(["active", "disabled"]).optional(),
});

export const correctionSchema = z.object({
  channel: place.channel,
  start: place.start,
  over: z.string(),
  values: z.custom<number[]>(
    (values) => Array.isArray(values) && values.length > 0 && values.every(Number.isFinite),
    "expected a list of numbers",
  ),
});

export const alarmFileSchema = z.object({
  format: z.literal(ALARM_FILE.id),
  version: z.literal([1, 2]),
  /** The Runout that made the restoration. */
  software: z.string(),
  /** The one that exported it. */
  exportedWith: z.string().optional(),
  made: z.object({ detected: z.boolean(), person: z.string().optional(), at: moment.optional() }).optional(),
  master: z.object({
    name: z.string(),
    sha256: z.string().regex(/^[0-9a-f]{64}$/),
    sampleRate: z.number().positive(),
    channels: z.int().min(1),
    frames: z.int().min(0),
  }),
  /** The restored file that was written with these alarms, relative to the alarm file, with "/". */
  restored: z.string().optional(),
  ...templateSet,
  recipe,
  otherRecipes: z.array(recipe.extend({ software: z.string(), ...templateSet })).optional(),
  rescans: z
    .array(
      z.object({
        ...place,
        recipe: recipeNumber,
        by: signatureSchema.optional(),
        lacks: z.enum(["selection", "selection and recipe"]).optional(),
      }),
    )
    .optional(),
  protections: z
    .array(
      z.object({ ...place, by: signatureSchema.optional(), narrowedBy: z.array(signatureSchema).optional() }),
    )
    .optional(),
  alarms: longList("alarms"),
  deleted: longList("alarms").optional(),
  corrections: longList("corrections").optional(),
  /** `alarm-file-finish.ts` checks these. */
  tracks: z.unknown().optional(),
  finish: z.unknown().optional(),
  copies: z.unknown().optional(),
});

export type StoredAlarmFile = z.infer<typeof alarmFileSchema>;
export type FileAlarm = z.infer<typeof fileAlarmSchema>;
