/** A file's alarms as labels and as CSV, spelled a page at a time. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { formatAlarmLabel } from "../../../shared/formats/alarm-labels.ts";
import { type Account, isRepair, type RenditionAlarm } from "../../../shared/rendition/rendition.ts";
import { alarmsByPage } from "../../../shared/rendition/story.ts";
import type { AudioFile } from "../copies/work.ts";
import { csvRows } from "../csv.ts";

/** A page at a time: those that the file holds, each with its place there. */
export function* alarmsOfFile(
  account: Account,
  { part, timeline }: AudioFile,
): Generator<{ alarm: RenditionAlarm; at: Span }[]> {
  for (const alarms of alarmsByPage(account, part)) {
    yield alarms.flatMap((alarm) => {
      const at = timeline.spanOf(alarm);
      return at ? { alarm, at } : [];
    });
  }
}

/** A label names the master's channel, also where the finish has made one of two. */
export function* alarmLabels(account: Account, file: AudioFile): Generator<string> {
  const audio = { ...file.info, channels: account.master.channels };
  for (const alarms of alarmsOfFile(account, file)) {
    yield alarms
      .filter(({ alarm }) => isRepair(account, alarm))
      .map(({ alarm, at }) => formatAlarmLabel({ ...alarm, ...at }, audio))
      .join("");
  }
}

const CSV_HEADINGS =
  "channel start end start_seconds end_seconds master_start master_end score origin state template method kind";

/** A protected alarm was not repaired, so it is listed as disabled. */
export function* alarmCsv(account: Account, file: AudioFile): Generator<string> {
  const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));
  const seconds = (frame: number): number => rounded(frame / file.info.sampleRate, 6);
  yield csvRows([CSV_HEADINGS.split(" ")]);
  for (const alarms of alarmsOfFile(account, file)) {
    yield csvRows(
      alarms
        .filter(({ alarm }) => alarm.state !== "deleted")
        .map(({ alarm, at: { start, end } }) => {
          const { channel, score, origin, template } = alarm;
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
