import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { RATE, refusalOf, startBackend } from "../../../support/backend.ts";

const APPROVAL = { verdict: "approved", reviewer: "Ann" };

async function approvedSide() {
  const backend = await startBackend();
  const { api, add, restore } = backend;
  const id = await add("side.wav");
  await restore(id, { treatment: { method: "sd-rom" } });
  const tracks = await api.setTracks({ id, tracks: [{ start: 0 }, { start: RATE }] });
  await api.reviewRecordings({ ids: [id], ...APPROVAL });
  const statuses = async () => (await api.listTracks({ id })).map(({ status }) => status).join();
  return { ...backend, id, tracks, statuses };
}

test("a finish reopens just the tracks that it affects, and undo brings their approval back", async () => {
  const { api, restart, id, tracks, statuses } = await approvedSide();
  const set = (settings, more) => api.setFinish({ id, settings, ...more });
  expect(await api.getFinish({ id })).toMatchObject({ settings: {}, trims: [], by: null, at: null });

  await set({ curve: "riaa" }, { bypassed: ["curve"] });
  expect(await api.listTracks({ id })).toMatchObject(tracks.map(({ fingerprint }) => ({ fingerprint })));
  expect((await api.getRecording({ id })).finish).toBeNull();
  await set({ trim: "0.5-2" });
  expect(await statuses()).toBe("reopened,approved");
  await set({}, { trims: [{ trackId: tracks[1].id, fadeOut: 0.1 }] });
  expect(await statuses()).toBe("approved,reopened");
  expect((await api.listTracks({ id })).map(({ finishChanged }) => finishChanged)).toEqual([false, true]);

  const finish = await set({ Hiss: "10 dB", curve: "RIAA" });
  expect(finish).toMatchObject({ settings: { curve: "riaa", hiss: "10" }, by: expect.any(String) });
  expect(await api.getRecording({ id })).toMatchObject({ status: "restored", finish: "curve=riaa, hiss=10" });
  const stale = api.reviewTrack({ id: tracks[0].id, ...APPROVAL, fingerprint: tracks[0].fingerprint });
  expect(await refusalOf(stale)).toMatch(/changed since you opened it/);
  await api.reviewRecordings({ ids: [id], ...APPROVAL });
  expect(await set({ hiss: 10, curve: "riaa" })).toEqual(finish);
  await set({ hiss: 10, curve: "hmv" });
  expect(await api.getNextSteps({ id })).toMatchObject({ undo: "Set curve", redo: null });

  await restart();
  expect(await api.undoEdit({ id })).toMatchObject({ finish: true, tracks: false, spans: [] });
  expect([await api.getFinish({ id }), await statuses()]).toEqual([finish, "approved,approved"]);
  await api.redoEdit({ id });
  expect(await statuses()).toBe("reopened,reopened");
  await api.undoEdit({ id });
  await api.relearnFinish({ id });
  expect(await statuses()).toBe("reopened,reopened");
  await api.undoEdit({ id });
  expect(await statuses()).toBe("approved,approved");
  const { items } = await api.listHistory({ recordingId: id, limit: 2 });
  expect(items.map(({ summary }) => summary)).toEqual([
    'Undid "Relearn finish" in side.wav.',
    "Relearn finish in side.wav.",
  ]);

  await api.editRecording({ id, edits: [{ action: "add", start: 100, end: 110 }] });
  expect(await api.listTracks({ id })).toMatchObject([
    { status: "reopened", finishChanged: false },
    { status: "approved" },
  ]);
});

test("a drag is one step, but never takes a reviewed finish from undo", async () => {
  const { api, id, statuses } = await approvedSide();
  await api.setFinish({ id, settings: { rumble: 10 } });
  let { stamp } = await api.setFinish({ id, settings: { rumble: 20 } });
  const drag = async (settings) => ({ stamp } = await api.setFinish({ id, settings, stamp, amend: true }));
  await drag({ rumble: 30 });
  await drag({ rumble: 10 });
  await drag({ rumble: 30 });
  await drag({ rumble: 40 });
  await api.reviewRecordings({ ids: [id], ...APPROVAL });
  await drag({ rumble: 50 });
  await drag({ rumble: 60 });
  await api.compactLibrary();
  for (const [settings, status] of [
    [{ rumble: "40" }, "approved,approved"],
    [{ rumble: "10" }, "reopened,reopened"],
    [{}, "approved,approved"],
  ]) {
    await api.undoEdit({ id });
    expect([(await api.getFinish({ id })).settings, await statuses()]).toEqual([settings, status]);
  }
  expect(await refusalOf(drag({ rumble: 70 }))).toMatch(/^conflict: side.wav: its finish was changed/);
});

test("a bad finish is refused with its cause, and a trim follows its boundary through joins, splits and undo", async () => {
  const { api, id, tracks } = await approvedSide();
  const trackId = tracks[1].id;
  for (const [finish, cause] of [
    [{ settings: { hiss: 99 } }, /hiss must be a number from 0 to 40 dB/],
    [{ settings: { rate: 44_100 } }, /when you export/],
    [{ settings: { trim: 5 } }, /side.wav: trim=5 would leave nothing/],
    [{ trims: [{ trackId: 99, start: 1 }] }, /no track with the id 99/],
    [{ trims: [{ trackId, start: 20_000, end: 19_000 }] }, /track 2 must run forwards/],
    [{ trims: [{ trackId }, { trackId }] }, /track 2 is trimmed twice/],
  ])
    expect(await refusalOf(api.setFinish({ id, settings: {}, ...finish }))).toMatch(cause);

  const trims = [{ trackId, end: 30_000 }];
  const look = async () => [(await api.getFinish({ id })).trims, (await api.getRecording({ id })).finish];
  await api.setFinish({ id, settings: {}, trims });
  await api.setTracks({ id, tracks: [{ id: tracks[0].id, start: 0 }] });
  expect((await look())[0]).toEqual([{ trackId: tracks[0].id, end: 30_000 }]);
  await api.undoEdit({ id });
  expect(await look()).toEqual([trims, "own ends or fades on 1 track"]);

  const present = (await api.listTracks({ id })).map(({ id, start }) => ({ id, start }));
  const split = await api.setTracks({ id, tracks: [...present, { start: 29_000 }] });
  const followed = [{ trackId: split.find(({ start }) => start === 29_000).id, end: 30_000 }];
  expect((await look())[0]).toEqual(followed);
  await api.undoEdit({ id });
  expect((await look())[0]).toEqual(trims);
  await api.redoEdit({ id });
  expect((await look())[0]).toEqual(followed);
});

test("verifying passes a sound finish, and names one that was altered", async () => {
  const { api, at, restart, id } = await approvedSide();
  await api.setFinish({ id, settings: { curve: "riaa" } });
  await api.reviewRecordings({ ids: [id], ...APPROVAL });
  expect(await api.rebuildRepairs({ id })).toEqual({ rebuilt: [], lost: [] });
  await api.setFinish({ id, settings: { curve: "hmv" } });
  await restart(() => {
    const database = new Database(at("library", "library.sqlite"));
    database.exec("UPDATE finishes SET finish = replace(finish, 'hmv', 'nab')").close();
  });
  expect((await api.rebuildRepairs({ id })).lost).toMatchObject([
    { what: "finish", message: expect.stringMatching(/^side.wav: its stored finish is damaged/) },
  ]);
  expect(await refusalOf(api.getFinish({ id }))).toMatch(/^malformed/);
  expect((await api.listReviewQueue({})).total).toBe(2);
  await api.removeRecordings({ ids: [id] });
});
