/** What each of a person's edits does to the alarms. */
import {
  type Alarm,
  kindNamed,
  longestAlarm,
  type Shape,
  type Span,
} from "../../../shared/contract/alarm.ts";
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { inChannel, spanLength } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { isDropout, kindByLength, piecesOfMark } from "../../../shared/rendition/marking.ts";
import { type RenditionAlarm, sameSpanAndKind } from "../../../shared/rendition/rendition.ts";
import { inSlices } from "../in-slices.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import type { Draft } from "./draft.ts";
import { checkMark, type Format, selected } from "./limits.ts";

function personsAlarm({ channel, start, end, kind }: Shape, format: Format, from?: AlarmRow): RenditionAlarm {
  checkMark({ start, end, kind }, format);
  const state = from?.state === "disabled" ? "disabled" : "active";
  return { channel, start, end, kind, score: from?.score ?? 0, origin: "person", state, edited: true };
}

/** A person's alarm that is there already serves, and is enabled. */
function add(draft: Draft, shape: Shape, format: Format): void {
  const alarm = personsAlarm(shape, format);
  const twin = draft.alarmsIn(shape).find((row) => row.origin === "person" && sameSpanAndKind(row, alarm));
  if (!twin) draft.add(alarm);
  else if (twin.state !== "active") draft.replace(twin, { ...twin, state: "active" });
}

async function mark(
  draft: Draft,
  edit: Extract<Edit, { action: "add" }>,
  master: AudioSource,
): Promise<void> {
  const { info } = master;
  for (const span of selected(edit, info)) {
    let kind = edit.kind ? kindNamed(edit.kind) : kindByLength(span, info.sampleRate);
    if (kind && !edit.kind) {
      checkMark({ ...span, kind }, info);
      if (await isDropout(master, span)) kind = "gap";
    }
    await inSlices(piecesOfMark(span, kind, info.sampleRate), (piece) =>
      add(draft, { ...piece, kind }, info),
    );
  }
}

/** The turns of a marked crack are the person's, but a search found them, and the next would find them again. */
const isFoundTurn = ({ kind, detail }: AlarmRow): boolean => kind === "crack" && detail !== undefined;

/** What keeps a new search from bringing an alarm back. */
const traceOf = (row: AlarmRow): RenditionAlarm => ({
  ...row,
  origin: "method",
  placedBy: undefined,
  state: "deleted",
  edited: true,
});

/** Gives an alarm another span or kind, which makes it the person's. What the method had put stays marked. */
function recast(draft: Draft, row: AlarmRow, shape: Shape, format: Format): void {
  if (sameSpanAndKind(row, shape)) return;
  draft.replace(row, personsAlarm(shape, format, row));
  if (row.origin !== "person") draft.add({ ...row, state: "deleted", edited: true });
  else if (isFoundTurn(row)) draft.add(traceOf(row));
}

/** A click that grows long becomes a burst, but one that was long already stays a click while it may. */
function withSpan(row: AlarmRow, span: Span, { sampleRate }: Format): Shape {
  const wasLong = kindByLength(row, sampleRate) !== undefined;
  const staysClick = wasLong && spanLength(span) < longestAlarm(sampleRate);
  return {
    channel: row.channel,
    ...span,
    kind: row.kind ?? (staysClick ? undefined : kindByLength(span, sampleRate)),
  };
}

function reshape(draft: Draft, row: AlarmRow, span: Span, format: Format): void {
  if (span.start !== row.start || span.end !== row.end)
    recast(draft, row, withSpan(row, span, format), format);
}

function changeKind(draft: Draft, row: AlarmRow, kind: Alarm["kind"], format: Format): void {
  if (kind === row.kind) return;
  const [first, ...rest] = piecesOfMark({ ...row, kind }, kind, format.sampleRate);
  recast(draft, row, first, format);
  for (const piece of rest) draft.add(personsAlarm(piece, format, row));
}

function discard(draft: Draft, row: AlarmRow): void {
  if (row.origin !== "person") return draft.replace(row, { ...row, state: "deleted", edited: true });
  draft.remove(row);
  if (isFoundTurn(row)) draft.add(traceOf(row));
}

function split(draft: Draft, rows: AlarmRow[], at: number, format: Format): void {
  const crossed = rows.filter(({ start, end }) => start < at && at < end);
  if (crossed.length === 0)
    throw new RunoutError("usage", "an alarm can be split only at a point inside it.");
  for (const row of crossed) {
    reshape(draft, row, { start: row.start, end: at }, format);
    draft.add(personsAlarm(withSpan(row, { start: at, end: row.end }, format), format, row));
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
    const longest = group.reduce((a, b) => (spanLength(b) > spanLength(a) ? b : a), first);
    const span = { start: first.start, end };
    // The longest says what the damage is, and one that holds all the others stays as it is.
    const isWhole = spanLength(longest) === spanLength(span);
    recast(draft, first, isWhole ? longest : withSpan(longest, span, format), format);
    const merged = draft.get(first.id);
    draft.replace(merged, { ...merged, score, state, edited: true });
    const signed = draft.get(first.id);
    const placedBy = [...rest.flatMap((row) => row.placedBy ?? []), ...(signed.placedBy ?? [])];
    // Those who drew the others keep their credit.
    if (placedBy.length > 0) draft.replace(signed, { ...signed, placedBy }, { isCarried: true });
    for (const row of rest) discard(draft, row);
  }
}

export async function applyEdit(
  draft: Draft,
  edit: Exclude<Edit, { action: "rescan" | "mark-crack" }>,
  master: AudioSource,
): Promise<void> {
  const format = master.info;
  const rows: AlarmRow[] = [];
  if ("ids" in edit) await inSlices(new Set(edit.ids), (id) => rows.push(draft.get(id)));
  switch (edit.action) {
    case "add":
      return mark(draft, edit, master);
    case "change-kind":
      return inSlices(rows, (row) => changeKind(draft, row, kindNamed(edit.kind), format));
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
  if (edits.at(-1)?.action === "mark-crack" && edits.length <= 2) return "Mark crack";
  if (edits.some((edit) => edit.action !== action)) return "Edit alarms";
  const verb = action[0].toUpperCase() + action.slice(1);
  if (action === "protect" || action === "unprotect" || action === "rescan") return `${verb} selection`;
  const count = edits.reduce((sum, edit) => sum + ("ids" in edit ? edit.ids.length : 1), 0);
  const alarms = count === 1 ? "alarm" : `${count} alarms`;
  const kinds = new Set(edits.map((edit) => ("kind" in edit ? edit.kind : undefined)));
  const [kind] = kinds.size === 1 ? kinds : [];
  if (action === "change-kind") return kind ? `Change ${alarms} to ${kind}` : `Change ${alarms}`;
  return kind && count === 1 ? `${verb} ${kind}` : `${verb} ${alarms}`;
}
