/** A thread's first repairs are several times slower than the rest, as its code is still being compiled. */
import { setTimeout } from "node:timers/promises";
import { withMaster } from "../audio.ts";
import type { Library } from "../library.ts";
import { alarmRow } from "../restorations/alarms.ts";
import { Draft } from "./draft.ts";
import { repairDraft } from "./repair-draft.ts";
import { publishedRow } from "../restorations/restorations.ts";

/** The editor's first picture comes first. */
const DELAY_MS = 1000;

/** Repairs one alarm as the method found it and as a person would set it, and keeps neither. Never fails. */
export async function rehearseEdit(library: Library, restorationId: number): Promise<void> {
  await setTimeout(DELAY_MS, undefined, { ref: false });
  try {
    const workers = library.workers("edits");
    const restoration = publishedRow(library, restorationId);
    const first = "SELECT id FROM alarms WHERE restorationId = ? AND state = 'active' LIMIT 1";
    const row = alarmRow(library, restorationId, library.store.value<number>(first, restorationId) ?? 0);
    if (!row) return;
    for (const detail of [row.detail, null]) {
      const draft = new Draft(library, restoration);
      draft.replace(row, { detail });
      await withMaster(library, restoration.recordingId, (master) => repairDraft(draft, master, workers));
    }
  } catch {
    // Whatever is wrong, the first real edit will report it.
  }
}
