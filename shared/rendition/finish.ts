/** How a finish enters a fingerprint. It needs no audio: what the steps learn is fixed by the findings' generation. */
import type { Finish, StepName } from "../contract/finish.ts";
import { keptOfSide, pieceOf, type TrackSpan } from "../engine/finish/pieces.ts";
import type { Revisions } from "../engine/finish/revisions.ts";
import { activeFinish, speedOf } from "../engine/finish/settings.ts";
import type { Sha256 } from "./pages/fingerprint.ts";

export interface PinnedFinish extends Finish {
  revisions: Revisions;
  /** Names what was learned from the recording. */
  generation: number;
}

/** `fingerprint` is that of the track's restored samples, and stays as it is if the finish does nothing to them. */
export function finishedFingerprint(
  sha256: Sha256,
  fingerprint: string,
  pinned: PinnedFinish,
  track: TrackSpan,
  master: { frames: number; sampleRate: number },
): string {
  const finish = activeFinish(pinned);
  const { channels, speed, hum, hiss, trim } = finish.settings;
  // The piece stands for these, so that a trim at one end of a side reopens no other track.
  const { start, end, fadeIn, fadeOut } = pieceOf(finish, track, keptOfSide(finish.settings, master));
  const sound = Object.entries({ ...finish.settings, speed: speed && speedOf(finish.settings) })
    .filter(([name, value]) => value && !name.startsWith("fade") && (name !== "trim" || trim === "auto"))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => [name, value, pinned.revisions[name as StepName] ?? null]);
  if (sound.length === 0 && start === track.start && end === track.end && fadeIn + fadeOut === 0)
    return fingerprint;
  const learns = channels === "best" || hum || hiss || trim === "auto";
  // Under `trim=auto`, an end that a person put at the track's boundary is not the one that would be found.
  const own = trim === "auto" ? finish.trims.find(({ trackId }) => trackId === track.id) : undefined;
  const piece = [start, end, fadeIn, fadeOut, own?.start !== undefined, own?.end !== undefined];
  return sha256(
    JSON.stringify([fingerprint, sound, piece, pinned.revisions.output, learns ? pinned.generation : 0]),
  );
}
