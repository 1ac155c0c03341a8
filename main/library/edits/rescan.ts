/** Lets a method search a selection again, without undoing a person's decisions. */
import type { Alarm, ChannelSpan, KindName } from "../../../shared/contract/alarm.ts";
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import { collide, hull } from "../../../shared/engine/basics/spans.ts";
import { searchSegments } from "../../../shared/engine/pipeline.ts";
import { type RenditionAlarm, sameSpanAndKind } from "../../../shared/rendition/rendition.ts";
import type { AudioReader } from "../../audio/reader.ts";
import { chooseTreatment, exactly } from "../catalogue/presets.ts";
import { inSlices } from "../in-slices.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import { studyMaster } from "../restorations/recipes.ts";
import type { Draft } from "./draft.ts";
import { selected } from "./limits.ts";

/** A thump's ringing and a stretch of crackle hold clicks, so a decision on one says nothing of the other. */
const STRATA: Record<KindName, string> = {
  click: "pulse",
  burst: "pulse",
  gap: "pulse",
  thump: "ringing",
  crack: "ringing",
  crackle: "crackle",
};

/** Whether two alarms may be accounts of the same damage. */
export const areRivals = (a: RenditionAlarm, b: RenditionAlarm): boolean =>
  collide(a, b) && STRATA[a.kind ?? "click"] === STRATA[b.kind ?? "click"];

/** A new alarm yields to any rival that a person edited, unless the person had seen this very alarm and left it. */
export function yieldsToPerson(alarm: RenditionAlarm, earlier: RenditionAlarm[]): boolean {
  const met = earlier.filter((row) => areRivals(row, alarm));
  return met.some((row) => row.edited) && !met.some((row) => !row.edited && sameSpanAndKind(row, alarm));
}

export async function rescan(
  draft: Draft,
  edit: Extract<Edit, { action: "rescan" }>,
  master: AudioReader,
  signal?: AbortSignal,
): Promise<void> {
  const { library } = draft;
  const spans = selected(edit, master.info);
  const isSelected = (alarm: ChannelSpan): boolean => spans.some((span) => collide(span, alarm));
  const workers = library.workers("requests");
  let recipe: number | undefined;
  if (edit.presetId || edit.treatment) {
    const treatment = exactly(library, chooseTreatment(library, null, edit));
    recipe = draft.addRecipe(await studyMaster(library, master.path, treatment, { workers, signal }));
  }
  const replaced = new Map<number, AlarmRow>();
  const fresh: Alarm[] = [];
  const options = { range: { start: edit.start, end: edit.end }, signal };
  for await (const { span, alarms } of searchSegments(master, draft.recipe(recipe), workers, options)) {
    const earlier = draft.alarmsIn(hull([span, ...alarms]));
    for (const row of earlier) if (!row.edited && isSelected(row)) replaced.set(row.id, row);
    const edited = earlier.filter((row) => row.edited);
    const yields = (alarm: Alarm): boolean =>
      edited.some((row) => collide(row, alarm)) && yieldsToPerson(alarm, earlier);
    for (const alarm of alarms) if (isSelected(alarm) && !yields(alarm)) fresh.push(alarm);
  }
  await inSlices(replaced.values(), (row) => draft.remove(row));
  await inSlices(fresh, (alarm) => draft.add({ ...alarm, recipe }));
  if (replaced.size + fresh.length === 0) return;
  for (const span of spans) draft.mark({ action: "rescan", ...span, recipe, by: draft.signature });
}
