/** The alarm list in its three forms, spelled a stretch at a time. */
import type { Alarm, Span } from "../../shared/contract/alarm.ts";
import { intersection, shifted } from "../../shared/engine/basics/spans.ts";
import { AlarmFileText } from "../../shared/formats/alarm-file.ts";
import { formatAlarmLabel } from "../../shared/formats/alarm-labels.ts";
import type { Library } from "../library/library.ts";
import { alarmRowsIn, storedAlarmOf } from "../library/restorations/alarms.ts";
import { collide } from "../library/edits/draft.ts";
import { readRecipe } from "../library/restorations/recipes.ts";
import { restorationRow } from "../library/restorations/restorations.ts";
import { csvRows } from "./csv.ts";
import type { Dossier } from "./dossier.ts";
import type { Part } from "./plan.ts";

const STRETCH_FRAMES = 2 ** 19;

/** Every alarm that touches `span`, once, in the master's frames. A protected one was not repaired, so it is disabled. */
export function* alarmsIn(library: Library, { restoration }: Dossier, span: Span): Generator<Alarm[]> {
  const stored = restorationRow(library, restoration.id);
  for (let start = span.start; start < span.end; start += STRETCH_FRAMES) {
    yield alarmRowsIn(library, stored, { start, end: Math.min(span.end, start + STRETCH_FRAMES) })
      .filter((row) => row.state !== "deleted" && (row.start >= start || start === span.start))
      .map((row) => {
        const alarm: Alarm & { id?: number } = storedAlarmOf(row);
        delete alarm.id;
        if (restoration.protections.some((protection) => collide(protection, row))) alarm.state = "disabled";
        // A detail means something only to the recipe that found it.
        if (row.detail && row.recipeId === null) alarm.detail = JSON.parse(row.detail);
        return alarm;
      });
  }
}

export const isActive = ({ state }: Alarm): boolean => state === "active";

/** Cut to the part, and counted from its first frame. */
export function withinPart(alarm: Alarm, part: Span): Alarm {
  return shifted({ ...alarm, ...intersection(alarm, part) }, -part.start);
}

/** For the whole master, which is what `runout apply` takes it with. */
export function* alarmJson(library: Library, dossier: Dossier): Generator<string> {
  const { recording, restoration, parts } = dossier;
  const { fileName, sha256, sampleRate, channels, frames } = recording;
  const text = new AlarmFileText();
  yield text.opening({
    master: { name: fileName, sha256, sampleRate, channels, frames },
    restored: parts.find(({ start, end }) => start === 0 && end === frames)?.name,
    templateSet: restoration.templateSet?.name,
    templateSetSha256: dossier.templateSetSha256,
    recipe: readRecipe(library, restorationRow(library, restoration.id).recipeId),
  });
  for (const alarms of alarmsIn(library, dossier, { start: 0, end: frames })) yield text.rows(alarms);
  yield text.closing();
}

export function* alarmLabels(library: Library, dossier: Dossier, part: Part): Generator<string> {
  for (const alarms of alarmsIn(library, dossier, part)) {
    yield alarms
      .filter(isActive)
      .map((alarm) => formatAlarmLabel(withinPart(alarm, part), dossier.recording))
      .join("");
  }
}

const CSV_HEADINGS =
  "channel start end start_seconds end_seconds master_start master_end score origin state template";

export function* alarmCsv(library: Library, dossier: Dossier, part: Part): Generator<string> {
  const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));
  const seconds = (frame: number): number => rounded(frame / dossier.recording.sampleRate, 6);
  yield csvRows([CSV_HEADINGS.split(" ")]);
  for (const alarms of alarmsIn(library, dossier, part)) {
    yield csvRows(
      alarms.map((alarm) => {
        const { channel, start, end, score, origin, state, template } = withinPart(alarm, part);
        const places = [start, end, seconds(start), seconds(end), alarm.start, alarm.end];
        return [channel + 1, ...places, rounded(score, 2), origin, state, template];
      }),
    );
  }
}
