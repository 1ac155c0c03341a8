/** `library restore`. */
import type { TreatmentChoice } from "../../../shared/contract/api/catalogue.ts";
import { DEFAULT_METHOD } from "../../../shared/engine/methods/index.ts";
import { readTemplateSet } from "../../files/read-text.ts";
import { queueRestorations } from "../../library/queue/jobs.ts";
import type { Library } from "../../library/library.ts";
import { checkMasters } from "../../library/masters/masters.ts";
import { idOfName } from "../../library/catalogue/named-records.ts";
import { chooseTreatment, exactly } from "../../library/catalogue/presets.ts";
import { isRestoredWith } from "../../library/restorations/restorations.ts";
import { findTemplateSet, saveTemplateSet } from "../../library/templates/template-sets.ts";
import { reportFailure, warn } from "../terminal.ts";
import { chosenIds, type LibraryCall, show, withLibrary } from "./call.ts";
import { runRestorations } from "./see-through.ts";
import { RunoutError } from "../../../shared/errors.ts";

async function choiceOf(
  library: Library,
  { preset, method, set, templates }: LibraryCall,
): Promise<TreatmentChoice> {
  const presetId = preset === undefined ? undefined : idOfName(library, "preset", preset);
  if (preset !== undefined && !presetId)
    throw new RunoutError("missing", `there is no preset "${preset}" in this library.`);
  if (!method && !set && !templates) return { presetId };
  let templateSetId = null;
  if (templates) {
    const given = await readTemplateSet(templates, (message) => warn(templates, message));
    const note = `Imported from ${templates}.`;
    templateSetId = findTemplateSet(library, given) ?? saveTemplateSet(library, given, { note }).id;
  }
  return { presetId, treatment: { method: method ?? DEFAULT_METHOD, settings: set ?? {}, templateSetId } };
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
    const choice = await choiceOf(library, call);
    const ids = chosen.filter((id) => !call.all || call.force || !isRestored(library, id, choice));
    await checkMasters(library, ids);
    const { jobIds, refused } = await queueRestorations(library, ids, choice);
    for (const { message } of refused) reportFailure(message);
    const made = await runRestorations(library, jobIds, call);
    show(call, made, chosen.length > ids.length ? [`Already restored: ${chosen.length - ids.length}.`] : []);
  });
}
