/** Keeps a finish's trims with the boundaries of its tracks. Call these in a transaction. */
import { trimsFollowing } from "../../../shared/engine/finish/follow-tracks.ts";
import type { TrackSpan } from "../../../shared/engine/finish/pieces.ts";
import type { Store } from "../database/store.ts";
import type { StepRow } from "../layers/layers.ts";
import { finishOf, insertFinish } from "./stored.ts";

/** Returns the finish to which undo must go back, or null if it stays. */
export function followTracks(
  store: Store,
  recordingId: number,
  before: TrackSpan[],
  after: TrackSpan[],
): number | null {
  const { id, ...finish } = finishOf(store, recordingId);
  const trims = trimsFollowing(finish.trims, before, after);
  if (JSON.stringify(trims) === JSON.stringify(finish.trims)) return null;
  store.update("recordings", recordingId, {
    finishId: insertFinish(store, recordingId, { ...finish, trims }).id,
  });
  return id;
}

/** Undoes or redoes `followTracks`. */
export function swapFollowed(store: Store, { id, recordingId, finishId }: StepRow): void {
  if (finishId === null) return;
  store.update("steps", id, { finishId: finishOf(store, recordingId).id });
  store.update("recordings", recordingId, { finishId });
}
