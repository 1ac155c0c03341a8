/** Undo and redo put back the very samples, tracks or finish that were there. Nothing is computed, and the master is not needed. */
import type { NextSteps, StepResult } from "../../../shared/contract/api/restorations.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { checkMayTurn, ownedStep } from "../callers.ts";
import { announceFinish, isStepOfFinish, swapFinish } from "../finish/changes.ts";
import { inSlices } from "../in-slices.ts";
import { changeBetween } from "../layers/alarm-layer.ts";
import { layersOfStep, type StepRow } from "../layers/layers.ts";
import { netChange } from "../layers/net-change.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import { type Direction, nextStep, turnStep } from "../layers/undo-history.ts";
import type { Library } from "../library.ts";
import { getRestoration } from "../restorations/restorations.ts";
import { swapTracks } from "../review/set-tracks.ts";
import { changeCurrent, type Effect, noteChange, spansOfChange } from "./changes.ts";
import { announce, conclude, outcomeOf } from "./conclude.ts";
import { getRecording } from "../catalogue/recordings.ts";

async function effectOf(step: StepRow, from: StoredRendition, to: StoredRendition): Promise<Effect> {
  const pages = layersOfStep(from.store, step.id).map(({ page }) => page);
  const effect: Effect = { before: [], after: [], spans: spansOfChange(await netChange(from, to, pages)) };
  await inSlices(pages, (page) => {
    const before = from.alarmsOfPage(page);
    noteChange(effect, before, changeBetween(before, to.alarmsOfPage(page)));
  });
  return effect;
}

export function getNextSteps(library: Library, recordingId: number): NextSteps {
  const subject = { recordingId, restorationId: getRecording(library, recordingId).restorationId };
  const [undoStep, redoStep] = (["undo", "redo"] as const).map((direction) =>
    ownedStep(library, nextStep(library.store, subject, direction)),
  );
  return { undo: undoStep?.label ?? null, redo: redoStep?.label ?? null, undoStep, redoStep };
}

export async function stepEdits(
  library: Library,
  recordingId: number,
  direction: Direction,
  confirmedStep?: number,
): Promise<StepResult> {
  const { store } = library;
  const isUndo = direction === "undo";
  const result = await changeCurrent(library, recordingId, async (current): Promise<() => StepResult> => {
    const subject = { recordingId, restorationId: current?.restoration.id ?? null };
    const step = nextStep(store, subject, direction);
    if (!step) throw new RunoutError("conflict", `there is nothing to ${direction}.`);
    checkMayTurn(library, step, direction, confirmedStep);
    const summary = `${isUndo ? "Undid" : "Redid"} "${step.label}"`;
    const turn = (): void => {
      if (nextStep(store, subject, direction)?.id !== step.id)
        throw new RunoutError(
          "conflict",
          `the tracks or the finish were changed elsewhere meanwhile. Look at them, and ${direction} again.`,
        );
      turnStep(store, step, isUndo ? "undone" : "done");
    };
    if (!current || step.restorationId === null) {
      return () => {
        turn();
        const finish = isStepOfFinish(step);
        const action = `${finish ? "finish" : "tracks"}.${isUndo ? "undone" : "redone"}`;
        (finish ? swapFinish : swapTracks)(library, step, { action, summary });
        const restoration = current ? getRestoration(library, current.restoration.id) : null;
        return { restoration, changed: [], removed: [], spans: [], tracks: !finish, finish };
      };
    }
    const target = current.at(isUndo ? step.parentId : step.id);
    const outcome = await outcomeOf(await effectOf(step, current, target));
    return () => {
      turn();
      const entry = { action: isUndo ? "alarms.undone" : "alarms.redone", summary };
      return {
        ...conclude(library, current.restoration, target.head, outcome, entry),
        tracks: false,
        finish: false,
      };
    };
  });
  if (result.finish) announceFinish(library, recordingId);
  else if (result.restoration && !result.tracks)
    announce(library, { ...result, restoration: result.restoration });
  return result;
}
