/** `library restore`. */
import type { TreatmentChoice } from "../../../shared/contract/api/catalogue.ts";
import { DEFAULT_METHOD } from "../../../shared/engine/methods/index.ts";
import { readTemplateSet } from "../../files/read-text.ts";
import { Queue } from "../../jobs/queue.ts";
import { found } from "../../library/database/store.ts";
import { queueRestorations } from "../../library/jobs.ts";
import type { Library } from "../../library/library.ts";
import { checkMasters } from "../../library/masters.ts";
import { idOfName } from "../../library/named-records.ts";
import { chooseTreatment, exactly } from "../../library/presets.ts";
import { getRecording } from "../../library/recordings.ts";
import { currentRow, getRestoration } from "../../library/restorations/restorations.ts";
import { findTemplateSet, saveTemplateSet } from "../../library/template-sets.ts";
import { print, reportFailure, warn } from "../terminal.ts";
import { chosenIds, type LibraryCall, show, withLibrary } from "./call.ts";
import { seeThrough } from "./see-through.ts";

async function choiceOf(
  library: Library,
  { preset, method, set, templates }: LibraryCall,
): Promise<TreatmentChoice> {
  const presetId =
    preset === undefined ? undefined : found(idOfName(library, "preset", preset), "preset", `"${preset}"`);
  if (!method && !set && !templates) return { presetId };
  let templateSetId = null;
  if (templates) {
    const given = await readTemplateSet(templates);
    const note = `Imported from ${templates}.`;
    templateSetId = findTemplateSet(library, given) ?? saveTemplateSet(library, given, { note }).id;
  }
  return { presetId, treatment: { method: method ?? DEFAULT_METHOD, settings: set ?? {}, templateSetId } };
}

/** With no choice made, any restoration by a method counts, so that a technician's tuning is not displaced. */
function isRestored(library: Library, id: number, choice: TreatmentChoice): boolean {
  const current = currentRow(library, id);
  if (!current?.detected) return false;
  if (!choice.presetId && !choice.treatment) return true;
  const { method, settings, templateVersionId } = exactly(library, chooseTreatment(library, null, choice));
  const same = "recipes WHERE id = ? AND method = ? AND settings = ? AND templateVersionId IS ?";
  return library.store.count(same, current.recipeId, method, JSON.stringify(settings), templateVersionId) > 0;
}

export function restore(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const chosen = chosenIds(library, call);
    const choice = await choiceOf(library, call);
    const ids = chosen.filter((id) => !call.all || call.force || !isRestored(library, id, choice));
    await checkMasters(library, ids);
    const { jobIds, refused } = queueRestorations(library, ids, choice);
    for (const { message } of refused) reportFailure(message);
    const queue = new Queue(library);
    const made = [];
    try {
      for (const jobId of jobIds) {
        const { state, error, recordingId } = await seeThrough(library, queue, jobId);
        const { path, restorationId } = getRecording(library, recordingId);
        if (state !== "done" || !restorationId) {
          reportFailure(error ?? `${path}: its restoration was cancelled.`);
          continue;
        }
        const restoration = getRestoration(library, restorationId);
        made.push(restoration);
        restoration.warnings.forEach((warning) => warn(path, warning));
        if (!call.json)
          print(`${recordingId}\tversion ${restoration.version}\t${restoration.alarms} alarms\t${path}`);
      }
    } finally {
      await queue.stop();
    }
    show(call, made, chosen.length > ids.length ? [`Already restored: ${chosen.length - ids.length}.`] : []);
  });
}
