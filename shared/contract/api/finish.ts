/** A recording's finish: setting it, hearing it, and what the recording suggests for it. */
import * as z from "zod";
import type { Span } from "../alarm.ts";
import {
  BYPASS_NAMES,
  type Finish,
  type Loudness,
  type Piece,
  type Spectrum,
  type StepName,
  trackTrimSchema,
} from "../finish.ts";
import { presetId } from "./catalogue.ts";
import { finishSettings, frame, id, ids, type Refusal } from "./fields.ts";
import { MOST_TRACKS } from "./review.ts";
import { route } from "./route.ts";

export interface StoredFinish extends Finish {
  /** Changes whenever the finish does, by undo too. */
  stamp: string;
  /** Who last changed it, and when. Null if nobody has. */
  by: string | null;
  at: string | null;
}

export interface FinishOutline {
  stamp: string;
  /** Those that run, each in a sentence with its values. */
  steps: { name: StepName; description: string }[];
  /** What a person should know, such as that the noise was learned from the music's quietest moments. */
  warnings: string[];
  /** Right speed over transfer speed. */
  speed: number;
  channels: number;
  pieces: (Piece & { trackId: number })[];
  /** Where the hiss step learned the noise. Empty if it is the source's. */
  noiseStretches: Span[];
  /** The gain that gives the finished take the loudness of the restored one. */
  matchDb: number;
}

export interface FinishLevels {
  stamp: string;
  /** After the gain, at the master's rate. */
  side: Loudness;
  tracks: { trackId: number; gainDb: number; loudness: Loudness }[];
  warnings: string[];
}

export interface SpeedSuggestion {
  from: "tuning" | "hum";
  /** Right speed over transfer speed. */
  speed: number;
  reason: string;
}

export interface FinishAdvice {
  /** Of the restored side, flat, at the transfer's speed: one row, the mean of its channels. */
  spectrum: Spectrum;
  speeds: SpeedSuggestion[];
  /** The hum's fundamental, if there is any. */
  humHertz: number | null;
  /** The frames at which the needle lands and leaves, where they can be told. */
  needle: { drop: number | null; lift: number | null };
  /** What to keep of the side, without its lead-in and run-out, and of each track, without its silent ends. */
  keep: Span;
  trims: (Span & { trackId: number })[];
}

export interface FinishedRecordings {
  changed: number;
  unchanged: number;
  refused: Refusal[];
}

export const finishRoutes = {
  getFinish: route("GET", "/recordings/:id/finish", { id }).json<StoredFinish>(),
  /** Replaces it, as one step to undo. Given the `stamp` that was read, it is refused if the finish has changed since. */
  setFinish: route("PUT", "/recordings/:id/finish", {
    id,
    settings: finishSettings,
    bypassed: z.array(z.enum(BYPASS_NAMES)).max(BYPASS_NAMES.length).default([]),
    trims: z.array(trackTrimSchema).max(MOST_TRACKS).default([]),
    stamp: z.string().max(100).optional(),
    /** With a `stamp`, folds the change into the step that gave that stamp, so that one drag of a slider is one step. */
    amend: z.boolean().default(false),
  }).json<StoredFinish>(),
  /**
   * Gives each the preset's finish, or else its present one, with `settings` laid over it. A value of "off" removes
   * a setting, and `clear` all of them first. With none of the three, each takes its source's default.
   * Only `clear` drops a recording's own trims and marked noise.
   */
  finishRecordings: route("POST", "/finishes", {
    ids,
    presetId: presetId.optional(),
    settings: finishSettings.optional(),
    clear: z.boolean().default(false),
  }).json<FinishedRecordings>(),
  /** Answers once the steps have learned what they need from the recording. */
  getFinishOutline: route("GET", "/recordings/:id/finish/outline", { id }).json<FinishOutline>(),
  /** Answers once the whole side has been measured. */
  getFinishLevels: route("GET", "/recordings/:id/finish/levels", { id }).json<FinishLevels>(),
  /** Answers once the side has been surveyed, after which no change of the finish has to wait for that. */
  getFinishAdvice: route("GET", "/recordings/:id/finish/advice", { id }).json<FinishAdvice>(),
  /**
   * 32-bit floats, in as many channels as the master has and on its frames: play them at its rate times the speed.
   * What is trimmed away is silent. "hiss" is what that step removes. The "final" level is estimated until
   * `getFinishLevels` has answered.
   */
  getFinishedSamples: route("GET", "/recordings/:id/finish/samples", {
    id,
    take: z.enum(["finished", "hiss"]).default("finished"),
    level: z.enum(["matched", "final"]).default("final"),
    start: frame,
    frames: frame.max(1 << 20),
  }).bytes(),
  /** Has the steps learn the walls, hum and noise afresh from the present version, as one step to undo. */
  relearnFinish: route("POST", "/recordings/:id/finish/relearn", { id }).json<StoredFinish>(),
  /** Keeps this recording's surface noise with its source, for sides that have no silent groove. */
  keepNoise: route("POST", "/recordings/:id/finish/keep-noise", { id }).json(),
};
