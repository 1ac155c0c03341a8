import { renameSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { samplesOfVersions } from "../../release/observe.ts";
import { copyRelease, golden } from "../../release/support.ts";
import { changesBetween, clicksOf, KALMAN, RATE, refusalOf, startBackend } from "../../support/backend.ts";
import { runout } from "../../support/command.ts";
import { bytesOfBlobs, flipBits, withDatabaseIn } from "../../support/stored-layers.ts";

const SECONDS = 10;
const CLICKS = clicksOf(SECONDS);
const LSAR = { ...KALMAN, method: "lsar" };

/** Three pages, with edits on each, a boundary inside the second, and both tracks approved. */
/** Ratings are a moment late after an edit, unless the spots are asked for. */
const ratedTracks = (api, id) => api.listRecordingSpots({ id }).then(() => api.listTracks({ id }));

async function approvedSide(treatment = KALMAN) {
  const app = await startBackend();
  const { api, add, restore, alarms, at } = app;
  const id = await add("side.wav", { seconds: SECONDS });
  const first = await restore(id, { treatment });
  const edit = (...edits) => api.editRecording({ id, edits });
  const on = async (click) =>
    (await alarms(id, { start: CLICKS[click], end: CLICKS[click] + 2 })).map((a) => a.id);
  await edit({ action: "add", start: CLICKS[1] + 30, end: CLICKS[1] + 60 });
  await edit({ action: "disable", ids: await on(2) });
  await edit({ action: "enable", ids: await on(2) });
  await edit({ action: "rescan", start: 60_000, end: 90_000, treatment: LSAR });
  await edit({ action: "protect", start: CLICKS[17] - 99, end: CLICKS[17] + 99, channels: [0] });
  await api.setTracks({ id, tracks: [{ start: 0 }, { start: 5 * RATE }] });
  await api.reviewRecordings({ ids: [id], verdict: "approved", reviewer: "Ada" });
  const cli = (...args) => runout(["library", ...args, "--library", at("library")]);
  return { ...app, id, first, edit, on, cli, folder: at("library") };
}

describe("a flipped bit in the stored repairs", () => {
  test("is named by verify, with or without the master, and nothing builds on it", async () => {
    const { api, id, edit, cli, folder, at, idle } = await approvedSide();
    expect(await cli("verify")).toMatchObject({ code: 0, stderr: "" });
    flipBits(folder, "patches", "page = 2");
    const named = "side.wav: the stored repairs of version 1 from 0:08.2 to 0:10.0 are damaged.";
    expect(await cli("verify")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(named),
      stdout: expect.stringMatching(/^1\tdamaged\t/),
    });
    expect(await refusalOf(edit({ action: "add", start: 150_000, end: 150_010 }))).toContain(named);
    expect(await refusalOf(api.getSamples({ id, take: "restored", start: 150_000, frames: 9 }))).toContain(
      named,
    );
    expect((await api.exportRecordings({ ids: [id], folder: at("out") })).failed[0].message).toContain(named);
    await api.verifyRecordings({});
    await idle();
    expect((await api.listJobs({ state: "failed" })).items[0].error).toContain(named);
    renameSync(at("side.wav"), at("away"));
    expect((await cli("verify")).stderr).toContain(named);
  });

  test.each(["kalman", "auto"])(
    "is rebuilt, in every layer of %s, to the approved samples",
    async (method) => {
      const { api, id, cli, folder, samples } = await approvedSide({ method });
      const [before, tracks] = [await samples(id), await ratedTracks(api, id)];
      await api.undoEdit({ id });
      await api.undoEdit({ id });
      expect(flipBits(folder, "patches")).toBeGreaterThan(8);
      flipBits(folder, "alarms", "stepId = 1");
      expect(await cli("rebuild", "--all")).toMatchObject({ code: 0, stdout: "1\t6 rebuilt\t0 lost\n" });
      await api.redoEdit({ id });
      await api.redoEdit({ id });
      expect(changesBetween(before, await samples(id))).toEqual([[], []]);
      expect(await ratedTracks(api, id)).toEqual(tracks);
      expect(tracks.map(({ status }) => status)).toEqual(["approved", "approved"]);
      expect((await cli("verify")).code).toBe(0);
    },
  );

  test("stays damaged if what the alarms give does not have the digest that was stored", async () => {
    const { api, id, folder } = await approvedSide();
    flipBits(folder, "patches", "page = 0 AND stepId = 1");
    withDatabaseIn(folder, (database) =>
      database.exec("UPDATE layers SET digest = upper(digest) WHERE page = 0"),
    );
    expect(await api.rebuildRepairs({ id })).toMatchObject({
      rebuilt: [],
      lost: [{ start: 0, what: "repairs" }],
    });
  });

  test("of a library of format 1 is still known after the upgrade, and is rebuilt", async () => {
    const { at, run, open } = copyRelease();
    withDatabaseIn(at("library"), (database) => {
      const pages = database
        .prepare("SELECT rowid, data FROM patchPages WHERE restorationId IN (9, 10, 11, 12, 14)")
        .all();
      for (const { rowid, data } of pages)
        database
          .prepare("UPDATE patchPages SET data = ? WHERE rowid = ?")
          .run(data.with(-1, data.at(-1) ^ 1), rowid);
    });
    const cli = (...args) => run("library", ...args, "--library", "library");
    expect((await cli("verify")).stdout.match(/\tdamaged\t/g)).toHaveLength(4);
    expect(await cli("compact")).toMatchObject({ code: 1, stderr: expect.stringContaining("are damaged") });
    expect(await cli("rebuild", "--all")).toMatchObject({ code: 0, stderr: "" });
    expect(await samplesOfVersions((await open()).api)).toEqual(golden("library").samples);
  });
});

test.each([
  ["a layer that is lost", "DELETE FROM layers WHERE page = 2"],
  ["a wrong digest", "UPDATE layers SET digest = replace(digest, 'a', 'b') WHERE page = 0"],
  ["a wrong digest of a track's edge", "UPDATE edges SET digest = replace(digest, 'a', 'b')"],
])("verify finds %s", async (_, sql) => {
  const { cli, folder } = await approvedSide();
  withDatabaseIn(folder, (database) => database.exec(sql));
  expect(await cli("verify")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("side.wav: the stored repairs of version 1"),
  });
});

test("an identical version shares its bytes, an edit stores what it changed, and a dropped redo is cleared away", async () => {
  const { api, add, restore, at } = await startBackend();
  const id = await add("side.wav", { seconds: SECONDS });
  await restore(id);
  const once = bytesOfBlobs(at("library"));
  await restore(id);
  expect(bytesOfBlobs(at("library"))).toBe(once);
  const addAlarm = (end) =>
    api.editRecording({ id, edits: [{ action: "add", start: 7000, end, channels: [0] }] });
  await addAlarm(7010);
  const small = bytesOfBlobs(at("library")) - once;
  expect(small).toBeLessThan(300);
  await api.undoEdit({ id });
  await addAlarm(8000);
  await api.undoEdit({ id });
  await addAlarm(7010);
  expect(Math.abs(bytesOfBlobs(at("library")) - once - small)).toBeLessThan(10);
});

test("with the master offline, undo and approvals work; a new boundary waits for its fingerprint", async () => {
  const { api, id, at } = await approvedSide();
  const approved = await ratedTracks(api, id);
  await api.editRecording({ id, edits: [{ action: "add", start: 5 * RATE - 50, end: 5 * RATE + 50 }] });
  renameSync(at("side.wav"), at("away"));
  await api.undoEdit({ id });
  expect(await ratedTracks(api, id)).toEqual(approved);

  const starts = approved.map((track, i) => ({ id: track.id, start: track.start + i * 999 }));
  const waiting = await api.setTracks({ id, tracks: starts });
  expect(waiting.map(({ status, fingerprint }) => [status, fingerprint])).toEqual(
    Array(2).fill(["reopened", null]),
  );
  const rejection = { id: waiting[0].id, verdict: "rejected", reviewer: "Ada", note: "No" };
  expect(await refusalOf(api.reviewTrack(rejection))).toContain("was cut while its master was offline");
  renameSync(at("away"), at("side.wav"));
  for (const { fingerprint } of await api.listTracks({ id })) expect(fingerprint).toMatch(/^[0-9a-f]{64}$/);
  await api.undoEdit({ id });
  expect(await ratedTracks(api, id)).toEqual(approved);
});

test("only versions on which nothing rests are deleted, their numbers are not used again, and compact frees the space", async () => {
  const { api, id, first, restore, cli, folder, at, samples } = await approvedSide();
  const exported = await restore(id, { treatment: LSAR });
  await api.exportRecordings({ ids: [id], folder: at("out"), unapproved: true });
  const current = await restore(id, { treatment: { method: "warped" } });
  const spare = await restore(id, { treatment: { method: "auto" } });
  await api.makeCurrent({ id: current.id });
  for (const [version, reason] of [
    [first, "an approval rests on it"],
    [exported, "it was exported"],
    [current, "it is the current version"],
  ])
    expect(await refusalOf(api.deleteRestoration({ id: version.id }))).toContain(
      `cannot be deleted, as ${reason}`,
    );

  const [heard, blobs] = [await samples(id, "restored", first.id), bytesOfBlobs(folder)];
  expect((await cli("delete-versions", "--all", "--preview")).stdout).toBe(
    "1\tversion 4\nWould delete 1 version.\n",
  );
  expect(await cli("delete-versions", "1", "--numbers", "1,4")).toMatchObject({
    code: 1,
    stdout: "1\tversion 4\nDeleted 1 version.\n",
  });
  expect(await refusalOf(api.getRestoration({ id: spare.id }))).toMatch(/^missing/);
  expect(bytesOfBlobs(folder)).toBeLessThan(blobs);
  expect((await api.listHistory({ recordingId: id })).items[0].summary).toBe(
    "Deleted version 4 of side.wav.",
  );

  const { bytesBefore, bytesAfter } = await api.compactLibrary();
  expect(bytesAfter).toBeLessThan(bytesBefore);
  expect(statSync(at("library/library.sqlite")).size).toBe(bytesAfter);
  expect(changesBetween(heard, await samples(id, "restored", first.id))).toEqual([[], []]);
  expect((await restore(id)).version).toBe(5);
  expect((await cli("verify")).code).toBe(0);
});

test("verify finds a template set that is not what was saved", async () => {
  const { at, run } = copyRelease();
  withDatabaseIn(at("library"), (database) =>
    database.exec(
      "DROP TRIGGER templateVersionsNeverChange; UPDATE templateVersions SET json = replace(json, '7', '6')",
    ),
  );
  expect(await run("library", "verify", "--library", "library")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^version 1 of the template set ".*" is damaged/),
  });
});

test.each([
  ["protections and rescans", `UPDATE steps SET marks = replace(marks, '"end":1', '"end":3')`],
  ["settings", "UPDATE recipes SET settings = json_set(settings, '$.repairOrder', 22) WHERE method = 'lsar'"],
])("damaged %s are found by verify, and never exported", async (what, sql) => {
  const { api, id, cli, folder, at } = await approvedSide();
  withDatabaseIn(folder, (database) => database.exec(sql));
  const named = `side.wav: the stored ${what} of version 1 are damaged.`;
  expect(await cli("verify")).toMatchObject({ code: 1, stderr: expect.stringContaining(named) });
  expect((await api.exportRecordings({ ids: [id], folder: at("out") })).failed[0].message).toContain(named);
  expect(await api.rebuildRepairs({ id })).toMatchObject({ rebuilt: [], lost: [{ what: "settings" }] });
});
