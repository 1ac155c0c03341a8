/** Measures a finished side, in the background. */
import type { FinishLevels } from "../../../shared/contract/api/finish.ts";
import { type Levels, measureFinish } from "../../workers/finish/render.ts";
import type { Library } from "../library.ts";
import { planOf } from "./planned.ts";
import { perLibrary, Results, unlessAborted } from "./shared-work.ts";
import { type LibrarySide, sideOf } from "./side.ts";
import { stampOf } from "./stored.ts";

const MOST_LEVELS_KEPT = 64;

/** Undefined for one that was abandoned. */
const measurements = perLibrary(() => new Results<Levels | undefined>(MOST_LEVELS_KEPT));

function isPresent(library: Library, side: LibrarySide): boolean {
  try {
    return sideOf(library, side.recordingId).key === side.key;
  } catch {
    // It was removed, or the library closed. Whoever waits meets the same fault.
    return false;
  }
}

async function measure(library: Library, side: LibrarySide): Promise<Levels | undefined> {
  const stale = new AbortController();
  const stopWatching = library.events.listen(({ type }) => {
    if (type !== "queue" && type !== "activity" && !isPresent(library, side)) stale.abort();
  });
  try {
    const { plan } = await planOf(library, side, stale.signal);
    // The queue's threads give way to playback, and leave those of requests free.
    return await measureFinish(library.workers("queue"), side.restored, plan, stale.signal);
  } catch (error) {
    if (!stale.signal.aborted) throw error;
    measurements(library).forget(side.key);
    return undefined;
  } finally {
    stopWatching();
  }
}

/** One for each track, if the side has been measured as it stands. */
export function measuredGainsDb(library: Library, side: LibrarySide): number[] | undefined {
  return measurements(library).settled(side.key)?.gainsDb;
}

/** If the finish or the audio changes meanwhile, it is the new one that is measured. */
export async function getFinishLevels(
  library: Library,
  recordingId: number,
  signal?: AbortSignal,
): Promise<FinishLevels> {
  for (;;) {
    const side = sideOf(library, recordingId);
    const measuring = measurements(library).of(side.key, () => measure(library, side));
    const levels = await unlessAborted(measuring, signal);
    if (!levels) continue;
    const { gainsDb, warnings } = levels;
    const tracks = side.tracks.map(({ id }, i) => ({
      trackId: id,
      gainDb: gainsDb[i],
      loudness: levels.tracks[i],
    }));
    return { stamp: stampOf(side.finish), side: levels.side, tracks, warnings };
  }
}
