/** A person's edits. Each is on the disk before it is acknowledged. */
import type { Edit, EditResult } from "../../../shared/contract/api/restorations.ts";
import type { AudioReader } from "../../audio/reader.ts";
import type { WorkerPool } from "../../workers/worker-pool.ts";
import { withMaster } from "../audio.ts";
import { chooseTreatment, exactly } from "../catalogue/presets.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { Breather, inSlices } from "../in-slices.ts";
import { restorationRow } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import { pushStep } from "../layers/undo-history.ts";
import type { Library } from "../library.ts";
import { beginRestoration } from "../restorations/first-step.ts";
import { studyMaster } from "../restorations/recipes.ts";
import { discardUnfinished, getRestoration, publishRestoration } from "../restorations/restorations.ts";
import { changeCurrent, type Stage } from "./changes.ts";
import { announce, conclude, outcomeOf } from "./conclude.ts";
import { Draft } from "./draft.ts";
import { applyEdit, labelOf } from "./edit-actions.ts";
import { checkJoined } from "./limits.ts";
import { markCrack } from "./mark-crack.ts";
import { rescan } from "./rescan.ts";

/** An edit of more stretches than this is repaired on all cores, and leaves the quick thread to other edits. */
const LARGEST_QUICK_EDIT = 3;

/** Returns the function that commits the draft, as one step to undo. */
export async function prepareStep(
  draft: Draft,
  stage: Stage,
  staging: { label: string; master: AudioReader; signal?: AbortSignal },
): Promise<() => EditResult> {
  const { library } = draft;
  const { restoration } = draft.base;
  if (draft.isEmpty)
    return () => ({
      restoration: getRestoration(library, restoration.id),
      changed: [],
      removed: [],
      spans: [],
    });
  const workersFor = (stretches: number): WorkerPool =>
    library.workers(stretches > LARGEST_QUICK_EDIT ? "requests" : "edits");
  const step = await stage(draft, { ...staging, workersFor });
  const outcome = await outcomeOf(step);
  return () => {
    pushStep(library.store, { recordingId: restoration.recordingId, restorationId: restoration.id }, step.id);
    return conclude(library, restoration, step.id, outcome, {
      action: "alarms.edited",
      summary: staging.label,
    });
  };
}

/** An empty restoration, whose recipe will repair the person's alarms. */
async function beginByHand(library: Library, recordingId: number, master: AudioReader): Promise<number> {
  const treatment = exactly(library, chooseTreatment(library, getRecording(library, recordingId).sourceId));
  const recipe = await studyMaster(library, master.path, treatment, { workers: library.workers("requests") });
  return beginRestoration(library, recordingId, { recipes: [{ ...recipe, warnings: [] }], detected: false })
    .id;
}

export async function draftEdits(
  draft: Draft,
  edits: Edit[],
  master: AudioReader,
  signal?: AbortSignal,
): Promise<void> {
  await draft.load(edits.flatMap((edit) => ("ids" in edit ? edit.ids : [])));
  const breather = new Breather();
  for (const edit of edits) {
    if (edit.action === "rescan") await rescan(draft, edit, master, signal);
    else if (edit.action === "mark-crack") await markCrack(draft, edit, master, signal);
    else await applyEdit(draft, edit, master);
    await breather.breathe();
  }
  await inSlices(draft.pages, (page) => {
    for (const row of draft.changeOf(page).put) if (row.origin === "person") checkJoined(draft, row);
  });
}

/** Applies the edits in order, as one step to undo. If one is refused, or it is cancelled, none is made. */
export function editRecording(
  library: Library,
  recordingId: number,
  edits: Edit[],
  signal?: AbortSignal,
): Promise<EditResult> {
  return editAsPlanned(library, recordingId, signal, async () => ({ edits }));
}

/** For edits that depend on the state that they meet. `plan` runs in the recording's turn, and again if that was overtaken. */
export async function editAsPlanned(
  library: Library,
  recordingId: number,
  signal: AbortSignal | undefined,
  plan: (master: AudioReader) => Promise<{ edits: Edit[]; label?: string }>,
): Promise<EditResult> {
  const { store } = library;
  let begun: number | undefined;
  const compute = (current: StoredRendition | undefined, stage: Stage) =>
    withMaster(library, recordingId, async (master) => {
      const { edits, label = labelOf(edits) } = await plan(master);
      if (!current) begun ??= await beginByHand(library, recordingId, master);
      const draft = new Draft(
        library,
        current ?? new StoredRendition(store, restorationRow(store, begun ?? 0)),
      );
      await draftEdits(draft, edits, master, signal);
      const commit = await prepareStep(draft, stage, { label, master, signal });
      return () => {
        signal?.throwIfAborted();
        if (!current) publishRestoration(library, draft.base.restoration.id);
        return commit();
      };
    });
  try {
    const result = await changeCurrent(library, recordingId, compute);
    announce(library, result);
    return result;
  } finally {
    if (begun) discardUnfinished(library, begun);
  }
}
