/** The template workshop. Edits go to a set's draft, which the library keeps until it is saved or discarded. */
import * as z from "zod";
import type { Span } from "../alarm.ts";
import { type Draft, draftSchema } from "../template-set.ts";
import { confirmation, type OwnedSteps } from "./callers.ts";
import { id, line, name, path } from "./fields.ts";
import { route } from "./route.ts";
import { groovesSchema, type TemplateSetEntry } from "./template-sets.ts";

export interface DraftState extends OwnedSteps {
  /** With no edits, the newest version's. */
  draft: Draft;
  /** Names the last edit that has not been undone; 0 if there is none. */
  step: number;
  /** What undo and redo would do, as in "Merge 2 templates". */
  undo: string | null;
  redo: string | null;
}

/** PEAQ grades, from -4 (very annoying) to 0 (imperceptible). */
export interface SetTrial {
  /** How many clicks were kept from the templates: a third of the set's. */
  heldOut: number;
  /** How many of those the audio had room for. */
  added: number;
  unrestored: number;
  /** Restored with no set. */
  without: number;
  /** With only the largest templates enabled. The last has them all. */
  growth: { templates: number; grade: number }[];
}

/** Under this `fit`, a set is most likely another source's. */
export const LEAST_GOOD_FIT = 0.5;

export interface SetFit {
  id: number;
  /** From 0 to 1: how far the set has the recording's mix of click shapes. Sets are ranked by this. */
  fit: number;
  /** The mean, over the recording's clicks, of the similarity to the set's nearest shape. */
  similarity: number;
  /** The share of those clicks that are very like one of the set's. */
  explained: number;
}

export const workshopRoutes = {
  findGrooves: route("GET", "/recordings/:id/grooves", { id }).json<Span[]>(),
  /** Every set, the best first. None, if the recording has too few clicks to tell. */
  fitTemplateSets: route("GET", "/recordings/:id/template-fits", { id }).json<SetFit[]>(),
  getDraft: route("GET", "/template-sets/:id/draft", { id }).json<DraftState>(),
  /** One step to undo. It is refused unless `after` is the draft's present `step`. */
  changeDraft: route("PUT", "/template-sets/:id/draft", {
    id,
    after: z.int().min(0),
    label: line,
    draft: draftSchema,
  }).json<DraftState>(),
  undoDraft: route("POST", "/template-sets/:id/draft/undo", { id, ...confirmation }).json<DraftState>(),
  redoDraft: route("POST", "/template-sets/:id/draft/redo", { id, ...confirmation }).json<DraftState>(),
  discardDraft: route("DELETE", "/template-sets/:id/draft", { id }).json<DraftState>(),
  saveDraft: route("POST", "/template-sets/:id/draft/save", {
    id,
    note: line.default(""),
  }).json<TemplateSetEntry>(),
  /** Adds the clicks of more grooves to the draft, and saves that as the next version. */
  extendTemplateSet: route("POST", "/template-sets/:id/extend", { id, recordings: groovesSchema }).json<
    TemplateSetEntry & { warnings: string[] }
  >(),
  /** An edit of the draft of `templateSetId` or, with none, the first template of a new set. */
  makeTemplateOfAlarm: route("POST", "/restorations/:id/alarms/:alarmId/template", {
    id,
    alarmId: id,
    name,
    templateSetId: id.optional(),
  }).json<TemplateSetEntry>(),
  /** Tests the draft. With no `cleanAudio`, generated music stands in. */
  tryTemplateSet: route("POST", "/template-sets/:id/trial", {
    id,
    method: name,
    cleanAudio: path.optional(),
  }).json<SetTrial>(),
};
