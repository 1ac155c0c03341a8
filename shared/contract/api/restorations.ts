/** Restorations, which are a recording's versions, with their alarms and a person's edits. */
import * as z from "zod";
import type { Alarm, ChannelSpan, Span } from "../alarm.ts";
import type { Settings } from "../parameters.ts";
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
  settings: Settings;
  templateSet: { id: number; name: string; version: number } | null;
  warnings: string[];
  /** The version of Runout that made it. */
  software: string;
  createdAt: string;
  createdBy: string;
  /** Grows with every edit, undo and redo. */
  revision: number;
  /** The active alarms, and the samples replaced in all channels together. */
  alarms: number;
  repairedSamples: number;
  protections: Protection[];
  /** What undo and redo would do, as in "Move 2 alarms". */
  undo: string | null;
  redo: string | null;
}

const span = { start: frame, end: frame };
/** Left out, every channel. */
const channels = z.array(z.int().min(0)).min(1).max(1024).optional();
const alarmIds = z.array(id).min(1).max(200_000);

const editSchema = z.discriminatedUnion("action", [
  z.strictObject({ action: z.literal("add"), ...span, channels }),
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

const alarmQuerySchema = z.object({
  /** Only alarms that touch this stretch. */
  start: frame.optional(),
  end: frame.optional(),
  channel: z.int().min(0).optional(),
  origin: z.enum(["method", "template", "person"]).optional(),
  state: z.enum(["active", "disabled"]).optional(),
  sort: z.enum(["position", "score", "length"]).default("position"),
  descending: z.boolean().default(false),
  ...paging,
});
export type AlarmQuery = z.infer<typeof alarmQuerySchema>;

export const restorationRoutes = {
  /** Newest first. */
  listRestorations: route("GET", "/recordings/:id/restorations", { id }).json<Restoration[]>(),
  getRestoration: route("GET", "/restorations/:id", { id }).json<Restoration>(),
  makeCurrent: route("POST", "/restorations/:id/make-current", { id }).json<Restoration>(),
  /** Every alarm, for `unpackAlarms`. */
  getPackedAlarms: route("GET", "/restorations/:id/packed-alarms", { id }).bytes(),
  listAlarms: route("GET", "/restorations/:id/alarms", { id, ...alarmQuerySchema.shape }).json<
    Page<StoredAlarm>
  >(),
  getAlarm: route("GET", "/alarms/:id", { id }).json<StoredAlarm>(),
  /** Applies the edits to the recording's current restoration, in order, as one step to undo. */
  editRecording: route("POST", "/recordings/:id/edits", {
    id,
    edits: z.array(editSchema).min(1).max(10_000),
  }).json<EditResult>(),
  undoEdit: route("POST", "/recordings/:id/undo", { id }).json<EditResult>(),
  redoEdit: route("POST", "/recordings/:id/redo", { id }).json<EditResult>(),
};
