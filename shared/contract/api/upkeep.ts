/** Keeping a library small and sound. */
import * as z from "zod";
import type { Span } from "../alarm.ts";
import { id, ids, type Refusal } from "./fields.ts";
import { route } from "./route.ts";

/** A place where what is stored of a version, or of its undo history, is not what was saved. */
export interface Damage extends Span {
  restorationId: number;
  version: number;
  /** "settings" are its recipes, protections and rescans, which cannot be rebuilt; nor can the recording's finish. */
  what: "alarms" | "repairs" | "settings" | "finish";
  /** Names the recording, the version and the place. */
  message: string;
}

export interface Rebuilding {
  /** These have their old samples again, and so their approvals. */
  rebuilt: Damage[];
  lost: Damage[];
}

export interface DeletedVersions {
  deleted: { recordingId: number; version: number }[];
  kept: { recordingId: number; version: number; message: string }[];
}

export interface Compaction {
  bytesBefore: number;
  bytesAfter: number;
  /** Those of format 1 that were recoded. */
  pages: number;
  /** Recordings whose pages could not be, as the master is needed. */
  refused: Refusal[];
}

export const upkeepRoutes = {
  /** Checks what is stored of every version, and computes what is damaged again from its alarms. */
  rebuildRepairs: route("POST", "/recordings/:id/rebuild", { id }).json<Rebuilding>(),
  /** Refused if its `keptBecause` is not null. */
  deleteRestoration: route("DELETE", "/restorations/:id", { id }).json(),
  /** Every version of these recordings that may go, or those with these `numbers`. A `preview` deletes none. */
  deleteVersions: route("POST", "/restorations/delete", {
    ids,
    numbers: z.array(z.int().min(1)).min(1).max(1000).optional(),
    preview: z.boolean().default(false),
  }).json<DeletedVersions>(),
  /** Gives unused space back. Other requests wait while the file is rewritten. */
  compactLibrary: route("POST", "/library/compact").json<Compaction>(),
};
