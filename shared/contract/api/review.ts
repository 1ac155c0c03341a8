/** Tracks, their reviews, and the history of who did what. */
import * as z from "zod";
import type { Span } from "../alarm.ts";
import type { SpotCause } from "../spots.ts";
import { frame, givenFile, id, ids, line, name, note, type Page, paging, type Refusal } from "./fields.ts";
import type { StoredAlarm } from "./restorations.ts";
import { route } from "./route.ts";
import { type Rated, spotId } from "./spots.ts";

export const MOST_TRACKS = 999;

/** "reopened": it was reviewed, but its samples or its finish have changed since. */
export type TrackStatus = "unrestored" | "pending" | "reopened" | "rejected" | "approved";

const verdict = z.enum(["approved", "rejected"]);
export type Verdict = z.infer<typeof verdict>;

export interface PlayedSpot {
  cause: SpotCause;
  channel: number;
  /** The start of its focus. */
  frame: number;
}

/** What was played for a review. `describeHearing` puts it in words. */
export interface Hearing {
  /** "unheard": it was given in bulk, or nothing was played. "unknown": the program did not say. */
  state: "heard" | "unheard" | "unknown";
  /** Of audio played, repeats included; null if unknown. */
  seconds: number | null;
  /** How many spots the track had; null if it had not been examined. */
  spots: number | null;
  /** Those of them that were played, in order of position. */
  played: PlayedSpot[];
  /** Played too, but no longer spots by the time of the verdict, as when they were mended. */
  gone: PlayedSpot[];
}

export interface Review extends Span {
  id: number;
  restorationId: number;
  verdict: Verdict;
  reviewer: string;
  note: string;
  at: string;
  fingerprint: string;
  hearing: Hearing;
}

/** A recording's tracks tile it: each ends where the next starts. There is always at least one. */
export interface Track extends Span, Rated {
  id: number;
  recordingId: number;
  /** Counts from 1. */
  number: number;
  /** May be empty. */
  title: string;
  artist: string;
  status: TrackStatus;
  /** Names its exact restored samples and its finish; null until it is restored, and if it was cut offline, until its master is back. */
  fingerprint: string | null;
  /** The review behind its status; for a reopened track, the one that no longer holds. */
  review: Review | null;
  /** It is reopened, and its finish is not the one that was reviewed. */
  finishChanged: boolean;
}

export interface QueuedTrack extends Track {
  recordingTitle: string;
  recordingArtist: string;
  restorationId: number;
  sampleRate: number;
  /** The repairs that touch it. */
  alarms: number;
}

/** How a track differs from what its review heard. */
export interface TrackChanges {
  /** Sorted and apart: where its restored samples differ, and the stretches that it has gained. */
  spans: Span[];
  /** To the sample. If not, the reviewed state or the master is not at hand, and they are whole pages. */
  exact: boolean;
  finish: boolean;
  /** It starts or ends elsewhere. The review has the former bounds. */
  bounds: boolean;
}

export interface RiskyRepair {
  alarm: StoredAlarm;
  /** Only the order means anything. */
  risk: number;
  /** Why it is worth hearing, as in "Long repair (12.3 ms)". */
  reason: string;
}

/** Pass the `id` of a track that stays, so that it keeps its identity when its start moves. */
const trackStartSchema = z.strictObject({
  id: id.optional(),
  start: frame,
  title: line.default(""),
  artist: line.default(""),
});
export type TrackStart = z.infer<typeof trackStartSchema>;

export interface ImportedTracks {
  tracks: Track[];
  warnings: string[];
  /** The file is not Unicode and no `encoding` was given, so Windows-1252 was assumed. */
  encodingGuessed: boolean;
}

export interface HistoryEntry {
  id: number;
  at: string;
  person: string;
  /** As in "recording.added" or "track.approved". */
  action: string;
  recordingId: number | null;
  /** One sentence for a person. */
  summary: string;
  details: Record<string, unknown>;
}

const judgement = { verdict, reviewer: name, note: note.default("") };

export const reviewRoutes = {
  listTracks: route("GET", "/recordings/:id/tracks", { id }).json<Track[]>(),
  /** Replaces them all, in any order, as one step to undo. The earliest is stretched back to the start of the side. */
  setTracks: route("PUT", "/recordings/:id/tracks", {
    id,
    tracks: z.array(trackStartSchema).min(1).max(MOST_TRACKS),
  }).json<Track[]>(),
  /** Replaces them with those found from the silences. */
  findTracks: route("POST", "/recordings/:id/tracks/find", {
    id,
    leastSilenceSeconds: z.number().min(0.2).max(60).default(1.5),
    leastTrackSeconds: z.number().min(1).max(3600).default(20),
  }).json<Track[]>(),
  /** Replaces them with those of a cue sheet or Audacity labels. `encoding` names a legacy code page. */
  importTracks: route("POST", "/recordings/:id/tracks/import", {
    id,
    file: givenFile,
    encoding: line.optional(),
  }).json<ImportedTracks>(),
  /** Restored tracks, by recording and position, or the "worst" `remaining` first. "open" means pending or reopened. */
  listReviewQueue: route("GET", "/review-queue", {
    status: z.enum(["open", "rejected", "approved", "all"]).default("open"),
    recordingId: id.optional(),
    collectionId: id.optional(),
    order: z.enum(["position", "worst"]).default("position"),
    ...paging,
  }).json<Page<QueuedTrack>>(),
  /** Null unless it is reopened. */
  getTrackChanges: route("GET", "/tracks/:id/changes", { id }).json<TrackChanges | null>(),
  /** The repairs of its `repair` spots lead. */
  listRiskyRepairs: route("GET", "/tracks/:id/riskiest", {
    id,
    limit: z.int().min(1).max(1000).default(20),
  }).json<RiskyRepair[]>(),
  /** Given the `fingerprint` that the reviewer heard, it is refused if the track has changed since. */
  reviewTrack: route("POST", "/tracks/:id/reviews", {
    id,
    ...judgement,
    fingerprint: line.optional(),
    /** What was played. Without it, that is recorded as unknown. */
    heard: z
      .strictObject({ spotIds: z.array(spotId).max(100_000), seconds: z.number().min(0).max(1e7) })
      .optional(),
  }).json<Track>(),
  /** Every track of these recordings. Each is recorded as unheard. */
  reviewRecordings: route("POST", "/reviews", { ids, ...judgement }).json<{
    tracks: number;
    refused: Refusal[];
  }>(),
  /** Newest first. */
  listHistory: route("GET", "/history", { recordingId: id.optional(), ...paging }).json<Page<HistoryEntry>>(),
};
