/** Restorations, which are a recording's versions, with their alarms and a person's edits. */
import * as z from "zod";
import { type Alarm, type ChannelSpan, KIND_NAMES, type Span } from "../alarm.ts";
import type { Settings } from "../parameters.ts";
import { confirmation, type OwnedSteps } from "./callers.ts";
import { treatmentChoice } from "./catalogue.ts";
import { frame, id, type Page, paging } from "./fields.ts";
import { route } from "./route.ts";

export interface StoredAlarm extends Omit<Alarm, "detail"> {
  id: number;
}

/** No sample in it is repaired: an alarm that reaches into it is passed over whole. */
export interface Protection extends ChannelSpan {
  id: number;
}

export interface Restoration {
  id: number;
  recordingId: number;
  /** Counts from 1 in each recording. */
  version: number;
  current: boolean;
  /** False for one that began with a person's edit, with no search for clicks. */
  detected: boolean;
  method: string;
  /** Of the method's repair, which never changes a sample once it is released. */
  methodRevision: number;
  settings: Settings;
  templateSet: { id: number; name: string; version: number } | null;
  warnings: string[];
  /** The version of Runout that made it. */
  software: string;
  createdAt: string;
  createdBy: string;
  /** Grows with every edit, undo and redo. */
  revision: number;
  /** The repairs, which are the alarms neither disabled nor protected, and the samples replaced in all channels together. */
  alarms: number;
  repairedSamples: number;
  protections: Protection[];
  /** What undo and redo would do, as in "Move 2 alarms". */
  undo: string | null;
  redo: string | null;
  /** Why it cannot be deleted, as in "it was exported". */
  keptBecause: string | null;
}

const span = { start: frame, end: frame };
/** Left out, every channel. */
const channels = z.array(z.int().min(0)).min(1).max(1024).optional();
const kind = z.enum(KIND_NAMES);
const alarmIds = z.array(id).min(1).max(200_000);

const editSchema = z.discriminatedUnion("action", [
  /** With no `kind`, a short span is a click and a long one a burst, or a gap if it is silent. Long crackle becomes several alarms. */
  z.strictObject({ action: z.literal("add"), ...span, channels, kind: kind.optional() }),
  z.strictObject({ action: z.literal("change-kind"), ids: alarmIds, kind }),
  /** Takes the span for one turn of a crack, and marks every turn that recurs with it. This reads the whole side. */
  z.strictObject({ action: z.literal("mark-crack"), ...span, channels }),
  z.strictObject({ action: z.literal("move"), ids: alarmIds, by: z.int() }),
  /** An edge that is left out stays. */
  z.strictObject({
    action: z.literal("resize"),
    ids: alarmIds,
    start: frame.optional(),
    end: frame.optional(),
  }),
  z.strictObject({ action: z.literal("split"), ids: alarmIds, at: frame }),
  /** Makes one alarm in each channel. */
  z.strictObject({ action: z.literal("merge"), ids: alarmIds }),
  z.strictObject({ action: z.enum(["disable", "enable", "delete"]), ids: alarmIds }),
  z.strictObject({ action: z.enum(["protect", "unprotect"]), ...span, channels }),
  /** Replaces the method's alarms there, keeping a person's. With no choice, uses the restoration's own. */
  z.strictObject({ action: z.literal("rescan"), ...span, channels, ...treatmentChoice }),
]);
export type Edit = z.infer<typeof editSchema>;

/** Enough to bring a list of alarms up to date without loading it again. */
export interface EditResult {
  restoration: Restoration;
  /** New or altered. An alarm that is moved or resized keeps its id. */
  changed: StoredAlarm[];
  removed: number[];
  /** Where the restored audio may now differ. */
  spans: Span[];
}

export type NextSteps = Pick<Restoration, "undo" | "redo"> & OwnedSteps;

/** Undo and redo cover the tracks and the finish too, which a recording has before it is restored. */
export interface StepResult extends Omit<EditResult, "restoration"> {
  restoration: Restoration | null;
  /** The step changed the tracks, and no alarm. */
  tracks: boolean;
  /** The step changed the finish, and no alarm. */
  finish: boolean;
}

/** How many of each kind of a person's work. Passages are counted in each channel. */
export interface CarriedEdits {
  alarms: number;
  protections: number;
  rescans: number;
}

/** The alarms of the kind `crack` that lie a turn apart. Edit its `ids` to switch it as a whole. */
export interface CrackSeries extends Span {
  /** The speed that the spacing implies. Null for a lone turn. */
  rpm: number | null;
  turns: number;
  /** Of every turn and channel, and how many of those are disabled. */
  ids: number[];
  disabled: number;
}

const confidence = z.number().min(0).max(1).optional();

const alarmFilterSchema = z.strictObject({
  /** Only alarms that touch this stretch. */
  start: frame.optional(),
  end: frame.optional(),
  channel: z.int().min(0).optional(),
  kind: kind.optional(),
  origin: z.enum(["method", "template", "person"]).optional(),
  state: z.enum(["active", "disabled"]).optional(),
  /** In frames. These four bounds are inclusive. */
  leastLength: frame.optional(),
  mostLength: frame.optional(),
  /** An alarm that has no confidence passes neither. */
  leastConfidence: confidence,
  mostConfidence: confidence,
});
export type AlarmFilter = z.infer<typeof alarmFilterSchema>;

const alarmQuerySchema = alarmFilterSchema.extend({
  sort: z.enum(["position", "score", "length", "confidence"]).default("position"),
  descending: z.boolean().default(false),
  ...paging,
});
export type AlarmQuery = z.infer<typeof alarmQuerySchema>;

export const restorationRoutes = {
  /** Newest first. */
  listRestorations: route("GET", "/recordings/:id/restorations", { id }).json<Restoration[]>(),
  getRestoration: route("GET", "/restorations/:id", { id }).json<Restoration>(),
  /** People's work that the current version has, and this one lacks. */
  getMissingEdits: route("GET", "/restorations/:id/missing-edits", { id }).json<CarriedEdits>(),
  /** `carryEdits` brings that work along, as one step to undo. Without it, the work stays in its own version. */
  makeCurrent: route("POST", "/restorations/:id/make-current", {
    id,
    carryEdits: z.boolean().default(false),
  }).json<Restoration>(),
  /** Every alarm, for `unpackAlarms`. `kinds` adds a column. */
  getPackedAlarms: route("GET", "/restorations/:id/packed-alarms", {
    id,
    kinds: z.boolean().default(false),
  }).bytes(),
  listAlarms: route("GET", "/restorations/:id/alarms", { id, ...alarmQuerySchema.shape }).json<
    Page<StoredAlarm>
  >(),
  /** Every match, in order of position: for "select all". */
  listAlarmIds: route("GET", "/restorations/:id/alarm-ids", { id, ...alarmFilterSchema.shape }).json<
    number[]
  >(),
  listCracks: route("GET", "/restorations/:id/cracks", { id }).json<CrackSeries[]>(),
  getAlarm: route("GET", "/alarms/:id", { id }).json<StoredAlarm>(),
  /** Applies the edits to the recording's current restoration, in order, as one step to undo. */
  editRecording: route("POST", "/recordings/:id/edits", {
    id,
    edits: z.array(editSchema).min(1).max(10_000),
  }).json<EditResult>(),
  /** Edits every alarm that passes the filter, as one step to undo. Given a `count`, refuses if that many do not. */
  editMatchingAlarms: route("POST", "/recordings/:id/edits/matching", {
    id,
    action: z.enum(["disable", "enable", "delete"]),
    filter: alarmFilterSchema,
    count: z.int().min(0).optional(),
  }).json<EditResult>(),
  /** What undo and redo would do, also for a recording that has tracks but no version. */
  getNextSteps: route("GET", "/recordings/:id/next-steps", { id }).json<NextSteps>(),
  undoEdit: route("POST", "/recordings/:id/undo", { id, ...confirmation }).json<StepResult>(),
  redoEdit: route("POST", "/recordings/:id/redo", { id, ...confirmation }).json<StepResult>(),
};
