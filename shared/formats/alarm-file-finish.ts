/** The end of an alarm file: the finish, and the copies that were written, from which `apply` makes each again. */
import * as z from "zod";
import type { Span } from "../contract/alarm.ts";
import {
  type Finish,
  type FinishPlan,
  LONGEST_FADE_SECONDS,
  STEP_NAMES,
  trackTrimSchema,
} from "../contract/finish.ts";
import type { TrackSpan } from "../engine/finish/pieces.ts";
import { NEWEST_REVISIONS } from "../engine/finish/revisions.ts";
import { activeFinish, FINISH_PARAMETERS, parseFinishSettings } from "../engine/finish/settings.ts";
import { STEPS } from "../engine/finish/steps.ts";
import { messageOf, RunoutError } from "../errors.ts";
import type { Signature } from "../rendition/marks.ts";
import { signatureSchema } from "./alarm-file-schema.ts";
import { checked } from "./versioned-json.ts";

const MOST_TRACKS = 999;
const span = { start: z.int().min(0), end: z.int().min(0) };
const fade = z.number().min(0).max(LONGEST_FADE_SECONDS);
const { min: quietest = 0, max: loudest = 0 } = FINISH_PARAMETERS.loudness;

const copySchema = z.object({
  name: z.string(),
  copy: z.enum(["restored", "finished"]),
  /** Numbers from 1, into `tracks`. */
  tracks: z.array(z.int().min(1)).min(1).max(MOST_TRACKS),
  rate: z
    .number()
    .min(1)
    .max(FINISH_PARAMETERS.rate.max ?? 0),
  /** Absent if they are the master's, or it is an MP3. */
  bits: z.int().min(8).max(32).multipleOf(8).optional(),
  lossy: z.boolean().optional(),
  /** That of each of its tracks, for the record: `apply` measures again. */
  gainsDb: z.array(z.number()).optional(),
});
export type FileCopy = z.infer<typeof copySchema>;

const endingSchema = z.object({
  tracks: z.array(z.object(span)).min(1).max(MOST_TRACKS).optional(),
  finish: z
    .object({
      settings: z.record(z.string(), z.union([z.string(), z.number()])),
      trims: z.array(trackTrimSchema).max(MOST_TRACKS).default([]),
      by: signatureSchema.optional(),
      revision: z.int().min(1),
      steps: z
        .array(
          z.object({
            name: z.enum(STEP_NAMES),
            revision: z.int().min(1),
            setting: z.string(),
            values: z.unknown(),
          }),
        )
        .max(STEP_NAMES.length),
      pieces: z.array(z.object({ ...span, fadeIn: fade, fadeOut: fade })).max(MOST_TRACKS),
      loudness: z
        .object({ lufs: z.number().min(quietest).max(loudest), gain: z.enum(["side", "track"]) })
        .optional(),
    })
    .optional(),
  copies: z.array(copySchema).optional(),
});

export interface AlarmFileEnding {
  tracks: TrackSpan[];
  finish?: { finish: Finish; plan: FinishPlan; by?: Signature };
  copies: FileCopy[];
}

/** A trim names its track by number, as ids mean nothing outside a library. */
export function spellEnding({
  tracks,
  finish: given,
  copies,
}: AlarmFileEnding): z.input<typeof endingSchema> {
  const active = given && activeFinish(given.finish);
  const trims = active?.trims
    .map((trim) => ({ ...trim, trackId: tracks.findIndex(({ id }) => id === trim.trackId) + 1 }))
    .filter(({ trackId }) => trackId > 0);
  return {
    tracks: tracks.map(({ start, end }) => ({ start, end })),
    finish: given && { settings: { ...active?.settings }, trims, by: given.by, ...given.plan },
    copies,
  };
}

function checkInOrder(name: string, what: string, spans: Span[], frames: number): void {
  const wrong = spans.findIndex(
    ({ start, end }, i) => start < (spans[i - 1]?.end ?? 0) || end < start || end > frames,
  );
  if (wrong >= 0)
    throw new RunoutError(
      "malformed",
      `${name}: ${what} ${wrong + 1} is out of order, or lies outside the audio.`,
    );
}

function checkRevision(name: string, what: keyof typeof NEWEST_REVISIONS, revision: number): void {
  if (revision <= NEWEST_REVISIONS[what]) return;
  throw new RunoutError(
    "unsupported",
    `${name}: its finish has revision ${revision} of ${what}, and this Runout has up to ${NEWEST_REVISIONS[what]}. Upgrade Runout to open it.`,
  );
}

function checkedFinish(
  name: string,
  stored: NonNullable<z.infer<typeof endingSchema>["finish"]>,
): NonNullable<AlarmFileEnding["finish"]> {
  const { settings, trims, by, ...plan } = stored;
  checkRevision(name, "output", plan.revision);
  const steps = plan.steps.map((step, i) => {
    checkRevision(name, step.name, step.revision);
    if (i > 0 && STEP_NAMES.indexOf(step.name) <= STEP_NAMES.indexOf(plan.steps[i - 1].name))
      throw new RunoutError(
        "malformed",
        `${name}: the finish's step ${step.name} is repeated or out of order.`,
      );
    return {
      ...step,
      values: checked(name, STEPS[step.name].schema, step.values, ["finish", "steps", i, "values"]),
    };
  });
  try {
    return {
      finish: { settings: parseFinishSettings(settings), bypassed: [], trims },
      plan: { ...plan, steps },
      by,
    };
  } catch (error) {
    throw new RunoutError("malformed", `${name}: ${messageOf(error)}`);
  }
}

/** `name` is the file's, for messages, and `frames` its master's. The tracks' ids are their numbers. */
export function parseEnding(name: string, file: unknown, frames: number): AlarmFileEnding {
  const { tracks = [{ start: 0, end: frames }], finish, copies = [] } = checked(name, endingSchema, file);
  checkInOrder(name, "track", tracks, frames);
  if (finish) checkInOrder(name, "the finish's piece", finish.pieces, frames);
  if (finish && finish.pieces.length !== tracks.length)
    throw new RunoutError("malformed", `${name}: its finish must have one piece for each track.`);
  const stray = copies.find((copy) =>
    copy.tracks.some((number, i) => number > tracks.length || number <= copy.tracks[i - 1]),
  );
  if (stray)
    throw new RunoutError(
      "malformed",
      `${name}: the copy ${stray.name} names tracks that the file lacks, or out of order.`,
    );
  return {
    tracks: tracks.map((track, i) => ({ ...track, id: i + 1 })),
    finish: finish && checkedFinish(name, finish),
    copies,
  };
}
