/** What each of a person's edits does to the alarms. */
import { type ChannelSpan, LONGEST_ALARM_MS, type Span } from "../../../shared/contract/alarm.ts";
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { msToSamples } from "../../../shared/engine/basics/block.ts";
import { inChannel, spanLength } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { inSlices } from "../in-slices.ts";
import { type AlarmRow, type NewAlarm, rowOf } from "../restorations/alarms.ts";
import { collide, type Draft } from "./draft.ts";
import { joinByChannel } from "./repair-draft.ts";

type Format = AudioSource["info"];

function checkSpan({ start, end }: Span, { frames }: Format): void {
  if (end <= start)
    throw new RunoutError("usage", `a span must end after it starts, not run from ${start} to ${end}.`);
  if (start < 0 || end > frames) {
    throw new RunoutError(
      "usage",
      `frames ${start} to ${end} reach outside the recording, which has ${frames}.`,
    );
  }
}

/** A selection, once for each of its channels. */
export function selected(selection: Span & { channels?: number[] }, format: Format): ChannelSpan[] {
  checkSpan(selection, format);
  const { start, end, channels = Array(format.channels).keys() } = selection;
  return [...new Set(channels)].map((channel) => {
    if (channel < format.channels) return { channel, start, end };
    throw new RunoutError(
      "usage",
      `there is no channel ${channel + 1}: the recording has ${format.channels}.`,
    );
  });
}

function personsAlarm({ channel, start, end }: ChannelSpan, format: Format, from?: AlarmRow): NewAlarm {
  checkSpan({ start, end }, format);
  if (end - start > msToSamples(LONGEST_ALARM_MS, format.sampleRate)) {
    const length = ((1000 * (end - start)) / format.sampleRate).toFixed(1);
    throw new RunoutError(
      "limit",
      `an alarm of ${length} ms is too long to repair: the limit is ${LONGEST_ALARM_MS} ms. Select less, or rescan.`,
    );
  }
  const state = from?.state === "disabled" ? "disabled" : "active";
  return { ...rowOf({ channel, start, end, score: from?.score ?? 0, origin: "person", state }), edited: 1 };
}

/** Gives an alarm another span, which makes it the person's. Where the method had put it stays marked. */
function reshape(draft: Draft, row: AlarmRow, span: Span, format: Format): void {
  if (span.start === row.start && span.end === row.end) return;
  draft.replace(row, personsAlarm({ ...row, ...span }, format, row));
  if (row.origin !== "person") draft.add({ ...row, state: "deleted", edited: 1 });
}

function discard(draft: Draft, row: AlarmRow): void {
  if (row.origin === "person") draft.remove(row);
  else draft.replace(row, { state: "deleted", edited: 1 });
}

function split(draft: Draft, rows: AlarmRow[], at: number, format: Format): void {
  const crossed = rows.filter(({ start, end }) => start < at && at < end);
  if (crossed.length === 0)
    throw new RunoutError("usage", "an alarm can be split only at a point inside it.");
  for (const row of crossed) {
    reshape(draft, row, { start: row.start, end: at }, format);
    draft.add(personsAlarm({ ...row, start: at }, format, row));
  }
}

function merge(draft: Draft, rows: AlarmRow[], format: Format): void {
  const channels = [...new Set(rows.map(({ channel }) => channel))];
  const groups = channels.map((channel) => inChannel(rows, channel)).filter((group) => group.length > 1);
  if (groups.length === 0) throw new RunoutError("usage", "merging takes two or more alarms of one channel.");
  for (const group of groups) {
    const [first, ...rest] = group.toSorted((a, b) => a.start - b.start);
    const end = rest.reduce((last, row) => Math.max(last, row.end), first.end);
    const score = rest.reduce((most, row) => Math.max(most, row.score), first.score);
    const state = group.some((row) => row.state === "active") ? "active" : "disabled";
    reshape(draft, first, { start: first.start, end }, format);
    draft.replace(draft.get(first.id), { score, state, edited: 1 });
    for (const row of rest) discard(draft, row);
  }
}

function without(protections: ChannelSpan[], hole: ChannelSpan): ChannelSpan[] {
  return protections.flatMap((span) => {
    if (!collide(span, hole)) return span;
    const sides = [
      { ...span, end: hole.start },
      { ...span, start: hole.end },
    ];
    return sides.filter((side) => spanLength(side) > 0);
  });
}

export async function applyEdit(
  draft: Draft,
  edit: Exclude<Edit, { action: "rescan" }>,
  format: Format,
): Promise<void> {
  const rows: AlarmRow[] = [];
  if ("ids" in edit) await inSlices(new Set(edit.ids), (id) => rows.push(draft.get(id)));
  switch (edit.action) {
    case "add":
      return selected(edit, format).forEach((span) => draft.add(personsAlarm(span, format)));
    case "move":
      return inSlices(rows, (row) =>
        reshape(draft, row, { start: row.start + edit.by, end: row.end + edit.by }, format),
      );
    case "resize":
      return rows.forEach((row) =>
        reshape(draft, row, { start: edit.start ?? row.start, end: edit.end ?? row.end }, format),
      );
    case "split":
      return split(draft, rows, edit.at, format);
    case "merge":
      return merge(draft, rows, format);
    case "delete":
      return inSlices(rows, (row) => discard(draft, row));
    case "disable":
    case "enable": {
      const state = edit.action === "enable" ? "active" : "disabled";
      const changing = rows.filter((row) => row.state !== state);
      return inSlices(changing, (row) => draft.replace(row, { state, edited: 1 }));
    }
    case "protect":
    case "unprotect": {
      const spans = selected(edit, format);
      const protections =
        edit.action === "protect"
          ? joinByChannel([...draft.protections, ...spans])
          : spans.reduce(without, draft.protections);
      return draft.setProtections(protections, spans);
    }
  }
}

/** As the Undo menu names the step. */
export function labelOf(edits: Edit[]): string {
  const [{ action }] = edits;
  if (edits.some((edit) => edit.action !== action)) return "Edit alarms";
  const verb = action[0].toUpperCase() + action.slice(1);
  if (action === "protect" || action === "unprotect" || action === "rescan") return `${verb} selection`;
  const count = edits.reduce((sum, edit) => sum + ("ids" in edit ? edit.ids.length : 1), 0);
  return count === 1 ? `${verb} alarm` : `${verb} ${count} alarms`;
}
