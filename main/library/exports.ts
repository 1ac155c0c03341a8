/** What an export reads from the library, and writes to it. */
import type { SampleFormat } from "../../shared/contract/audio.ts";
import { found } from "./database/store.ts";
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
