/** Blind listening tests. Until a test is scored, no reply says which restoration is which. */
import * as z from "zod";
import type { Span } from "../alarm.ts";
import { frame, id, name, note } from "./fields.ts";
import { route } from "./route.ts";

/** Each has a digit key. */
export const MOST_CANDIDATES = 9;
export const BEST_SCORE = 100;

export interface BlindTest extends Span {
  id: number;
  recordingId: number;
  /** How many there are. They are numbered from 0, in an order that only the library knows. */
  candidates: number;
}

export interface ScoredCandidate {
  restorationId: number;
  /** Names the exact samples that were heard. */
  fingerprint: string;
  /** False once its samples in the passage have been edited. */
  unchanged: boolean;
  score: number;
}

export interface ListeningTest extends Span {
  id: number;
  recordingId: number;
  listener: string;
  note: string;
  scoredAt: string;
  /** In the order in which they were offered. */
  results: ScoredCandidate[];
}

export const listeningRoutes = {
  startBlindTest: route("POST", "/recordings/:id/listening-tests", {
    id,
    start: frame,
    end: frame,
    restorationIds: z.array(id).min(2).max(MOST_CANDIDATES),
  }).json<BlindTest>(),
  /** As `getSamples`. */
  getBlindSamples: route("GET", "/listening-tests/:id/samples", {
    id,
    candidate: z.int().min(0),
    start: frame,
    frames: frame.max(1 << 20),
  }).bytes(),
  /** One score for each candidate, in their order. A test is scored once. */
  scoreBlindTest: route("POST", "/listening-tests/:id/scores", {
    id,
    listener: name,
    note: note.default(""),
    scores: z.array(z.int().min(0).max(BEST_SCORE)).max(MOST_CANDIDATES),
  }).json<ListeningTest>(),
  /** Those that were scored, newest first. */
  listListeningTests: route("GET", "/recordings/:id/listening-tests", { id }).json<ListeningTest[]>(),
};
