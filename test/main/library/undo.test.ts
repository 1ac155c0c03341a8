import fc from "fast-check";
import { expect, test } from "vitest";
import { PAGE_FRAMES } from "../../../shared/rendition/pages/page.ts";
import { changesBetween, clicksOf, RATE, startBackend } from "../../support/backend.ts";
import { collide } from "../../../shared/engine/basics/spans.ts";

const SECONDS = 8;
const ACTIONS = "add add split disable move resize merge enable protect rescan unprotect delete".split(" ");

/** Edits crowd round a click, a page's edge, a segment's edge and both ends, so that they meet one another. */
const PLACES = [0, 3950, 3950, PAGE_FRAMES - 60, 5 * RATE - 60, SECONDS * RATE - 160];

const step = fc.record({
  place: fc.constantFrom(...PLACES),
  offset: fc.nat(100),
  length: fc.integer({ min: 2, max: 60 }),
  channels: fc.constantFrom(undefined, [0], [1]),
});

function editFor({ action, place, offset, length, channels }, alarms) {
  const span = { start: place + offset, end: place + offset + length };
  const near = alarms.filter(({ start }) => Math.abs(start - place) < 400);
  if (action === "rescan") return { action, start: place, end: place + 160, channels };
  if (["add", "protect"].includes(action)) return { action, ...span, channels };
  if (action === "unprotect") return { action, start: place, end: span.start + 1, channels };
  if (near.length === 0) return { action: "add", ...span, channels };
  const { id, start, end } = near[offset % near.length];
  if (action === "move") return { action, ids: [id], by: length - 30 };
  if (action === "resize") return { action, ids: [id], end: start + length };
  if (action === "split") return { action, ids: [id], at: (start + end) >> 1 };
  return { action, ids: ["merge", "enable"].includes(action) ? near.map((alarm) => alarm.id) : [id] };
}

const covers = (spans, channel, t) =>
  spans.some((span) => (span.channel ?? channel) === channel && span.start <= t && t < span.end);

/** Every frame of `changes` for which `isAllowed` is false. */
const strays = (changes, isAllowed) =>
  changes.flatMap((frames, channel) => frames.filter((t) => !isAllowed(channel, t)));

test("random edits stay inside their alarms, and undo and redo give back every state after a restart", async () => {
  const { api, add, restore, restart, samples, alarms } = await startBackend();
  const id = await add("side.wav", { seconds: SECONDS });
  await restore(id);
  const original = await samples(id, "original");
  const look = async () => {
    const [{ alarms: count, repairedSamples, protections }] = await api.listRestorations({ id });
    const [{ fingerprint }] = await api.listTracks({ id });
    const facts = { alarms: await alarms(id), count, repairedSamples, protections, fingerprint };
    return { facts, take: await samples(id) };
  };

  const states = [await look()];
  const made = new Set();
  for (const [i, each] of fc.sample(step, { seed: 78, numRuns: 72 }).entries()) {
    const before = states.at(-1);
    const action = ACTIONS[i % ACTIONS.length];
    // Where there is no click, a rescan would do nothing.
    const place = action === "rescan" ? clicksOf(SECONDS)[each.offset % 3] - 50 : each.place;
    const edit = editFor({ ...each, action, place }, before.facts.alarms);
    const result = await api.editRecording({ id, edits: [edit] }).catch((error) => {
      if (error.kind !== "usage") throw error;
    });
    if (result?.restoration.revision !== states.length) continue;
    made.add(edit.action);
    const { facts, take } = await look();
    states.push({ facts, take });

    const changes = changesBetween(before.take, take);
    const isNear = (t) => Math.abs(t - place) < 800;
    expect(strays(changes, (channel, t) => covers(result.spans, channel, t) && isNear(t))).toEqual([]);
    const active = facts.alarms.filter(({ state }) => state === "active");
    const isRepairable = (channel, t) => covers(active, channel, t) && !covers(facts.protections, channel, t);
    expect(strays(changesBetween(original, take), isRepairable)).toEqual([]);
    expect(facts.count).toBe(
      active.filter((alarm) => !facts.protections.some((span) => collide(span, alarm))).length,
    );
    if (changes.flat().length > 0) expect(facts.fingerprint).not.toBe(before.facts.fingerprint);
  }
  expect(made).toEqual(new Set(ACTIONS));

  const expectState = async (wanted) => {
    const { facts, take } = await look();
    expect(facts).toEqual(wanted.facts);
    expect(changesBetween(take, wanted.take)).toEqual([[], []]);
  };
  await restart();
  for (const state of states.toReversed().slice(1)) {
    await api.undoEdit({ id });
    await expectState(state);
  }
  await restart();
  for (const state of states.slice(1)) {
    await api.redoEdit({ id });
    await expectState(state);
  }

  expect((await api.undoEdit({ id })).restoration.redo).not.toBeNull();
  const { restoration } = await api.editRecording({ id, edits: [{ action: "add", start: 9000, end: 9010 }] });
  expect(restoration.redo).toBeNull();
});
