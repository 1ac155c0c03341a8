/** `library restore`. */
import type { PresetId, TreatmentChoice } from "../../../shared/contract/api/catalogue.ts";
import { checkPresetOrMethod } from "../../../shared/contract/shipped-presets.ts";
import { readTemplateSet } from "../../files/read-text.ts";
import { queueRestorations } from "../../library/queue/jobs.ts";
import type { Library } from "../../library/library.ts";
import { checkMasters } from "../../library/masters/masters.ts";
import { chooseTreatment, exactly } from "../../library/catalogue/presets.ts";
import { isRestoredWith } from "../../library/restorations/restorations.ts";
import { findTemplateSet, saveTemplateSet } from "../../library/templates/template-sets.ts";
import { inheritFinish, offerOfOrder } from "../../library/finish/presets.ts";
import { writeInSlices } from "../../library/in-slices.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { reportFailure, warn } from "../terminal.ts";
import { chosenIds, type LibraryCall, show, withLibrary } from "./call.ts";
import { presetIdNamed } from "./presets.ts";
import { runRestorations } from "./see-through.ts";

async function importedSetId(library: Library, path: string): Promise<number> {
  const given = await readTemplateSet(path, (message) => warn(path, message));
  const note = `Imported from ${path}.`;
  return findTemplateSet(library, given) ?? saveTemplateSet(library, given, { note }).id;
}

/** `--set` and `--templates` change what the preset says. */
async function choiceOf(library: Library, call: LibraryCall, presetId?: PresetId): Promise<TreatmentChoice> {
  const { method, set, templates } = call;
  if (!method && !set && !templates) return { presetId };
  const base = chooseTreatment(library, null, { presetId });
  return {
    treatment: {
      method: method ?? base.method,
      settings: { ...base.settings, ...set },
      templateSetId: templates ? await importedSetId(library, templates) : base.templateSetId,
    },
  };
}

/** With no choice made, any restoration by a method counts, so that a technician's tuning is not displaced. */
function isRestored(library: Library, id: number, choice: TreatmentChoice): boolean {
  const isChosen = choice.presetId || choice.treatment;
  return isRestoredWith(
    library,
    id,
    isChosen ? exactly(library, chooseTreatment(library, null, choice)) : undefined,
  );
}

export function restore(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const chosen = chosenIds(library, call);
    checkPresetOrMethod(call);
    const presetId = call.preset === undefined ? undefined : presetIdNamed(library, call.preset);
    const offer = offerOfOrder(library, { presetId, finish: call.finish });
    const choice = await choiceOf(library, call, presetId);
    const ids = chosen.filter((id) => !call.all || call.force || !isRestored(library, id, choice));
    const queued = new Set(ids);
    let finished = 0;
    // Those that need no new version may still lack the finish.
    await writeInSlices(library, offer ? chosen.filter((id) => !queued.has(id)) : [], (id) => {
      const { path, finish } = getRecording(library, id);
      const warning = inheritFinish(library, id, offer);
      if (warning) warn(path, warning);
      if (getRecording(library, id).finish !== finish) finished++;
    });
    await checkMasters(library, ids);
    const { jobIds, refused } = await queueRestorations(library, ids, { ...choice, offer });
    for (const { message } of refused) reportFailure(message);
    const made = await runRestorations(library, jobIds, call);
    const given = finished > 0 ? ` Of those, given the finish: ${finished}.` : "";
    show(
      call,
      made,
      chosen.length > ids.length ? [`Already restored: ${chosen.length - ids.length}.${given}`] : [],
    );
  });
}
