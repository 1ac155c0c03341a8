/** Makes another version current, with or without the work that people have since done on the present one. */
import type { CarriedEdits, Restoration } from "../../../shared/contract/api/restorations.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { withMaster } from "../audio.ts";
import { logHistory } from "../history.ts";
import { currentRow, publishedRow } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { getRestoration, setCurrent } from "../restorations/restorations.ts";
import { carryEdits } from "./carry.ts";
import { changeCurrent } from "./changes.ts";
import { Draft } from "./draft.ts";
import { prepareStep } from "./edits.ts";

/** What the current version has of people's work, and version `id` lacks. */
export async function findMissingEdits(library: Library, id: number): Promise<CarriedEdits> {
  const { store } = library;
  const row = publishedRow(store, id);
  const current = currentRow(store, row.recordingId);
  if (!current || current.id === id) return { alarms: 0, protections: 0, rescans: 0 };
  return carryEdits(new Draft(library, new StoredRendition(store, row)), new StoredRendition(store, current));
}

/** Carried edits are one step of the chosen version, and can be undone there. */
export function makeCurrent(library: Library, id: number, { carry = false } = {}): Promise<Restoration> {
  const { store } = library;
  const { recordingId, version } = publishedRow(store, id);
  return changeCurrent(library, recordingId, async (current, stage) => {
    const chosen = new StoredRendition(store, publishedRow(store, id));
    let commitCarried: (() => unknown) | undefined;
    if (carry && current && current.restoration.id !== id) {
      const draft = new Draft(library, chosen);
      await carryEdits(draft, current);
      const label = `Carry edits from version ${current.restoration.version}`;
      if (!draft.isEmpty)
        commitCarried = await withMaster(library, recordingId, (master) =>
          prepareStep(draft, stage, { label, master }),
        );
    }
    return () => {
      const latest = publishedRow(store, id);
      if (latest.revision !== chosen.restoration.revision)
        throw new RunoutError("conflict", `version ${version} was edited elsewhere meanwhile. Try again.`);
      commitCarried?.();
      setCurrent(library, latest);
      const summary = `Made version ${version} of ${chosen.master.name} current.`;
      logHistory(library, "restoration.chosen", summary, { recordingId, details: { restorationId: id } });
      return getRestoration(library, id);
    };
  });
}
