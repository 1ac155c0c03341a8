/** A recording as sound: its master, a rendition of it, or the difference. */
import type { TakeName } from "../../shared/contract/api/audio.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { RunoutError } from "../../shared/errors.ts";
import { openRendition, UNPATCHED } from "../../shared/rendition/rendition.ts";
import type { AudioReader } from "../audio/reader.ts";
import { currentRow, publishedRow } from "./layers/rows.ts";
import { StoredRendition } from "./layers/stored-rendition.ts";
import type { Library } from "./library.ts";
import { requireMaster } from "./masters/masters.ts";

export interface AudioRequest {
  recordingId: number;
  signal: TakeName;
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

/** For work that can do without: `work` is given nothing if the master is missing, changed or unreadable. */
export async function withMasterIfThere<T>(
  library: Library,
  recordingId: number,
  work: (master: AudioReader | undefined) => Promise<T>,
): Promise<T> {
  let isOpen = false;
  try {
    return await withMaster(library, recordingId, (master) => ((isOpen = true), work(master)));
  } catch (error) {
    if (isOpen || !(error instanceof RunoutError)) throw error;
    return work(undefined);
  }
}

/** Of the current version unless another is named, as it stands now. */
export function renditionOf(
  { store }: Library,
  recordingId: number,
  restorationId?: number | null,
): StoredRendition | undefined {
  const row = restorationId ? publishedRow(store, restorationId) : currentRow(store, recordingId);
  if (row && row.recordingId !== recordingId)
    throw new RunoutError("usage", `restoration ${restorationId} is not one of recording ${recordingId}.`);
  return row && new StoredRendition(store, row);
}

export async function withAudio<T>(
  library: Library,
  { recordingId, signal, restorationId }: AudioRequest,
  work: (audio: AudioSource) => Promise<T>,
): Promise<T> {
  return withMaster(library, recordingId, (master) =>
    work(openRendition(renditionOf(library, recordingId, restorationId) ?? UNPATCHED, master, signal)),
  );
}
