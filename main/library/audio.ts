/** A recording as sound: its master, a restoration of it, or the difference. */
import type { AudioSource } from "../../shared/contract/audio.ts";
import { applyPatches } from "../../shared/engine/patches.ts";
import { RunoutError } from "../../shared/errors.ts";
import type { AudioReader } from "../audio/reader.ts";
import type { Library } from "./library.ts";
import { requireMaster } from "./masters/masters.ts";
import { getRecording } from "./catalogue/recordings.ts";
import { readPatches } from "./restorations/patches.ts";
import { publishedRow } from "./restorations/restorations.ts";

export interface AudioRequest {
  recordingId: number;
  /** "removed" is the original less the restored. */
  signal: "original" | "restored" | "removed";
  /** The current one, unless given. With none at all, restored equals original. */
  restorationId?: number | null;
}

/** Refuses a master that is missing or has changed. The reader is valid until `work` ends; do not close it. */
export async function withMaster<T>(
  library: Library,
  recordingId: number,
  work: (master: AudioReader) => Promise<T>,
): Promise<T> {
  return library.masters.use(await requireMaster(library, recordingId), work);
}

function subtract(channels: Float64Array[], restored: Float64Array[]): void {
  channels.forEach((original, channel) => {
    const repaired = restored[channel];
    for (let t = 0; t < original.length; t++) {
      original[t] = Object.is(original[t], repaired[t]) ? 0 : original[t] - repaired[t];
    }
  });
}

/**
 * Each read shows the restoration as it then is, so playback follows edits. An export that must match an
 * approval should check that the restoration's `revision` is the same afterwards.
 */
export async function withAudio<T>(
  library: Library,
  { recordingId, signal, restorationId: chosen }: AudioRequest,
  work: (audio: AudioSource) => Promise<T>,
): Promise<T> {
  if (chosen && publishedRow(library, chosen).recordingId !== recordingId) {
    throw new RunoutError("usage", `restoration ${chosen} is not one of recording ${recordingId}.`);
  }
  const restorationId = chosen ?? getRecording(library, recordingId).restorationId;
  return withMaster(library, recordingId, (master) =>
    work({
      info: master.info,
      async read(start, frames) {
        const channels = await master.read(start, frames);
        if (signal === "original") return channels;
        const restored = signal === "restored" ? channels : channels.map((samples) => samples.slice());
        const span = { start, end: start + channels[0].length };
        if (restorationId) applyPatches(restored, start, readPatches(library, restorationId, span));
        if (signal === "removed") subtract(channels, restored);
        return channels;
      },
    }),
  );
}
