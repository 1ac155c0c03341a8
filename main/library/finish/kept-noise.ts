/** The surface noise that is kept with a source, for its sides that have no silent groove. */
import type { Source } from "../../../shared/contract/api/catalogue.ts";
import type { KeptNoise } from "../../../shared/contract/finish.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { getSource } from "../catalogue/sources.ts";
import { now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { findingOf, keepFinding, KEPT_NOISE, type Shelf } from "./findings.ts";

/** Call it in a transaction. */
export function saveNoise(library: Library, sourceId: number, recordingId: number, noise: KeptNoise): void {
  const { fileName } = getRecording(library, recordingId);
  const { name } = getSource(library, sourceId);
  library.store.run(
    "INSERT OR REPLACE INTO keptNoises VALUES (?, ?, ?, ?, ?)",
    ...[sourceId, fileName, now(), library.person, JSON.stringify(noise)],
  );
  logHistory(library, "noise.kept", `Kept the noise of ${fileName} with the source "${name}".`, {
    recordingId,
    details: { sourceId },
  });
  library.events.changed("sources");
}

export function forgetNoise(library: Library, sourceId: number): Source {
  return library.store.write(() => {
    const { name, keptNoise } = getSource(library, sourceId);
    if (keptNoise) {
      library.store.run("DELETE FROM keptNoises WHERE sourceId = ?", sourceId);
      logHistory(library, "noise.forgotten", `Forgot the noise that was kept with the source "${name}".`, {
        details: { sourceId, ...keptNoise },
      });
      library.events.changed("sources");
    }
    return getSource(library, sourceId);
  });
}

/** The source's, as it was when this generation first used it. */
export function pinnedNoise({ store }: Library, shelf: Shelf): KeptNoise | undefined {
  const pinned = findingOf(store, shelf, KEPT_NOISE);
  if (pinned !== undefined) return pinned as KeptNoise;
  const noise = store.value<string>(
    "SELECT noise FROM keptNoises WHERE sourceId = (SELECT sourceId FROM recordings WHERE id = ?)",
    shelf.recordingId,
  );
  if (noise === undefined) return undefined;
  return store.write(() => keepFinding(store, shelf, KEPT_NOISE, JSON.parse(noise))) as KeptNoise;
}
