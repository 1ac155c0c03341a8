/** Recordings: a master referenced in place, its catalogue entry, and where its work stands. */
import * as z from "zod";
import type { AudioInfo } from "../audio.ts";
import { RATINGS } from "../spots.ts";
import type { Treatment } from "./catalogue.ts";
import { id, ids, line, note, type Page, paging, path, type Refusal } from "./fields.ts";
import { route } from "./route.ts";
import type { Rated } from "./spots.ts";

export const catalogueSchema = z.object({
  identifier: line,
  title: line,
  artist: line,
  album: line,
  label: line,
  catalogueNumber: line,
  matrixNumber: line,
  side: line,
  date: line,
  rights: line,
  notes: note,
});

export type CatalogueFields = z.infer<typeof catalogueSchema>;
export const CATALOGUE_FIELDS = catalogueSchema.keyof().options;

/** "restored" awaits review; "approved" means every track; "rejected" means any track. */
export const RECORDING_STATUSES = [
  "new",
  "queued",
  "restoring",
  "failed",
  "restored",
  "rejected",
  "approved",
] as const;
export type RecordingStatus = (typeof RECORDING_STATUSES)[number];

export const MASTER_STATES = ["present", "missing", "changed"] as const;
export type MasterState = (typeof MASTER_STATES)[number];

/** A finish whose every step is bypassed counts as none. */
export const FINISH_STATES = ["finished", "none"] as const;
export type FinishState = (typeof FINISH_STATES)[number];

export interface Recording extends CatalogueFields, Rated {
  id: number;
  collectionId: number | null;
  sourceId: number | null;
  path: string;
  fileName: string;
  bytes: number;
  sha256: string;
  master: MasterState;
  sampleRate: number;
  channels: number;
  frames: number;
  seconds: number;
  status: RecordingStatus;
  /** From 0 to 1 while it is being restored. */
  progress: number | null;
  /** Why its last restoration failed. */
  error: string | null;
  /** The current restoration. */
  restorationId: number | null;
  /** Its active alarms, and their number a minute. */
  alarms: number | null;
  clickRate: number | null;
  /** How worn its master is: the mean, over its seconds, of the scan's chance of a click. */
  damage: number | null;
  tracks: number;
  approvedTracks: number;
  /** Its finish in one line, or null if it has none. */
  finish: string | null;
  addedAt: string;
  /** When its master was last read whole and found intact. */
  verifiedAt: string | null;
}

export interface RecordingDetail extends Recording {
  info: AudioInfo;
  /** What it would be restored with, unless told otherwise. */
  defaultTreatment: Treatment;
}

/** Something that a search of folders met and did not take. */
export interface LeftOut {
  path: string;
  reason: string;
}

/** A lost master of which several copies were found. It stays lost until it is relinked to one of them. */
export interface AmbiguousMaster {
  id: number;
  formerPath: string;
  paths: string[];
}

export interface RelinkReport {
  relinked: { id: number; path: string }[];
  ambiguous: AmbiguousMaster[];
  notFound: Refusal[];
}

export interface AddReport {
  added: { id: number; path: string; warnings: string[] }[];
  /** Not added, as recording `id` has the same bytes. `relinked` if this file is now its lost master. */
  duplicates: { id: number; path: string; originalPath: string; relinked: boolean }[];
  /** Each message names its file. With an `id`, the file is that recording's master, and has changed. */
  failures: { path: string; message: string; id?: number }[];
  leftOut: LeftOut[];
  ambiguous: AmbiguousMaster[];
}

export interface FixityCheck {
  recordingId: number;
  path: string;
  at: string;
  /** "md5-mismatch": when it was added, its audio did not match the MD5 that the file itself carries. */
  outcome: "intact" | "missing" | "changed" | "unreadable" | "md5-mismatch";
  /** What was found, where the file could be read. */
  sha256: string | null;
}

export interface LibrarySummary {
  recordings: number;
  seconds: number;
  byStatus: Record<RecordingStatus, number>;
  byMaster: Record<MasterState, number>;
  /** Those that have a finish. */
  finished: number;
}

export const recordingSortSchema = z.enum([
  ...catalogueSchema.keyof().exclude(["notes"]).options,
  "fileName",
  "folder",
  "collection",
  "source",
  "seconds",
  "status",
  "master",
  "clickRate",
  "damage",
  // The damage of those not yet restored.
  "needsRestoration",
  "approvedTracks",
  "finish",
  "remaining",
  "spots",
  "addedAt",
]);
export type RecordingSort = z.infer<typeof recordingSortSchema>;

const querySchema = z.object({
  /**
   * Every word must occur in a catalogue field, or the name of the file, its folders or the collection.
   * "Box 7" leaves out what has only another box, and "side A" what has only another side.
   */
  search: line.optional(),
  collectionId: id.optional(),
  sourceId: id.optional(),
  status: z.enum(RECORDING_STATUSES).optional(),
  master: z.enum(MASTER_STATES).optional(),
  finish: z.enum(FINISH_STATES).optional(),
  rating: z.enum(RATINGS).optional(),
  sort: recordingSortSchema.optional(),
  descending: z.boolean().optional(),
});
export type RecordingQuery = z.infer<typeof querySchema>;

const filtersSchema = querySchema.pick({
  collectionId: true,
  sourceId: true,
  status: true,
  master: true,
  finish: true,
  rating: true,
});
export type FilterName = keyof z.infer<typeof filtersSchema>;
/** For each value of each filter: how many recordings have it, among those that pass the other filters. */
export type FilterCounts = Record<FilterName, Partial<Record<string, number>>>;

const grouping = { collectionId: id.nullable().optional(), sourceId: id.nullable().optional() };
const changesSchema = catalogueSchema.partial().extend(grouping).strict();
export type RecordingChanges = z.infer<typeof changesSchema>;

export const recordingRoutes = {
  getSummary: route("GET", "/library/summary").json<LibrarySummary>(),
  listRecordings: route("GET", "/recordings", { ...querySchema.shape, ...paging }).json<Page<Recording>>(),
  /** Every match, in order: for "select all". */
  listRecordingIds: route("GET", "/recording-ids", querySchema.shape).json<number[]>(),
  countRecordings: route("GET", "/recording-counts", filtersSchema.shape).json<FilterCounts>(),
  getRecording: route("GET", "/recordings/:id", { id }).json<RecordingDetail>(),
  /** Files and folder trees. Answers when all are in; meanwhile "activity" events tell the progress. */
  addRecordings: route("POST", "/recordings", { paths: z.array(path).min(1), ...grouping }).json<AddReport>(),
  /** Adds the demonstration transfer, once, and queues its restoration. */
  addDemo: route("POST", "/demo").json<Recording>(),
  updateRecordings: route("PATCH", "/recordings", { ids, changes: changesSchema }).json(),
  /** Forgets them and their restorations. Their masters and their history stay. */
  removeRecordings: route("DELETE", "/recordings", { ids }).json(),
  /** Looks in these files and folders for the lost masters (of `ids`, or all), by checksum. */
  relinkMasters: route("POST", "/relink", {
    paths: z.array(path).min(1),
    ids: ids.optional(),
  }).json<RelinkReport>(),
  listFixityChecks: route("GET", "/recordings/:id/fixity", { id }).json<FixityCheck[]>(),
  /** The chance of a click in each second, or null until it has been scanned. */
  getScan: route("GET", "/recordings/:id/scan", { id }).json<number[] | null>(),
};
