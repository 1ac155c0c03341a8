import type { Recording } from "../../shared/contract/api/recordings.ts";
import { libraryTake } from "./library-takes.ts";
import { Player } from "./player.svelte.ts";
import type { Take } from "./take.ts";

/** Plays a recording's master as the take "original", beside any `others`. */
export function originalPlayer(recording: Recording, others: Record<string, Take> = {}): Player {
  const original = libraryTake(() => ({ id: recording.id }), "original", recording.channels);
  return new Player<string>(recording, { original, ...others });
}
