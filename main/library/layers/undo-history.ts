/** One history to undo covers a recording's tracks, its finish and the edits of its current version. */
import type { Store } from "../database/store.ts";
import type { StepRow } from "./layers.ts";

export type Direction = "undo" | "redo";

export interface Subject {
  recordingId: number;
  restorationId: number | null;
}

const IN_HISTORY = "recordingId = @recordingId AND (restorationId IS NULL OR restorationId = @restorationId)";

/** The step that undo would take back, or that redo would make again. */
export function nextStep(
  store: Store,
  { recordingId, restorationId }: Subject,
  direction: Direction,
): StepRow | undefined {
  return store.get(
    `SELECT id, recordingId, restorationId, parentId, state, turn, label, tracks, finishId, person, browser FROM steps
     WHERE ${IN_HISTORY} AND state = @state ORDER BY turn DESC LIMIT 1`,
    { recordingId, restorationId, state: direction === "undo" ? "done" : "undone" },
  );
}

export function nextSteps(store: Store, subject: Subject): Record<Direction, string | null> {
  return {
    undo: nextStep(store, subject, "undo")?.label ?? null,
    redo: nextStep(store, subject, "redo")?.label ?? null,
  };
}

export function turnStep(
  store: Store,
  { id, recordingId }: Pick<StepRow, "id" | "recordingId">,
  state: "done" | "undone",
): void {
  const last = store.value<number | null>("SELECT max(turn) FROM steps WHERE recordingId = ?", recordingId);
  store.update("steps", id, { state, turn: (last ?? 0) + 1 });
}

/** Makes a new step the one to undo. What could have been redone is dropped, and left to `sweep`. */
export function pushStep(store: Store, { recordingId, restorationId }: Subject, id: number): void {
  store.run(`UPDATE steps SET state = 'dropped' WHERE ${IN_HISTORY} AND state = 'undone'`, {
    recordingId,
    restorationId,
  });
  turnStep(store, { id, recordingId }, "done");
}
