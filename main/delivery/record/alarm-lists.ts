/** A file's alarms as labels and as CSV, spelled a page at a time. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { intersection, shifted } from "../../../shared/engine/basics/spans.ts";
import { formatAlarmLabel } from "../../../shared/formats/alarm-labels.ts";
import { type Account, isRepair, type RenditionAlarm } from "../../../shared/rendition/rendition.ts";
import { alarmsByPage } from "../../../shared/rendition/story.ts";
import { csvRows } from "../csv.ts";

/** Cut to the part, and counted from its first frame. */
export function withinPart(alarm: RenditionAlarm, part: Span): RenditionAlarm {
  return shifted({ ...alarm, ...intersection(alarm, part) }, -part.start);
}

export function* alarmLabels(account: Account, part: Span): Generator<string> {
  for (const alarms of alarmsByPage(account, part)) {
    yield alarms
      .filter((alarm) => isRepair(account, alarm))
      .map((alarm) => formatAlarmLabel(withinPart(alarm, part), account.master))
      .join("");
  }
}

const CSV_HEADINGS =
  "channel start end start_seconds end_seconds master_start master_end score origin state template method kind";

/** A protected alarm was not repaired, so it is listed as disabled. */
export function* alarmCsv(account: Account, part: Span): Generator<string> {
  const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));
  const seconds = (frame: number): number => rounded(frame / account.master.sampleRate, 6);
  yield csvRows([CSV_HEADINGS.split(" ")]);
  for (const alarms of alarmsByPage(account, part)) {
    yield csvRows(
      alarms
        .filter(({ state }) => state !== "deleted")
        .map((alarm) => {
          const { channel, start, end, score, origin, template } = withinPart(alarm, part);
          const places = [start, end, seconds(start), seconds(end), alarm.start, alarm.end];
          const state = isRepair(account, alarm) ? "active" : "disabled";
          return [
            channel + 1,
            ...places,
            rounded(score, 2),
            origin,
            state,
            template,
            account.recipe(alarm.recipe).method,
            alarm.kind ?? "click",
          ];
        }),
    );
  }
}
