/** The places worth hearing in the current version, what a reviewer does at each, and notes for the technician. */
import * as z from "zod";
import type { Span } from "../alarm.ts";
import { type Rating, type Spot, SPOT_CAUSES, type SpotCause } from "../spots.ts";
import { frame, id, note } from "./fields.ts";
import type { EditResult } from "./restorations.ts";
import { route } from "./route.ts";

/** Its cause, channel and the start of its focus, as in "pop.0.48000". So it lasts as long as the spot does. */
export const spotId = z
  .string()
  .regex(new RegExp(`^(${SPOT_CAUSES.join("|")})\\.\\d{1,4}\\.\\d{1,15}$`), "this is not the id of a spot");

export const spotIdOf = ({ cause, channel, focus }: Spot): string => `${cause}.${channel}.${focus.start}`;

export function placeOfSpot(text: string): { cause: SpotCause; channel: number; frame: number } {
  const [cause, channel, start] = text.split(".");
  return { cause: cause as SpotCause, channel: Number(channel), frame: Number(start) };
}

/** All are null until its current version has been examined. After an edit they are a moment late. */
export interface Rated {
  /** How much damage is left, in dB against the masking of the music. Higher is worse. */
  remaining: number | null;
  rating: Rating | null;
  /** How many spots it has, the accepted ones included. */
  spots: number | null;
}

export interface ListedSpot extends Spot {
  id: string;
  /** Which of `takeBackSpot` and `repairSpot` suits it. Null for a fault that only a new transfer mends. */
  remedy: "take-back" | "repair" | null;
  /** It lapses when the spot's samples change. */
  accepted: { by: string; at: string } | null;
}

export interface SpotList extends Rated {
  /** The version and its state that were examined. Null, with no items, if it is not restored. */
  restorationId: number | null;
  revision: number | null;
  /** The most audible first. */
  items: ListedSpot[];
  /** Why some or all are lacking, as when the master is offline. */
  warning: string | null;
}

/** Left at a place in a recording. It outlasts edits, versions and changes of tracks. */
export interface PlacedNote extends Span {
  id: number;
  recordingId: number;
  channel: number | null;
  text: string;
  /** The reason of the spot at which it was left. */
  about: string | null;
  author: string;
  at: string;
  done: { by: string; at: string } | null;
}

const limit = z.int().min(0).max(100_000).default(1000);
const text = note.refine((each) => each.trim() !== "", "a note cannot be empty");

export const spotRoutes = {
  /** Both examine what has not been, so they wait after an edit, and longer on a side that never was. */
  listTrackSpots: route("GET", "/tracks/:id/spots", { id, limit }).json<SpotList>(),
  listRecordingSpots: route("GET", "/recordings/:id/spots", { id, limit }).json<SpotList>(),
  /** Disables the repairs of a `repair` spot, as one step to undo. A spot that has gone is `missing`. */
  takeBackSpot: route("POST", "/recordings/:id/spots/:spotId/take-back", { id, spotId }).json<EditResult>(),
  /** Repairs the damage of a `remaining` spot, as one step to undo. */
  repairSpot: route("POST", "/recordings/:id/spots/:spotId/repair", { id, spotId }).json<EditResult>(),
  /** Not a step to undo: `accepted: false` withdraws it. */
  acceptSpot: route("PUT", "/recordings/:id/spots/:spotId/accepted", {
    id,
    spotId,
    accepted: z.boolean().default(true),
  }).json<ListedSpot>(),
  /** In order of position. A track's are those that touch it. */
  listTrackNotes: route("GET", "/tracks/:id/notes", { id }).json<PlacedNote[]>(),
  listRecordingNotes: route("GET", "/recordings/:id/notes", { id }).json<PlacedNote[]>(),
  addNote: route("POST", "/recordings/:id/notes", {
    id,
    start: frame,
    end: frame,
    channel: z.int().min(0).optional(),
    text,
    about: note.optional(),
  }).json<PlacedNote>(),
  updateNote: route("PATCH", "/notes/:id", {
    id,
    text: text.optional(),
    done: z.boolean().optional(),
  }).json<PlacedNote>(),
  /** The history keeps its words. */
  deleteNote: route("DELETE", "/notes/:id", { id }).json(),
};
