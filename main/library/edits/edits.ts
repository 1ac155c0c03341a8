/** A person's edits, with undo and redo. Each is on the disk before it is acknowledged. */
import type { Edit, EditResult } from "../../../shared/contract/api/restorations.ts";
import { RunoutError } from "../../../shared/errors.ts";
import type { AudioReader } from "../../audio/reader.ts";
import { withMaster } from "../audio.ts";
import { found } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { chooseTreatment, exactly } from "../catalogue/presets.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { refreshTracks } from "../review/tracks.ts";
import { type AlarmRow, storedAlarmOf } from "../restorations/alarms.ts";
import { type Applied, applyChange, applyDraft, type Change, changeCurrent } from "./changes.ts";
import { Draft } from "./draft.ts";
import { applyEdit, labelOf } from "./edit-actions.ts";
import { studyMaster } from "../restorations/recipes.ts";
import { repairDraft, type Repairs } from "./repair-draft.ts";
import { rescan } from "./rescan.ts";
import {
  beginRestoration,
  currentRow,
  discardUnfinished,
  getRestoration,
  nextEdit,
  publishRestoration,
  restorationRow,
  type RestorationRow,
} from "../restorations/restorations.ts";

/** The history lists no more of one step's alarms than this. */
const MOST_LOGGED_ALARMS = 100;
/** An edit of more alarms than this is repaired on all cores, and leaves the quick thread to other edits. */
const LARGEST_QUICK_EDIT = 500;

function saveReversal({ store }: Library, editId: number, { pages, ...reversal }: Change): void {
  store.update("edits", editId, { reversal: JSON.stringify(reversal) });
  store.run("DELETE FROM editPages WHERE editId = ?", editId);
  for (const [page, data] of pages) store.insert("editPages", { editId, page, data });
}

function readReversal({ store }: Library, editId: number): Change {
  const json = found(store.value<string>("SELECT reversal FROM edits WHERE id = ?", editId), "edit", editId);
  const rows = store.all<{ page: number; data: Buffer | null }>(
    "SELECT * FROM editPages WHERE editId = ?",
    editId,
  );
  return { ...JSON.parse(json), pages: new Map(rows.map(({ page, data }) => [page, data])) };
}

/** What follows any change: reviews are reconsidered, and the history is told. */
function conclude(
  library: Library,
  { id, recordingId }: RestorationRow,
  { written, reversal }: Applied,
  entry: { action: string; summary: string },
): EditResult {
  const visible = (rows: AlarmRow[]) => rows.filter(({ state }) => state !== "deleted").map(storedAlarmOf);
  const [before, changed] = [visible(reversal.put), visible(written)];
  const remaining = new Set(changed.map((alarm) => alarm.id));
  const restoration = getRestoration(library, id);
  logHistory(library, entry.action, `${entry.summary} in ${getRecording(library, recordingId).fileName}.`, {
    recordingId,
    details: {
      restorationId: id,
      revision: restoration.revision,
      before: before.slice(0, MOST_LOGGED_ALARMS),
      after: changed.slice(0, MOST_LOGGED_ALARMS),
      protections: restoration.protections,
    },
  });
  refreshTracks(library, recordingId, reversal.spans);
  library.events.changed("restorations");
  const removed = before.map((alarm) => alarm.id).filter((alarmId) => !remaining.has(alarmId));
  return { restoration, changed, removed, spans: reversal.spans };
}

function announced(library: Library, result: EditResult): EditResult {
  const { id, recordingId, revision } = result.restoration;
  library.events.emit({ type: "edited", recordingId, restorationId: id, revision, spans: result.spans });
  return result;
}

function commit(draft: Draft, repairs: Repairs, label: string): EditResult {
  const { library, restoration } = draft;
  if (restoration.version === null) publishRestoration(library, restoration.id);
  if (draft.isEmpty)
    return { restoration: getRestoration(library, restoration.id), changed: [], removed: [], spans: [] };
  const applied = applyDraft(draft, repairs);
  library.store.run("DELETE FROM edits WHERE restorationId = ? AND undone = 1", restoration.id);
  const editId = library.store.insert("edits", { restorationId: restoration.id, label, reversal: "" });
  saveReversal(library, editId, applied.reversal);
  return conclude(library, restoration, applied, { action: "alarms.edited", summary: label });
}

/** An empty restoration, whose recipe will repair the person's alarms. */
async function beginByHand(library: Library, recordingId: number, master: AudioReader): Promise<number> {
  const treatment = exactly(library, chooseTreatment(library, getRecording(library, recordingId).sourceId));
  const recipe = await studyMaster(library, master.path, treatment, { workers: library.workers("requests") });
  return beginRestoration(library, recordingId, { ...recipe, warnings: [] });
}

/** Applies the edits in order, as one step to undo. If one is refused, none is made. */
export async function editRecording(
  library: Library,
  recordingId: number,
  edits: Edit[],
): Promise<EditResult> {
  let begun: number | undefined;
  const compute = (current: RestorationRow | undefined) =>
    withMaster(library, recordingId, async (master) => {
      const id = current?.id ?? (begun ??= await beginByHand(library, recordingId, master));
      const draft = new Draft(library, restorationRow(library, id));
      for (const edit of edits) {
        if (edit.action === "rescan") await rescan(draft, edit, master);
        else await applyEdit(draft, edit, master.info);
      }
      const lane = draft.touched.length > LARGEST_QUICK_EDIT ? "requests" : "edits";
      const repairs = await repairDraft(draft, master, library.workers(lane));
      return () => commit(draft, repairs, labelOf(edits));
    });
  try {
    return announced(library, await changeCurrent(library, recordingId, compute));
  } finally {
    if (begun) discardUnfinished(library, begun);
  }
}

/** Puts back the very samples that were there; nothing is computed, and the master is not needed. */
export async function stepEdits(
  library: Library,
  recordingId: number,
  direction: "undo" | "redo",
): Promise<EditResult> {
  const step = (): EditResult => {
    const restoration = currentRow(library, recordingId);
    const edit = restoration && nextEdit(library, restoration.id, direction);
    if (!edit) throw new RunoutError("conflict", `there is nothing to ${direction}.`);
    const applied = applyChange(library, restoration.id, readReversal(library, edit.id));
    saveReversal(library, edit.id, applied.reversal);
    library.store.update("edits", edit.id, { undone: direction === "undo" ? 1 : 0 });
    const summary = `${direction === "undo" ? "Undid" : "Redid"} "${edit.label}"`;
    return conclude(library, restoration, applied, {
      action: direction === "undo" ? "alarms.undone" : "alarms.redone",
      summary,
    });
  };
  return library.inTurn(recordingId, () => announced(library, library.store.write(step)));
}
