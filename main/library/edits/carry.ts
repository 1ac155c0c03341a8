/** Brings people's work from one version into another, under their own names. */
import type { CarriedEdits } from "../../../shared/contract/api/restorations.ts";
import { collide, intersection } from "../../../shared/engine/basics/spans.ts";
import type { Mark } from "../../../shared/rendition/marks.ts";
import { pagesOf } from "../../../shared/rendition/pages/page.ts";
import { SpanMap } from "../../../shared/rendition/span-map.ts";
import { alarmsByPage } from "../../../shared/rendition/story.ts";
import { Breather, inSlices } from "../in-slices.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Draft } from "./draft.ts";
import { areRivals, yieldsToPerson } from "./rescan.ts";
import { decidedAt, isSameAlarm, withdraw } from "./withdraw.ts";

const CARRIED = { isCarried: true };

/** An alarm of the earlier version's own recipe must name that recipe in a version that has another. */
function withItsRecipe(row: AlarmRow, from: StoredRendition, draft: Draft): AlarmRow {
  const recipe = row.origin === "person" ? undefined : (row.recipe ?? from.restoration.recipeId);
  const isOwn = row.recipe === undefined && recipe === draft.base.restoration.recipeId;
  return { ...row, recipe: isOwn ? undefined : recipe };
}

/** The stretch gets the alarms that the rescan found, in place of the draft's own. */
async function carryRescan(draft: Draft, from: StoredRendition, mark: Mark): Promise<void> {
  const isFound = (row: AlarmRow): boolean => !row.edited && collide(row, mark);
  const meetsOwnEdit = (row: AlarmRow): boolean =>
    draft.base
      .alarmsIn(row)
      .some(
        (own) =>
          own.edited && areRivals(own, row) && !from.alarmsIn(own).some((each) => isSameAlarm(each, own)),
      );
  const breather = new Breather();
  for (const rows of alarmsByPage(draft, mark)) {
    for (const row of rows.filter(isFound)) draft.remove(row);
    await breather.breathe();
  }
  for (const rows of alarmsByPage(from, mark)) {
    const wanted = rows.filter((row) => isFound(row) && !meetsOwnEdit(row));
    for (const row of wanted) draft.add(withItsRecipe(row, from, draft), CARRIED);
    await breather.breathe();
  }
  draft.mark({ ...mark, action: "rescan" });
}

/** One with the version's own recipe matters only where it overrules a recipe that someone chose in the draft. */
function rescansToCarry(draft: Draft, from: StoredRendition): Mark[] {
  const isChosen = ({ recipe }: Mark): boolean => recipe !== undefined;
  return from.marks.rescans.all.flatMap((mark) => {
    if (isChosen(mark)) return [mark];
    const overruled = draft.marks.rescans.within(mark).filter(isChosen);
    const { recipeId: recipe } = from.restoration;
    return overruled.map((other) => ({ ...mark, ...intersection(mark, other), recipe }));
  });
}

/** False if the draft holds this decision already, or a later one about the same alarm. */
function carryAlarm(draft: Draft, from: StoredRendition, row: AlarmRow): boolean {
  const met = draft.alarmsIn(row).filter((other) => areRivals(other, row));
  const twins = met.filter((other) => isSameAlarm(other, row));
  const twin = twins.find(({ edited, state }) => edited && state === row.state) ?? twins[0];
  if (twin?.edited && (twin.state === row.state || decidedAt(twin) > decidedAt(row))) return false;
  for (const other of met) {
    if (other !== twin && !other.edited && yieldsToPerson(other, from.alarmsIn(other))) draft.remove(other);
  }
  const { state, placedBy, switchedBy } = row;
  if (twin) draft.replace(twin, { ...twin, edited: true, state, placedBy, switchedBy }, CARRIED);
  else draft.add(withItsRecipe(row, from, draft), CARRIED);
  return true;
}

/**
 * Carries what people added, deleted, disabled, protected, and rescanned with a recipe of their choice.
 * Returns how much of that the draft did not have.
 */
export async function carryEdits(draft: Draft, from: StoredRendition): Promise<CarriedEdits> {
  const carried = await withdraw(draft, from);
  for (const mark of rescansToCarry(draft, from)) {
    const later = draft.marks.rescans.within(mark).filter(({ by }) => (by?.at ?? "") >= (mark.by?.at ?? ""));
    for (const part of new SpanMap(later).outside(mark)) {
      await carryRescan(draft, from, part);
      carried.rescans++;
    }
  }
  const edited: AlarmRow[] = [];
  await inSlices(pagesOf(from.whole), (page) =>
    edited.push(...from.alarmsOfPage(page).filter((row) => row.edited)),
  );
  await inSlices(edited, (row) => carryAlarm(draft, from, row) && carried.alarms++);
  await inSlices(from.marks.protections.all, (mark) => {
    if (draft.marks.protections.outside(mark).length > 0) carried.protections++;
    draft.mark({ ...mark, action: "protect" });
  });
  return carried;
}
