/** What an export reads from the library, and writes to it. */
import type { SampleFormat } from "../../shared/contract/audio.ts";
import { found } from "./database/store.ts";
import { finishOf, type KeptFinish } from "./finish/stored.ts";
import { logHistory } from "./history.ts";
import type { Library } from "./library.ts";

/** `read` sees one state of the library throughout, whatever other processes do. */
export const atOneMoment = <T>({ store }: Library, read: () => T): T => store.read(read);

export function sampleFormatOf({ store }: Library, id: number): SampleFormat {
  const json = store.value<string>(
    "SELECT info -> '$.sampleFormat' FROM recordingDetails WHERE recordingId = ?",
    id,
  );
  return JSON.parse(found(json, "recording", id));
}

/** The entry also keeps the version from being deleted. */
export function logExport(
  library: Library,
  recordingId: number,
  summary: string,
  details: { restorationId: number },
): void {
  library.store.write(() => logHistory(library, "recording.exported", summary, { recordingId, details }));
}

/** A hold that a killed export leaves lapses after this. */
const HOLD_MS = 7 * 24 * 60 * 60 * 1000;

/** Keeps a version from being deleted while its export is under way, which for a bag may be long. */
export function holdVersion({ store }: Library, id: number): void {
  store.update("restorations", id, { heldUntil: new Date(Date.now() + HOLD_MS).toISOString() });
}

/** Never fails: an export stands even if the library has since been closed, or its disk has filled. */
export function releaseVersions({ store }: Library, ids: number[]): void {
  try {
    store.run(
      "UPDATE restorations SET heldUntil = NULL WHERE id IN (SELECT value FROM json_each(?))",
      JSON.stringify(ids),
    );
  } catch {
    // The holds lapse by themselves.
  }
}

export const keptFinishOf = ({ store }: Library, id: number): KeptFinish => finishOf(store, id);
