/** The surface noise that is kept with a source, for its sides that have no silent groove. */
import type { Source } from "../../../shared/contract/api/catalogue.ts";
import type { Finish, KeptNoise } from "../../../shared/contract/finish.ts";
import { activeFinish } from "../../../shared/engine/finish/settings.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { getSource } from "../catalogue/sources.ts";
import { now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { findingOf, keepFinding, type Shelf } from "./findings.ts";
import type { KeptFinish } from "./stored.ts";

/** Findings, beside the answers to the engine's questions. */
const KEPT_NOISE = "kept noise";
const NO_NOISE = "no kept noise";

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

/** As JSON. */
function presentNoise({ store }: Library, recordingId: number): string | undefined {
  const sql = "SELECT noise FROM keptNoises WHERE sourceId = (SELECT sourceId FROM recordings WHERE id = ?)";
  return store.value<string>(sql, recordingId);
}

/**
 * The source's, as it was when this generation first needed it. A finish that then did without it goes on doing so,
 * unless it names the source.
 */
export function pinnedNoise(library: Library, shelf: Shelf, { settings }: Finish): KeptNoise | undefined {
  const { store } = library;
  const isNamed = settings.noise === "source";
  const pinned = (): unknown =>
    !isNamed && findingOf(store, shelf, NO_NOISE) ? null : findingOf(store, shelf, KEPT_NOISE);
  if (pinned() === undefined)
    store.write(() => {
      const noise = presentNoise(library, shelf.recordingId);
      if (pinned() !== undefined) return;
      if (noise) keepFinding(store, shelf, KEPT_NOISE, JSON.parse(noise));
      else if (!isNamed) keepFinding(store, shelf, NO_NOISE, true);
    });
  return (pinned() ?? undefined) as KeptNoise | undefined;
}

/** A finish may be approved before it has ever been planned, as in bulk. Call it in a transaction. */
export function pinNoiseForReview(library: Library, recordingId: number, finish: KeptFinish): void {
  const { hiss, noise = "source" } = activeFinish(finish).settings;
  if (hiss && noise === "source")
    pinnedNoise(library, { recordingId, generation: finish.generation }, finish);
}

export function hasNewerNoise(library: Library, shelf: Shelf, finish: Finish): boolean {
  const noise = presentNoise(library, shelf.recordingId);
  return noise !== undefined && noise !== JSON.stringify(pinnedNoise(library, shelf, finish));
}
