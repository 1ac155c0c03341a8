/** A person's work survives reruns, other versions, undo and cancelling. */
import { expect, test } from "vitest";
import { changesBetween, clicksOf, RATE, refusalOf, startBackend } from "../../support/backend.ts";
import { chord, hiss, joined } from "../../support/grooves.ts";

const CLICKS = clicksOf(2);
const NO_CHANGE = [[], []];
const LSAR = { method: "lsar", settings: { extensionMs: 0.5 }, templateSetId: null };
const ADA = { verdict: "approved", reviewer: "Ada" };
const around = (frame) => ({ start: frame - 200, end: frame + 200 });
const spansOf = (alarms) => alarms.map(({ channel, start, end }) => [channel, start, end]);
const drawn = (start, end = start + 20) => ({ action: "add", start, end, channels: [0] });

async function restoredSide(side) {
  const app = await startBackend();
  const id = await app.add("side.wav", side);
  return {
    ...{ ...app, id, first: await app.restore(id) },
    edit: (...edits) => app.api.editRecording({ id, edits }),
    peoples: async () => spansOf(await app.alarms(id, { origin: "person" })),
  };
}

test("restoring again keeps a rescan with a chosen method", async () => {
  const { id, edit, restore, alarms, samples } = await restoredSide();
  const passage = around(CLICKS[1]);
  const own = spansOf(await alarms(id, passage));
  await edit({ action: "rescan", ...passage, treatment: LSAR });
  const [rescanned, heard] = [spansOf(await alarms(id, passage)), await samples(id)];
  expect(rescanned).not.toEqual(own);
  expect(await restore(id)).toMatchObject({ version: 2, method: "kalman" });
  expect(spansOf(await alarms(id, passage))).toEqual(rescanned);
  expect(changesBetween(heard, await samples(id))).toEqual(NO_CHANGE);
});

test("a rescan that replaced one with a chosen method is carried to the version that has that one", async () => {
  const { api, id, first, edit, restore, alarms } = await restoredSide();
  const passage = around(CLICKS[1]);
  const own = spansOf(await alarms(id, passage));
  await edit({ action: "rescan", ...passage, treatment: LSAR });
  await restore(id);
  await edit({ action: "rescan", ...passage });
  expect(await api.getMissingEdits({ id: first.id })).toEqual({ alarms: 0, protections: 0, rescans: 2 });
  await api.makeCurrent({ id: first.id, carryEdits: true });
  expect(spansOf(await alarms(id, passage))).toEqual(own);
});

test("an older version says which later edits it lacks, and takes them as one step if asked", async () => {
  const { api, id, first, edit, restore, alarms, peoples } = await restoredSide();
  const second = await restore(id, { treatment: LSAR });
  const [{ id: alarm, channel }] = await alarms(id, { start: CLICKS[0], end: CLICKS[0] + 2 });
  await edit(drawn(7000), { action: "disable", ids: [alarm] }, { action: "protect", ...around(CLICKS[2]) });
  expect(await api.getMissingEdits({ id: first.id })).toEqual({ alarms: 2, protections: 2, rescans: 0 });

  expect(await api.makeCurrent({ id: first.id })).toMatchObject({ protections: [], undo: null });
  await api.makeCurrent({ id: second.id });
  expect(await api.makeCurrent({ id: first.id, carryEdits: true })).toMatchObject({
    protections: [around(CLICKS[2]), around(CLICKS[2])],
    undo: "Carry edits from version 2",
  });
  expect(await peoples()).toEqual([[0, 7000, 7020]]);
  expect(await alarms(id, { start: CLICKS[0], end: CLICKS[0] + 2, channel })).toMatchObject([
    { state: "disabled" },
  ]);
  expect((await api.undoEdit({ id })).restoration.alarms).toBe(first.alarms);
});

test("what a person takes back after carrying it is taken back in the next carry too", async () => {
  const { api, id, first, edit, restore, alarms, peoples } = await restoredSide();
  const second = await restore(id);
  await edit(drawn(7000), drawn(9000), { action: "protect", ...around(CLICKS[2]) });
  await api.makeCurrent({ id: first.id, carryEdits: true });
  const [deleted, moved] = await alarms(id, { origin: "person" });
  await edit(
    { action: "delete", ids: [deleted.id] },
    { action: "move", ids: [moved.id], by: 100 },
    { action: "unprotect", ...around(CLICKS[2]) },
  );
  expect(await api.makeCurrent({ id: second.id, carryEdits: true })).toMatchObject({ protections: [] });
  expect(await peoples()).toEqual([[0, 9100, 9120]]);
});

test("undo after a change of tracks takes that back, and only then the alarm edit before it", async () => {
  const { api, id, edit, peoples } = await restoredSide();
  await edit(drawn(7000)).then(() => api.listRecordingSpots({ id }));
  const whole = await api.listTracks({ id });
  const cut = await api.setTracks({ id, tracks: [{ id: whole[0].id, start: 0 }, { start: RATE }] });
  await api.undoEdit({ id });
  expect(await api.listTracks({ id })).toEqual(whole);
  expect(await peoples()).toHaveLength(1);
  await api.undoEdit({ id });
  expect(await peoples()).toEqual([]);
  expect(await api.redoEdit({ id })).toMatchObject({ tracks: false });
  expect(await api.redoEdit({ id })).toMatchObject({ tracks: true });
  expect(await api.listTracks({ id })).toEqual(cut);
});

test("an alarm that is disabled and enabled again has the same samples, and its track its approval", async () => {
  const { api, id, edit, alarms, samples } = await restoredSide();
  // A neighbour that came later would change a fill that was computed anew.
  await edit(drawn(CLICKS[0] + 40));
  await api.reviewRecordings({ ids: [id], ...ADA });
  const approved = await samples(id);
  for (const alarm of await alarms(id, around(CLICKS[0]))) {
    await edit({ action: "disable", ids: [alarm.id] });
    expect(await api.listTracks({ id })).toMatchObject([{ status: "reopened" }]);
    await edit({ action: "enable", ids: [alarm.id] });
    expect(changesBetween(approved, await samples(id))).toEqual(NO_CHANGE);
    expect(await api.listTracks({ id })).toMatchObject([{ status: "approved" }]);
  }
});

test("after a boundary is moved, no track shows its neighbour's verdict", async () => {
  const { api, id } = await restoredSide();
  const [a, b, c] = await api.setTracks({ id, tracks: [0, 10_000, 20_000].map((start) => ({ start })) });
  await api.reviewTrack({ id: a.id, ...ADA });
  await api.reviewTrack({ id: b.id, verdict: "rejected", reviewer: "Bo", note: "A thump" });
  const tracks = [a, b, c].map((track, i) => ({ id: track.id, start: [0, 10_500, 19_500][i] }));
  expect(await api.setTracks({ id, tracks })).toMatchObject([
    { status: "reopened", review: { reviewer: "Ada" } },
    { status: "reopened", review: { reviewer: "Bo" } },
    { status: "pending", review: null },
  ]);
});

/** Cancels while the call is with a worker: one that has yet to start cannot answer within a few turns. */
async function expectNothingLands(api, id, call) {
  const look = () => Promise.all([api.listRestorations({ id }), api.listTracks({ id }), api.listHistory()]);
  const before = await look();
  const controller = new AbortController();
  const refusal = refusalOf(call({ cancel: controller.signal }));
  for (let turn = 0; turn < 3; turn++) await api.listTemplateSets();
  controller.abort();
  expect(await refusal).toMatch(/^cancelled/);
  // This waits its turn behind whatever was still being done to the recording.
  await refusalOf(api.redoEdit({ id }));
  expect(await look()).toEqual(before);
  await call();
  expect(await look()).not.toEqual(before);
}

test("nothing lands of a rescan that is cancelled", async () => {
  const { api, id } = await restoredSide();
  const edits = [drawn(7000), { action: "rescan", start: 0, end: 2 * RATE, treatment: LSAR }];
  await expectNothingLands(api, id, (options) => api.editRecording({ id, edits }, options));
});

test("nothing lands of Find tracks when it is cancelled", async () => {
  const { api, add } = await startBackend();
  const music = chord(3, { sampleRate: RATE });
  const id = await add("side.wav", { channels: [joined(music, hiss(2 * RATE, 5e-4), music)] });
  await expectNothingLands(api, id, (options) => api.findTracks({ id, leastTrackSeconds: 2 }, options));
});

test("a person's alarms may not join past 100 ms, whichever edit would join them", async () => {
  const { id, edit, alarms, peoples } = await restoredSide();
  const length = 0.06 * RATE;
  await edit(...[5000, 6000].map((start) => ({ ...drawn(start, start + length), kind: "click" })));
  const [left, right] = await alarms(id, { origin: "person" });
  const joining = [
    { ...drawn(left.end, right.start), kind: "click" },
    { action: "move", ids: [right.id], by: left.end - right.start },
    { action: "resize", ids: [left.id], end: right.start },
  ];
  const before = await peoples();
  for (const each of joining) expect(await refusalOf(edit(each))).toMatch(/^limit: .*over 100 ms/);
  expect(await peoples()).toEqual(before);

  await edit({ action: "disable", ids: [right.id] }, joining[1]);
  expect(await refusalOf(edit({ action: "enable", ids: [right.id] }))).toMatch(/^limit: .*over 100 ms/);
});
