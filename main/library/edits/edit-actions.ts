/** What each of a person's edits does to the alarms. */
import {
  type ChannelSpan,
  LONGEST_ALARM_MS,
  longestAlarm,
  type Span,
} from "../../../shared/contract/alarm.ts";
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { msToSamples } from "../../../shared/engine/basics/block.ts";
import { inChannel, sameSpan, widened } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import type { RenditionAlarm } from "../../../shared/rendition/rendition.ts";
import { inSlices } from "../in-slices.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import type { Draft } from "./draft.ts";
import { findOverlongRun } from "../../../shared/engine/basics/long-runs.ts";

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

function personsAlarm({ channel, start, end }: ChannelSpan, format: Format, from?: AlarmRow): RenditionAlarm {
  checkSpan({ start, end }, format);
  if (end - start > msToSamples(LONGEST_ALARM_MS, format.sampleRate)) {
    const length = ((1000 * (end - start)) / format.sampleRate).toFixed(1);
    throw new RunoutError(
      "limit",
      `an alarm of ${length} ms is too long to repair: the limit is ${LONGEST_ALARM_MS} ms. Select less, or rescan.`,
    );
  }
  const state = from?.state === "disabled" ? "disabled" : "active";
  return { channel, start, end, score: from?.score ?? 0, origin: "person", state, edited: true };
}

/** A person's alarm that is there already serves, and is enabled. */
function add(draft: Draft, span: ChannelSpan, format: Format): void {
  const alarm = personsAlarm(span, format);
  const twin = draft.alarmsIn(span).find((row) => row.origin === "person" && sameSpan(row, span));
  if (!twin) draft.add(alarm);
  else if (twin.state !== "active") draft.replace(twin, { ...twin, state: "active" });
}

/** Gives an alarm another span, which makes it the person's. Where the method had put it stays marked. */
function reshape(draft: Draft, row: AlarmRow, span: Span, format: Format): void {
  if (span.start === row.start && span.end === row.end) return;
  draft.replace(row, personsAlarm({ ...row, ...span }, format, row));
  if (row.origin !== "person") draft.add({ ...row, state: "deleted", edited: true });
}

function discard(draft: Draft, row: AlarmRow): void {
  if (row.origin === "person") draft.remove(row);
  else draft.replace(row, { ...row, state: "deleted", edited: true });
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
    const merged = draft.get(first.id);
    draft.replace(merged, { ...merged, score, state, edited: true });
    const signed = draft.get(first.id);
    const placedBy = [...rest.flatMap((row) => row.placedBy ?? []), ...(signed.placedBy ?? [])];
    // Those who drew the others keep their credit.
    if (placedBy.length > 0) draft.replace(signed, { ...signed, placedBy }, { isCarried: true });
    for (const row of rest) discard(draft, row);
  }
}

/** Alarms that touch are filled as one gap, so the limit holds for a person's alarms together. */
export function checkJoined(draft: Draft, placed: AlarmRow): void {
  const { sampleRate } = draft.master;
  const near = draft.alarmsIn(widened(placed, longestAlarm(sampleRate)));
  const marked = near.filter(
    (row) => row.origin === "person" && row.state === "active" && row.channel === placed.channel,
  );
  const run = findOverlongRun(marked, sampleRate);
  if (!run?.members.includes(placed)) return;
  throw new RunoutError(
    "limit",
    `this alarm joins others into a gap of over ${LONGEST_ALARM_MS} ms, which is too long to repair. Mark less, or rescan.`,
  );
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
      return selected(edit, format).forEach((span) => add(draft, span, format));
    case "move":
      return inSlices(rows, (row) =>
        reshape(draft, row, { start: row.start + edit.by, end: row.end + edit.by }, format),
      );
    case "resize":
      return inSlices(rows, (row) =>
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
      return inSlices(changing, (row) => draft.replace(row, { ...row, state, edited: true }));
    }
    case "protect":
    case "unprotect":
      return selected(edit, format).forEach((span) =>
        draft.mark({ action: edit.action, ...span, by: draft.signature }),
      );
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
