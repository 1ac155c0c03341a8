/** Everything that a sequence may do to a recording, as fast-check's commands. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { collide, overlaps } from "../../../../shared/engine/basics/spans.ts";
import { carried, checkNoIntruder, foundIn, listOf, noDecisions } from "./decisions.ts";
import { checkResult, EDITS, gesture, selectionOf } from "./edit-commands.ts";
import { FINISH_COMMANDS } from "./finish-commands.ts";
import { Model, placed, repairsOf, soundOf } from "./model.ts";
import { FRAMES, PLACES, bitsOf, Side } from "./side.ts";

const oneOf = (items, { offset }) => items[offset % items.length];

/** Where a rescan with a chosen method was carried, the alarms are those that it found. */
function checkRescans(own, result, from, seen) {
  const cells = [...result.rescans].flatMap(([cell, { at }]) =>
    own.rescans.get(cell)?.at === at ? [] : cell,
  );
  const decided = [...own.alarms.values()];
  const found = ({ alarms }) =>
    listOf(foundIn(cells, alarms, result).filter((alarm) => !decided.some((each) => collide(each, alarm))));
  assert.deepEqual(found(seen), found(from), "the alarms of a rescan that was carried");
}

async function restore(model, side, given) {
  await side.restore(oneOf(side.treatments, given));
  const seen = await side.look();
  const decisions = carried(noDecisions(), model.decisions);
  checkNoIntruder(decisions, seen.alarms, model.seen.alarms);
  checkRescans(noDecisions(), decisions, model.seen, seen);
  model.begin(decisions, seen);
  model.check(seen);
}

async function switchVersion(model, side, given, carryEdits) {
  const target = oneOf(
    model.seen.versions.filter(({ current }) => !current),
    given,
  );
  if (!target) return restore(model, side, given);
  const { id, revision } = target;
  const missing = await side.api.getMissingEdits({ id });
  await side.api.makeCurrent({ id, carryEdits });
  const seen = await side.look();
  const from = model.decisions;
  model.current = id;
  if (carryEdits) {
    const isStep = seen.version.revision !== revision;
    assert.equal(isStep, Object.values(missing).some(Boolean), "whether edits were said to be missing");
    const decisions = carried(model.decisions, from, ++model.clock);
    checkRescans(model.decisions, decisions, model.seen, seen);
    if (isStep) model.step(decisions, seen);
    else assert.deepEqual(listOf(seen.alarms), listOf(model.versions.get(id).content.alarms));
  }
  model.check(seen);
}

async function deleteVersion(model, side, given) {
  const { id } = oneOf(model.seen.versions, given) ?? {};
  if (!id) return;
  const isApproved = model.reviews.some(({ version, verdict }) => version === id && verdict === "approved");
  const deleting = side.api.deleteRestoration({ id });
  if (isApproved || id === model.current) await assert.rejects(deleting, { kind: "conflict" });
  else await deleting.then(() => model.versions.delete(id));
  model.check(await side.look());
}

async function turn(model, side, direction) {
  const turning = side.api[`${direction}Edit`]({ id: side.id });
  if (!model.next(direction)) return assert.rejects(turning, { kind: "conflict" });
  const result = await turning;
  const seen = await side.look();
  const { kind } = model.turn(direction);
  assert.deepEqual([result.tracks, result.finish], [kind === "tracks", kind === "finish"], "the step's kind");
  checkResult(result, model.seen, seen);
  model.check(seen);
}

/** Adds, moves, removes or renames one. */
async function changeTracks(model, side, given) {
  const tracks = model.tracks.map(({ id, start, title }) => ({ id, start, title }));
  const start = selectionOf(given, side).start + (given.length % 2) * 18;
  const index = given.length % tracks.length;
  if (given.offset % 5 === 0 || tracks.some((track) => track.start === start)) tracks[index].title += "a";
  else if (index === 0) tracks.push({ start, title: "" });
  else if (given.offset % 5 === 1) tracks.splice(index, 1);
  else tracks[index].start = start;
  tracks.sort((a, b) => a.start - b.start);
  const answer = await side.api.setTracks({ id: side.id, tracks });
  const after = placed(
    tracks.map((track, i) => ({ id: answer[i].id, ...track, end: tracks[i + 1]?.start ?? FRAMES })),
  );
  model.push({ kind: "tracks", before: model.tracks, after });
  model.tracks = after;
  model.check(await side.look());
}

/** The reviewer may have opened the track a few commands ago. */
async function review(model, side, given) {
  const track = oneOf(model.seen.tracks, given);
  const sound = soundOf(track, model.seen.changes, model.finish);
  const earlier = model.reviews.findLast(({ trackId }) => trackId === track.id);
  const heard =
    earlier && given.length % 2 ? earlier : { sound, fingerprint: track.fingerprint ?? undefined };
  const judgement = { verdict: given.length % 3 ? "approved" : "rejected", note: `${++model.clock}` };
  const { id, start, end, fingerprint } = track;
  const reviewing = side.api.reviewTrack({
    id,
    ...judgement,
    reviewer: "Ann",
    fingerprint: heard.fingerprint,
  });
  if (!model.current || heard.sound !== sound) return assert.rejects(reviewing, { kind: "conflict" });
  await reviewing;
  model.reviews.push({ ...judgement, trackId: id, start, end, sound, fingerprint, version: model.current });
  model.check(await side.look());
  const { items } = await side.api.listReviewQueue({ status: "all", recordingId: side.id });
  assert.deepEqual(
    items.map(({ alarms }) => alarms),
    model.tracks.map((each) => repairsOf(model.seen).filter((repair) => overlaps(repair, each)).length),
    "the review queue's counts of repairs",
  );
}

export const COMMANDS = {
  ...EDITS,
  restore,
  switchVersion: (model, side, given) => switchVersion(model, side, given, false),
  switchAndCarry: (model, side, given) => switchVersion(model, side, given, true),
  deleteVersion,
  undo: (model, side) => turn(model, side, "undo"),
  redo: (model, side) => turn(model, side, model.next("undo") && !model.next("redo") ? "undo" : "redo"),
  changeTracks,
  review,
  ...FINISH_COMMANDS,
};

const WEIGHTS = { undo: 2, redo: 3, switchAndCarry: 3, changeTracks: 3, review: 3, changeFinish: 3 };

export const commandOf = (name, given) => ({
  check: () => true,
  run(model, side) {
    model.commands.push(name);
    return COMMANDS[name](model, side, given);
  },
  toString: () => `${name}(${fc.stringify({ ...given })})`,
});

const command = (name) => fc.noBias(fc.record(gesture)).map((given) => commandOf(name, given));

/** Most begin with a restoration; the rest with a side that has none. */
export const sequence = (maxCommands, { finishes = false } = {}) =>
  fc.record({
    place: fc.noBias(fc.nat(PLACES.length - 1)),
    first: fc.option(fc.noBias(fc.nat(99)), { freq: 8 }),
    commands: fc.commands(
      Object.keys(COMMANDS)
        .filter((name) => finishes || !(name in FINISH_COMMANDS))
        .flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(command(name))),
      { maxCommands, size: "max" },
    ),
  });

const masters = new Map();

/** Adds the master as a new recording, and removes it again after `afterwards`. Returns the commands' names. */
export async function runSequence(given, { place, first, commands }, afterwards = async () => undefined) {
  const { api, path } = given;
  const [{ id }] = (await api.addRecordings({ paths: [path] })).added;
  try {
    if (!masters.has(path)) masters.set(path, await bitsOf({ api, id }, "original"));
    const side = new Side({ ...given, id, place, master: masters.get(path) });
    const model = new Model(await side.look());
    if (first !== null) await restore(model, side, { offset: first });
    await fc.asyncModelRun(() => ({ model, real: side }), commands);
    model.check(await side.look({ isThorough: true }));
    await afterwards(side, model);
    return model.commands;
  } finally {
    await api.removeRecordings({ ids: [id] });
  }
}
