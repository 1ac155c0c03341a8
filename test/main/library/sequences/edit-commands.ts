/** A person's edits, each with what it should do to the alarms. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { DAMAGE_KINDS } from "../../../../shared/contract/alarm.ts";
import { collide, hull, spanLength } from "../../../../shared/engine/basics/spans.ts";
import { kindByLength } from "../../../../shared/rendition/marking.ts";
import { CELL, cellsOf, checkNoIntruder, keyOf, listOf, noDecisions } from "./decisions.ts";
import { FRAMES, PLACE_FRAMES, RATE } from "./side.ts";

/** Where in the sequence's own stretch, or now and then in the next, and how much. */
export const gesture = {
  elsewhere: fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 1),
  offset: fc.nat(PLACE_FRAMES - 1),
  length: fc.integer({ min: 1, max: 50 }),
  channels: fc.constantFrom(undefined, [0], [1]),
};

export function selectionOf(given, side) {
  const place = side.workAt(given);
  const start = place + given.offset - (given.offset % CELL);
  const end = Math.min(place + PLACE_FRAMES, start + CELL * (1 + (given.length % 5)));
  return { start, end, channels: given.channels };
}

/** One or two neighbours of one channel, or of both. */
export function pick(given, side, alarms, count = 1 + (given.length % 2)) {
  const place = side.workAt(given);
  const near = alarms.filter(
    ({ start, channel }) => Math.abs(start - place) < 300 && (given.channels?.[0] ?? channel) === channel,
  );
  return near.slice(given.offset % Math.max(1, near.length - count + 1)).slice(0, count);
}

const drawn = (alarm, span) => ({ ...alarm, ...span, origin: "person" });
/** Each gesture has its kind, which may be none if `clicks` is 1. */
const kindOf = ({ offset, length }, clicks = 0) =>
  DAMAGE_KINDS[(offset + length) % (DAMAGE_KINDS.length + clicks)];
const isSame = (a, b) => a.start === b.start && a.end === b.end;

/** The edit, the alarms that it takes away, and those that it puts. */
function plan(action, given, side, alarms) {
  const { offset, length, channels } = given;
  if (action === "add" || action === "mark") {
    const kind = action === "mark" ? kindOf(given) : undefined;
    const start = side.workAt(given) + offset;
    const span = { start, end: Math.min(FRAMES, start + length) };
    const put = (channels ?? [0, 1]).map((channel) => drawn({ channel, kind, state: "active" }, span));
    const gone = alarms.filter((alarm) => put.some((each) => keyOf(each) === keyOf(alarm)));
    return { edit: { action: "add", ...span, channels, kind }, gone, put };
  }
  const count = { merge: 2, split: 1, resize: 1 }[action];
  const disabled = alarms.filter(({ state }) => state === "disabled");
  const gone = pick(given, side, action === "enable" && disabled.length > 0 ? disabled : alarms, count);
  if (gone.length === 0) return plan("add", given, side, alarms);
  const [first] = gone;
  const planned = (more, put) => ({ edit: { action, ids: gone.map(({ id }) => id), ...more }, gone, put });
  const reshaped = (alarm, span) => (isSame(alarm, span) ? alarm : drawn(alarm, span));
  switch (action) {
    case "move": {
      const by = length - 25;
      const moved = (alarm) => reshaped(alarm, { start: alarm.start + by, end: alarm.end + by });
      return planned({ by }, gone.map(moved));
    }
    case "resize": {
      const edge = offset % 2 ? { end: first.start + length } : { start: Math.max(0, first.end - length) };
      return planned(edge, [reshaped(first, { start: first.start, end: first.end, ...edge })]);
    }
    case "split": {
      const at = (first.start + first.end) >> 1;
      return planned({ at }, [drawn(first, { end: at }), drawn(first, { start: at })]);
    }
    case "merge": {
      if (gone[1]?.channel !== first.channel) return { ...planned({}, []), isRefused: true };
      const state = gone.some((alarm) => alarm.state === "active") ? "active" : "disabled";
      const [longest] = gone.toSorted((a, b) => spanLength(b) - spanLength(a));
      const kind = longest.kind ?? (kindByLength(longest, RATE) ? undefined : kindByLength(hull(gone), RATE));
      const merged =
        kind === first.kind ? reshaped(first, hull(gone)) : drawn({ ...first, kind }, hull(gone));
      return planned({}, [{ ...merged, state }]);
    }
    case "change-kind": {
      const kind = kindOf(given, 1);
      const changed = (alarm) => (alarm.kind === kind ? alarm : drawn(alarm, { kind }));
      return planned({ kind: kind ?? "click" }, gone.map(changed));
    }
    case "delete":
      return planned({}, []);
    default: {
      const state = action === "enable" ? "active" : "disabled";
      return planned(
        {},
        gone.map((alarm) => ({ ...alarm, state })),
      );
    }
  }
}

/** The first edit of a side that was never restored begins a version. */
async function send(model, side, edit) {
  const result = await side.api.editRecording({ id: side.id, edits: [edit] });
  const seen = await side.look();
  const isStep = seen.version.revision !== (model.seen.version?.revision ?? 0);
  if (!model.current)
    model.begin(noDecisions(), { alarms: [], changes: [], version: { ...seen.version, repairedSamples: 0 } });
  checkResult(result, model.seen, seen);
  return { seen, isStep, decisions: structuredClone(model.decisions), at: ++model.clock };
}

/** The page keeps its list and its audio up to date from the answer alone. */
export function checkResult({ changed, removed, spans }, before, after) {
  const alarms = new Map([...before.alarms, ...changed].map((alarm) => [alarm.id, alarm]));
  for (const id of removed) alarms.delete(id);
  assert.deepEqual(alarms, new Map(after.alarms.map((alarm) => [alarm.id, alarm])), "the answer's alarms");
  const outside = ({ changes }) =>
    changes.filter(({ at }) => !spans.some(({ start, end }) => start <= at && at < end));
  assert.deepEqual(outside(after), outside(before), "the samples outside the answer's spans");
}

export async function editAlarms(model, side, { edit, gone, put, isRefused }) {
  const before = model.seen.alarms;
  if (isRefused || put.some(({ start, end }) => start < 0 || end > FRAMES || end <= start)) {
    await assert.rejects(side.api.editRecording({ id: side.id, edits: [edit] }), { kind: "usage" });
    return model.check(await side.look());
  }
  const wanted = [...before.filter((alarm) => !gone.includes(alarm)), ...put];
  // Two alarms of one span could not be told apart here.
  if (new Set(wanted.map(keyOf)).size < wanted.length) return;
  const { seen, isStep, decisions, at } = await send(model, side, edit);
  assert.deepEqual(listOf(seen.alarms), listOf(wanted), "the alarms after the edit");
  assert.equal(isStep, listOf(wanted).join() !== listOf(before).join(), "whether it is a step");
  for (const alarm of gone) {
    if (!put.some((each) => keyOf(each) === keyOf(alarm)))
      decisions.alarms.set(keyOf(alarm), { ...alarm, state: "deleted", at });
  }
  for (const alarm of put) {
    const old = gone.find((each) => keyOf(each) === keyOf(alarm));
    const isMovedOnto = old && edit.action === "move" && edit.by !== 0;
    if (old?.state !== alarm.state || isMovedOnto) decisions.alarms.set(keyOf(alarm), { ...alarm, at });
    else if (edit.action === "merge" && !decisions.alarms.has(keyOf(alarm)))
      decisions.alarms.set(keyOf(alarm), { ...alarm, at: 0 });
  }
  if (isStep) model.step(decisions, seen);
  model.check(seen);
}

async function guard(model, side, action, selection) {
  const { seen, isStep, decisions, at } = await send(model, side, { action, ...selection });
  assert.deepEqual(seen.alarms, model.seen.alarms, "the alarms after a protection");
  const isOn = action === "protect";
  const cells = cellsOf(selection).filter(
    (cell) => (decisions.protections.get(cell)?.isOn ?? false) !== isOn,
  );
  for (const cell of cells) decisions.protections.set(cell, { isOn, at });
  assert.equal(isStep, cells.length > 0, "whether it is a step");
  if (isStep) model.step(decisions, seen);
  model.check(seen);
}

async function rescan(model, side, selection, treatment) {
  const { seen, isStep, decisions, at } = await send(model, side, {
    action: "rescan",
    ...selection,
    treatment,
  });
  const spans = (selection.channels ?? [0, 1]).map((channel) => ({ ...selection, channel }));
  const outside = ({ alarms }) => alarms.filter((alarm) => !spans.some((span) => collide(span, alarm)));
  assert.deepEqual(outside(seen), outside(model.seen), "the alarms outside a rescan");
  checkNoIntruder(decisions, seen.alarms, model.seen.alarms);
  for (const cell of cellsOf(selection)) decisions.rescans.set(cell, { isChosen: Boolean(treatment), at });
  if (isStep) model.step(decisions, seen);
  model.check(seen);
}

const switchAlarms = (model, side, action, state, ids) => {
  const gone = model.seen.alarms.filter(({ id }) => ids.includes(id));
  const put = gone.map((alarm) => ({ ...alarm, state }));
  return editAlarms(model, side, { edit: { action, ids }, gone, put });
};

const ALARM_ACTIONS = [
  "add",
  "mark",
  "change-kind",
  "move",
  "resize",
  "split",
  "merge",
  "disable",
  "enable",
  "delete",
];

export const EDITS = {
  ...Object.fromEntries(
    ALARM_ACTIONS.map((action) => [
      action,
      (model, side, given) => editAlarms(model, side, plan(action, given, side, model.seen.alarms)),
    ]),
  ),
  protect: (model, side, given) => guard(model, side, "protect", selectionOf(given, side)),
  unprotect: (model, side, given) => guard(model, side, "unprotect", selectionOf(given, side)),
  rescan: (model, side, given) => rescan(model, side, selectionOf(given, side)),
  rescanWith: (model, side, given) =>
    rescan(model, side, selectionOf(given, side), side.treatments[given.offset % side.treatments.length]),

  async disableAndEnable(model, side, given) {
    const { alarms, changes } = model.seen;
    const ids = pick(given, side, alarms).flatMap(({ id, state }) => (state === "active" ? id : []));
    if (ids.length === 0) return;
    await switchAlarms(model, side, "disable", "disabled", ids);
    await switchAlarms(model, side, "enable", "active", ids);
    assert.deepEqual(model.seen.changes, changes, "the samples after disabling and enabling");
  },

  async protectAndUnprotect(model, side, given) {
    const { changes } = model.seen;
    const selection = selectionOf(given, side);
    if (cellsOf(selection).some((cell) => model.decisions.protections.get(cell)?.isOn)) return;
    await guard(model, side, "protect", selection);
    await guard(model, side, "unprotect", selection);
    assert.deepEqual(model.seen.changes, changes, "the samples after protecting and unprotecting");
  },
};
