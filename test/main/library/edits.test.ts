import { expect, test } from "vitest";
import { unpackAlarms } from "../../../shared/contract/api/packed-alarms.ts";
import { changesBetween, clicksOf, KALMAN, RATE, refusalOf, startBackend } from "../../support/backend.ts";

const CLICKS = clicksOf(2);
const NO_CHANGE = [[], []];
const around = (frame) => ({ start: frame - 200, end: frame + 200 });
const spansOf = (alarms) => alarms.map(({ channel, start, end }) => [channel, start, end]);
const inside = (frames, { start, end }) => frames.filter((t) => t >= start && t < end);

async function restoredSide() {
  const app = await startBackend();
  const id = await app.add("side.wav");
  const first = await app.restore(id);
  const original = await app.samples(id, "original");
  return {
    ...app,
    ...{ id, first, original },
    edit: (...edits) => app.api.editRecording({ id, edits }),
    /** The alarms on one of the clicks. */
    on: (click) => app.alarms(id, { start: CLICKS[click], end: CLICKS[click] + 2 }),
    /** How many samples of each channel differ from the master's in a span. */
    repairedIn: async (span) =>
      changesBetween(original, await app.samples(id)).map((frames) => inside(frames, span).length),
  };
}

test("a person adds, resizes, splits, merges and moves an alarm, and the repair follows", async () => {
  const { id, edit, samples, alarms } = await restoredSide();
  const before = await samples(id);
  const repaired = async () => changesBetween(before, await samples(id));
  const expectRepairIn = async (span) => {
    const [left, right] = await repaired();
    expect(left).toEqual([]);
    expect(inside(right, span)).toEqual(right);
    expect(right.length).toBeGreaterThan(0.7 * (span.end - span.start));
  };

  const added = await edit({ action: "add", start: 7000, end: 7020, channels: [1] });
  expect(added.changed).toMatchObject([{ channel: 1, start: 7000, end: 7020, origin: "person" }]);
  expect(added.restoration.undo).toBe("Add alarm");
  await expectRepairIn({ start: 7000, end: 7020 });

  const ids = [added.changed[0].id];
  await edit({ action: "resize", ids, end: 7060 });
  await expectRepairIn({ start: 7000, end: 7060 });

  const { changed: halves } = await edit({ action: "split", ids, at: 7030 });
  expect(spansOf(halves)).toEqual([
    [1, 7000, 7030],
    [1, 7030, 7060],
  ]);
  await edit({ action: "move", ids: [halves[1].id], by: 40 });
  expect(inside((await repaired())[1], { start: 7030, end: 7070 })).toEqual([]);

  const merged = await edit({ action: "merge", ids: halves.map((half) => half.id) });
  expect(merged.removed).toEqual([halves[1].id]);
  expect(spansOf(await alarms(id, { origin: "person" }))).toEqual([[1, 7000, 7100]]);
  await expectRepairIn({ start: 7000, end: 7100 });

  await edit({ action: "delete", ids });
  expect(await repaired()).toEqual(NO_CHANGE);
  expect((await edit({ action: "add", start: 7000, end: 7020 })).changed.map((a) => a.channel)).toEqual([
    0, 1,
  ]);
});

test("disabling, deleting and protecting bring back the master's samples, in the channels asked", async () => {
  const { api, id, first, edit, on, repairedIn } = await restoredSide();
  const whole = await Promise.all(CLICKS.map((click) => repairedIn(around(click))));
  expect(Math.min(...whole.flat())).toBeGreaterThan(3);

  const [left] = await on(0);
  expect((await edit({ action: "disable", ids: [left.id] })).restoration.alarms).toBe(first.alarms - 1);
  expect(await repairedIn(around(CLICKS[0]))).toEqual([0, whole[0][1]]);
  const packed = unpackAlarms(await api.getPackedAlarms({ id: first.id }));
  expect([...packed.id].filter((_, i) => packed.disabled[i])).toEqual([left.id]);
  await edit({ action: "enable", ids: [left.id] });
  expect(await repairedIn(around(CLICKS[0]))).toEqual(whole[0]);

  const ids = (await on(1)).map((alarm) => alarm.id);
  expect((await edit({ action: "delete", ids })).removed).toEqual(ids);
  expect(await repairedIn(around(CLICKS[1]))).toEqual([0, 0]);
  expect(await refusalOf(api.getAlarm({ id: ids[0] }))).toMatch(/^missing/);

  await edit({ action: "protect", start: CLICKS[2] - 500, end: CLICKS[3] + 500, channels: [1] });
  expect(await repairedIn(around(CLICKS[2]))).toEqual([whole[2][0], 0]);
  await edit({ action: "add", start: CLICKS[2] + 50, end: CLICKS[2] + 70, channels: [1] });
  expect(await repairedIn(around(CLICKS[2]))).toEqual([whole[2][0], 0]);
  const { restoration } = await edit({ action: "unprotect", ...around(CLICKS[3]) });
  expect(spansOf(restoration.protections)).toEqual([
    [1, CLICKS[2] - 500, CLICKS[3] - 200],
    [1, CLICKS[3] + 200, CLICKS[3] + 500],
  ]);
  expect(await repairedIn(around(CLICKS[3]))).toEqual(whole[3]);
  expect((await api.getRecording({ id })).alarms).toBe(restoration.alarms);
});

test("a rescan replaces the method's alarms in the selection alone, and keeps a person's decisions", async () => {
  const { id, edit, on, alarms, samples, repairedIn } = await restoredSide();
  await edit({ action: "delete", ids: (await on(1)).map((alarm) => alarm.id) });
  const [before, earlier] = [await samples(id), await alarms(id)];
  const selection = { start: CLICKS[1] - 500, end: CLICKS[2] + 500 };
  const { changed, removed } = await edit({
    action: "rescan",
    ...selection,
    channels: [0],
    treatment: { ...KALMAN, method: "lsar" },
  });
  const selected = earlier.filter(
    (a) => a.channel === 0 && a.end > selection.start && a.start < selection.end,
  );
  expect(removed).toEqual(selected.map((alarm) => alarm.id));
  expect(changed.some(({ start, end }) => start <= CLICKS[2] && end > CLICKS[2])).toBe(true);
  const [left, right] = changesBetween(before, await samples(id));
  expect(left.length).toBeGreaterThan(0);
  expect([inside(left, selection), right]).toEqual([left, []]);
  expect(await repairedIn({ start: CLICKS[1], end: CLICKS[1] + 4 })).toEqual([0, 0]);
});

test("a refused edit says why, and takes the rest of its step with it", async () => {
  const { api, id, first, edit, on, samples } = await restoredSide();
  const before = await samples(id);
  const ids = (await on(0)).map((alarm) => alarm.id);
  const refusals = [
    [{ action: "add", start: 100, end: 100 }, /^usage: a span must end after/],
    [{ action: "add", start: 2 * RATE - 5, end: 2 * RATE + 1 }, /^usage: .*outside the recording/],
    [{ action: "add", start: 0, end: RATE + 1 }, /^limit: .*as a burst: the limit is 1000 ms/],
    [{ action: "add", start: 0, end: RATE, kind: "click" }, /^limit: .*as a click: the limit is 100 ms/],
    [{ action: "add", start: 0, end: 9, channels: [2] }, /^usage: there is no channel 3/],
    [{ action: "move", ids, by: -RATE }, /^usage: .*outside the recording/],
    [{ action: "split", ids, at: 5 }, /^usage: .*inside it/],
    [{ action: "merge", ids }, /^usage: .*of one channel/],
    [{ action: "delete", ids: [9999] }, /^missing: .*alarm 9999/],
    [{ action: "rescan", start: 0, end: 9, treatment: { method: "magic" } }, /^usage: .*magic/],
  ];
  for (const [bad, message] of refusals)
    expect(await refusalOf(edit({ action: "add", start: 9000, end: 9010 }, bad))).toMatch(message);
  expect(await api.getRestoration({ id: first.id })).toEqual(first);
  expect(changesBetween(before, await samples(id))).toEqual(NO_CHANGE);
  expect(await refusalOf(api.undoEdit({ id }))).toBe("conflict: there is nothing to undo.");
});

test("a rerun keeps a person's edits and the earlier version, which can be made current again", async () => {
  const { api, id, first, edit, on, restore, samples, alarms, repairedIn } = await restoredSide();
  const idsOn = async (click) => (await on(click)).map((alarm) => alarm.id);
  await edit(
    { action: "add", start: 7000, end: 7020, channels: [0] },
    { action: "delete", ids: await idsOn(0) },
    { action: "disable", ids: await idsOn(1) },
    { action: "protect", ...around(CLICKS[2]) },
  );
  const edited = await samples(id);

  for (const [method, version] of [
    ["lsar", 2],
    ["kalman", 3],
  ]) {
    expect(await restore(id, { treatment: { method } })).toMatchObject({ version, method, undo: null });
    expect(spansOf(await alarms(id, { origin: "person" }))).toEqual([[0, 7000, 7020]]);
    expect((await repairedIn({ start: 7000, end: 7020 }))[0]).toBeGreaterThan(10);
    for (const click of CLICKS.slice(0, 3))
      expect(await repairedIn({ start: click, end: click + 4 })).toEqual([0, 0]);
    expect(await repairedIn({ start: CLICKS[3], end: CLICKS[3] + 2 })).toEqual([2, 2]);
    expect((await on(1)).map(({ state }) => state)).toEqual(["disabled", "disabled"]);
  }
  expect(changesBetween(edited, await samples(id, "restored", first.id))).toEqual(NO_CHANGE);
  expect(await api.makeCurrent({ id: first.id })).toMatchObject({ current: true, undo: "Edit alarms" });
  expect((await api.listRestorations({ id })).map(({ current }) => current)).toEqual([false, false, true]);
});

test("edits of an unrestored recording begin a version by hand, and those sent at once all land", async () => {
  const { api, add, alarms, samples } = await startBackend();
  const id = await add("side.wav");
  const preset = await api.createPreset({ name: "Quick", ...KALMAN });
  const source = await api.createSource({ name: "Deck", presetId: preset.id });
  await api.updateRecordings({ ids: [id], changes: { sourceId: source.id } });
  const edit = (start) => api.editRecording({ id, edits: [{ action: "add", start, end: start + 8 }] });

  expect(await refusalOf(edit(9 * RATE))).toMatch(/^usage/);
  expect(await api.listRestorations({ id })).toEqual([]);
  await Promise.all(CLICKS.map(edit));
  expect(await api.listRestorations({ id })).toMatchObject([
    { version: 1, detected: false, method: "kalman", revision: 4 },
  ]);
  expect(await alarms(id)).toHaveLength(8);
  const [removed] = await samples(id, "removed");
  for (const click of CLICKS) expect(removed[click]).toBeCloseTo(0.3, 1);
});
