/** Lets a method search again, for a selection or a whole recording, without undoing a person's decisions. */
import type { Alarm, ChannelSpan } from "../../../shared/contract/alarm.ts";
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import { detectSegments } from "../../../shared/engine/pipeline.ts";
import type { AudioReader } from "../../audio/reader.ts";
import { inSlices } from "../in-slices.ts";
import { chooseTreatment, exactly } from "../catalogue/presets.ts";
import { type AlarmRow, alarmRowsIn, editedAlarmRows, rowOf } from "../restorations/alarms.ts";
import { collide, type Draft } from "./draft.ts";
import { selected } from "./edit-actions.ts";
import { studyMaster } from "../restorations/recipes.ts";
import { protectionsOf, type RestorationRow } from "../restorations/restorations.ts";

const sameSpan = (a: ChannelSpan, b: ChannelSpan): boolean =>
  a.channel === b.channel && a.start === b.start && a.end === b.end;

/** A new alarm yields to any that a person edited, unless the person had seen this very alarm and left it. */
function yieldsToPerson(alarm: ChannelSpan, earlier: AlarmRow[]): boolean {
  const met = earlier.filter((row) => collide(row, alarm));
  return met.some((row) => row.edited) && !met.some((row) => !row.edited && sameSpan(row, alarm));
}

export async function rescan(
  draft: Draft,
  edit: Extract<Edit, { action: "rescan" }>,
  master: AudioReader,
): Promise<void> {
  const { library } = draft;
  const spans = selected(edit, master.info);
  const range = { start: edit.start, end: edit.end };
  const isSelected = (alarm: ChannelSpan): boolean => spans.some((span) => collide(span, alarm));
  const workers = library.workers("requests");
  let recipeId: number | null = null;
  if (edit.presetId || edit.treatment) {
    const treatment = exactly(library, chooseTreatment(library, null, edit));
    recipeId = draft.addRecipe(await studyMaster(library, master.path, treatment, { workers }));
  }
  const replaced = new Map<number, AlarmRow>();
  const fresh: Alarm[] = [];
  for await (const { span, block, alarms } of detectSegments(master, draft.recipe(recipeId), workers, {
    range,
  })) {
    const earlier = draft.within({
      start: block.start,
      end: Math.max(span.end, ...alarms.map(({ end }) => end)),
    });
    for (const row of earlier) if (!row.edited && isSelected(row)) replaced.set(row.id, row);
    fresh.push(...alarms.filter((alarm) => isSelected(alarm) && !yieldsToPerson(alarm, earlier)));
  }
  await inSlices(replaced.values(), (row) => draft.remove(row));
  await inSlices(fresh, (alarm) => draft.add({ ...rowOf(alarm), recipeId }));
}

/** Brings a person's alarms, deletions, disablings and protections from an earlier version into a new one. */
export async function carryEdits(draft: Draft, earlier: RestorationRow): Promise<void> {
  const { library, restoration } = draft;
  const edited = editedAlarmRows(library, earlier.id);
  await inSlices(edited, (row) => {
    for (const alarm of alarmRowsIn(library, restoration, row)) {
      if (collide(alarm, row) && yieldsToPerson(alarm, alarmRowsIn(library, earlier, alarm)))
        draft.remove(alarm);
    }
    draft.add({ ...row, recipeId: row.origin === "person" ? null : (row.recipeId ?? earlier.recipeId) });
  });
  await draft.setProtections(protectionsOf(earlier), protectionsOf(earlier));
}
