/** The findings of a recording's current version, brought up to date if its master is there. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { renditionOf, withMasterIfThere } from "../audio.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { examine, type Examination } from "./examine.ts";
import { isRated, rateRecording } from "./ratings.ts";
import { type Found, storedFindings } from "./stored-tiles.ts";

/** An edit during an examination calls for another. */
const MOST_ROUNDS = 5;

export interface CurrentFindings extends Found {
  rendition: StoredRendition;
}

type Options = Pick<Examination, "signal" | "between"> & { lane?: "requests" | "queue" };

/** Of `span`, or else the whole side. Nothing if it has no version. */
export async function currentFindings(
  library: Library,
  recordingId: number,
  span?: Span,
  { lane = "requests", ...options }: Options = {},
): Promise<CurrentFindings | undefined> {
  for (let round = 0, isOffline = false; ; round++) {
    const rendition = renditionOf(library, recordingId);
    if (!rendition) return undefined;
    const wanted = span ?? rendition.whole;
    const found = storedFindings(rendition, wanted);
    if (found.lacking.length === 0 || isOffline || round === MOST_ROUNDS) {
      if (!isRated(library, recordingId))
        library.store.stage(() => rateRecording(library, recordingId, isOffline ? "unknown" : "kept"));
      return { rendition, ...found };
    }
    isOffline = await withMasterIfThere(library, recordingId, async (master) => {
      if (master)
        await examine(library, rendition, wanted, { master, workers: library.workers(lane), ...options });
      return !master;
    });
  }
}
