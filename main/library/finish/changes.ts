/** Changes of a recording's finish, each one step to undo. None needs the master. */
import type { StoredFinish } from "../../../shared/contract/api/finish.ts";
import { BYPASS_NAMES, type Finish, STEP_NAMES, type TrackTrim } from "../../../shared/contract/finish.ts";
import { NEWEST_REVISIONS, type Revisions } from "../../../shared/engine/finish/revisions.ts";
import {
  checkFinishFits,
  type GivenSettings,
  hasFinish,
  parseFinishSettings,
} from "../../../shared/engine/finish/settings.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { authorOf, isAnothers } from "../callers.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import { insertStep, type StepRow } from "../layers/layers.ts";
import { sweep } from "../layers/sweep.ts";
import { nextStep, pushStep } from "../layers/undo-history.ts";
import type { Library } from "../library.ts";
import { refreshTracks, trackRows } from "../review/tracks.ts";
import {
  asSet,
  finishOf,
  finishWithId,
  getFinish,
  insertFinish,
  type KeptFinish,
  nextGeneration,
  stampOf,
} from "./stored.ts";
import { labelOf, summaryOf } from "./wording.ts";

export interface Circumstances {
  /** Ends the history's sentence, as in `from the preset "LP"`. */
  how?: string;
  /** The library's person, unless given. */
  person?: string;
  isInherited?: boolean;
}

/** Changes the summary when tracks that have trims of their own come or go. Call it in a transaction. */
export function refreshSummary({ store }: Library, recordingId: number): void {
  const finish = summaryOf(asSet(store, recordingId, finishOf(store, recordingId)));
  store.update("recordings", recordingId, { finish });
}

function putInPlace(
  library: Library,
  recordingId: number,
  kept: KeptFinish,
  { action, summary, how, person }: Circumstances & { action: string; summary: string },
): void {
  const { store } = library;
  store.update("recordings", recordingId, { finishId: kept.id });
  refreshSummary(library, recordingId);
  refreshTracks(library, recordingId);
  const { settings, bypassed, trims, generation } = kept;
  const sentence = [summary, "in", getRecording(library, recordingId).fileName, ...(how ? [how] : [])];
  const details = { settings, bypassed, trims, generation };
  logHistory(library, action, `${sentence.join(" ")}.`, { recordingId, person, details });
  // A version says what undo would do.
  library.events.changed("finishes", "restorations");
}

/** Call it once the change is committed. */
export function announceFinish(library: Library, recordingId: number): StoredFinish {
  const finish = getFinish(library, recordingId);
  library.events.emit({ type: "finish", recordingId, stamp: finish.stamp });
  return finish;
}

/** A step that is left alone keeps its revision, and so its samples. */
function revisionsOf(before: KeptFinish, { settings }: Finish): Revisions {
  const revisions = { ...NEWEST_REVISIONS, ...(hasFinish(before) && { output: before.revisions.output }) };
  for (const name of STEP_NAMES)
    if (name in settings && settings[name] === before.settings[name])
      revisions[name] = before.revisions[name];
  return revisions;
}

function newRow(
  library: Library,
  recordingId: number,
  before: KeptFinish,
  after: Finish & Partial<Pick<KeptFinish, "revisions" | "generation">>,
  { person = library.person, isInherited = false }: Circumstances = {},
): KeptFinish {
  const pinned = { revisions: revisionsOf(before, after), generation: before.generation, ...after };
  return insertFinish(library.store, recordingId, { ...pinned, isInherited, by: person, at: now() });
}

/** False if it changes nothing, and so is no step. Call it in a transaction. */
export function changeFinish(
  library: Library,
  recordingId: number,
  after: Parameters<typeof newRow>[3],
  circumstances: Circumstances = {},
): boolean {
  const { store } = library;
  const before = finishOf(store, recordingId);
  const isRelearned = (after.generation ?? before.generation) !== before.generation;
  const label =
    labelOf(asSet(store, recordingId, before), after) ?? (isRelearned ? "Relearn finish" : undefined);
  if (!label) return false;
  const kept = newRow(library, recordingId, before, after, circumstances);
  putInPlace(library, recordingId, kept, { ...circumstances, action: "finish.set", summary: label });
  const step = insertStep(store, {
    recordingId,
    state: "done",
    label,
    finishId: before.id,
    ...authorOf(library),
  });
  // Alarms do not depend on the finish, so their edits that were undone can still be redone.
  pushStep(store, { recordingId, restorationId: null }, step);
  return true;
}

export const isStepOfFinish = (step: StepRow): boolean => step.restorationId === null && step.tracks === null;

/** Undoes or redoes a change. Call it in a transaction. */
export function swapFinish(
  library: Library,
  step: StepRow,
  entry: { action: string; summary: string },
): void {
  const { store } = library;
  const { recordingId } = step;
  store.run(
    "UPDATE steps SET finishId = (SELECT finishId FROM recordings WHERE id = recordingId) WHERE id = ?",
    step.id,
  );
  putInPlace(library, recordingId, finishWithId(store, recordingId, step.finishId), entry);
}

/** Folds the change into the last step, unless that would take from undo a finish that somebody else set or judged. */
function amendFinish(library: Library, recordingId: number, after: Finish): boolean {
  const { store } = library;
  const subject = { recordingId, restorationId: getRecording(library, recordingId).restorationId };
  const [step, present] = [nextStep(store, subject, "undo"), finishOf(store, recordingId)];
  if (!step || !isStepOfFinish(step) || present.by !== library.person || present.isInherited) return false;
  if (isAnothers(library, step)) return false;
  const before = finishWithId(store, recordingId, step.finishId);
  const isJudged = store.count("reviews WHERE recordingId = ? AND finishId = ?", recordingId, present.id) > 0;
  // One that came back, by undo or by a drag to where it began, ends an earlier gesture.
  const cameBack = store.count("finishes WHERE recordingId = ? AND id > ?", recordingId, present.id) > 0;
  if (isJudged || cameBack || before.generation !== present.generation) return false;
  const summary = labelOf(asSet(store, recordingId, present), after);
  if (!summary) return true;
  const label = labelOf(asSet(store, recordingId, before), after);
  const kept = label ? newRow(library, recordingId, before, after) : before;
  store.update("steps", step.id, label ? { label } : { state: "dropped" });
  putInPlace(library, recordingId, kept, { action: "finish.set", summary });
  return true;
}

function checkedTrims(library: Library, recordingId: number, trims: TrackTrim[]): TrackTrim[] {
  const { fileName, frames } = getRecording(library, recordingId);
  const refuse = (cause: string): never => {
    throw new RunoutError("usage", `${fileName}: ${cause}.`);
  };
  const numbers = new Map(trackRows(library, recordingId).map(({ id, number }) => [id, number]));
  const seen = new Set<number>();
  for (const { trackId, start = 0, end = frames } of trims) {
    const number = numbers.get(trackId) ?? refuse(`it has no track with the id ${trackId}`);
    if (seen.has(trackId)) refuse(`track ${number} is trimmed twice`);
    seen.add(trackId);
    if (start > end || end > frames)
      refuse(
        `the trim of track ${number} must run forwards within frames 0 to ${frames}, not from ${start} to ${end}`,
      );
  }
  return trims
    .map(({ trackId, start, end, fadeIn, fadeOut }) => ({ trackId, start, end, fadeIn, fadeOut }))
    .filter(({ start, end, fadeIn, fadeOut }) => (start ?? end ?? fadeIn ?? fadeOut) !== undefined)
    .sort((a, b) => a.trackId - b.trackId);
}

async function inOneTurn(library: Library, recordingId: number, work: () => void): Promise<StoredFinish> {
  return library.inTurn(recordingId, async () => {
    library.store.write(work);
    const finish = announceFinish(library, recordingId);
    await sweep(library, recordingId);
    return finish;
  });
}

interface GivenFinish extends Omit<Finish, "settings"> {
  settings: GivenSettings;
  stamp?: string;
  amend?: boolean;
}

export function setFinish(library: Library, recordingId: number, given: GivenFinish): Promise<StoredFinish> {
  const settings = parseFinishSettings(given.settings);
  const bypassed = BYPASS_NAMES.filter((name) => given.bypassed.includes(name));
  return inOneTurn(library, recordingId, () => {
    const recording = getRecording(library, recordingId);
    if (given.stamp !== undefined && given.stamp !== stampOf(finishOf(library.store, recordingId))) {
      const cause = "its finish was changed elsewhere meanwhile. Look at it, and make your change again.";
      throw new RunoutError("conflict", `${recording.fileName}: ${cause}`);
    }
    checkFinishFits(recording.fileName, settings, recording);
    const after = { settings, bypassed, trims: checkedTrims(library, recordingId, given.trims) };
    if (!(given.amend && given.stamp !== undefined && amendFinish(library, recordingId, after)))
      changeFinish(library, recordingId, after);
  });
}

export function relearnFinish(library: Library, recordingId: number): Promise<StoredFinish> {
  const { store } = library;
  return inOneTurn(library, recordingId, () => {
    const kept = finishOf(store, recordingId);
    const after = { ...asSet(store, recordingId, kept), generation: nextGeneration(store, recordingId) };
    changeFinish(library, recordingId, after, { isInherited: kept.isInherited });
  });
}
