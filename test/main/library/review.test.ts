import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { riskOf } from "../../../main/library/review/riskiest.ts";
import { clicksOf, RATE, refusalOf, startBackend } from "../../support/backend.ts";
import { chord, joined, hiss } from "../../support/grooves.ts";

const ADA = { verdict: "approved", reviewer: "Ada" };

/** Three tracks, of which the first two share a page of patches. */
async function sideOfThreeTracks() {
  const app = await startBackend();
  const id = await app.add("side.wav", { seconds: 6 });
  const tracks = [{ start: 5 * RATE, title: "C" }, { start: 50 }, { start: 2 * RATE }];
  await app.api.setTracks({ id, tracks });
  const statuses = async () => (await app.api.listTracks({ id })).map(({ status }) => status);
  const addAlarm = (start) =>
    app.api.editRecording({ id, edits: [{ action: "add", start, end: start + 20 }] });
  return { ...app, id, statuses, addAlarm };
}

test("an edit reopens only its own track, and undoing it brings the approval back", async () => {
  const { api, id, restore, restart, statuses, addAlarm } = await sideOfThreeTracks();
  expect((await api.reviewRecordings({ ids: [id], ...ADA })).refused[0].message).toMatch(/not been restored/);
  await restore(id);
  expect(await statuses()).toEqual(["pending", "pending", "pending"]);
  expect(await api.reviewRecordings({ ids: [id], ...ADA })).toEqual({ tracks: 3, refused: [] });
  expect(await api.getRecording({ id })).toMatchObject({ status: "approved", approvedTracks: 3 });

  await addAlarm(2 * RATE);
  await restart();
  expect(await statuses()).toEqual(["approved", "reopened", "approved"]);
  expect(await api.getRecording({ id })).toMatchObject({ status: "restored", approvedTracks: 2 });
  expect((await api.listReviewQueue()).items).toMatchObject([{ number: 2, review: { reviewer: "Ada" } }]);
  await api.undoEdit({ id });
  expect(await statuses()).toEqual(["approved", "approved", "approved"]);

  await addAlarm(5 * RATE - 10);
  expect(await statuses()).toEqual(["approved", "reopened", "reopened"]);
  await api.undoEdit({ id });
  await restore(id);
  expect(await statuses()).toEqual(["approved", "approved", "approved"]);

  const [a, b, c] = (await api.listTracks({ id })).map((track) => ({ id: track.id, start: track.start }));
  await api.setTracks({ id, tracks: [{ ...a, title: "Named" }, b, { ...c, start: c.start + 1 }] });
  expect(await statuses()).toEqual(["approved", "reopened", "reopened"]);
});

test("a verdict is refused for samples that were not heard, and an approval for a changed master", async () => {
  const { api, at, id, restore, addAlarm } = await sideOfThreeTracks();
  await restore(id);
  const [{ id: trackId, fingerprint }] = await api.listTracks({ id });
  await addAlarm(1000);
  expect(await refusalOf(api.reviewTrack({ id: trackId, ...ADA, fingerprint }))).toMatch(/has changed since/);

  const rejection = { verdict: "rejected", reviewer: "Bo", note: "A thump at the start" };
  expect(await api.reviewTrack({ id: trackId, ...rejection })).toMatchObject({ review: rejection });
  expect((await api.getRecording({ id })).status).toBe("rejected");
  expect((await api.listHistory()).items[0]).toMatchObject({ person: "Bo", action: "track.rejected" });

  appendFileSync(at("side.wav"), "more");
  expect(await refusalOf(api.reviewTrack({ id: trackId, ...ADA }))).toMatch(/its master is changed/);
});

test("a track's riskiest repairs are its own, a long one by a person first", async () => {
  const { api, id, restore } = await sideOfThreeTracks();
  await restore(id);
  await api.editRecording({ id, edits: [{ action: "add", start: 40_000, end: 40_400 }] });
  const [, track] = await api.listTracks({ id });
  const repairs = await api.listRiskyRepairs({ id: track.id });
  expect(repairs[0]).toMatchObject({ alarm: { start: 40_000 }, reason: "Burst (25 ms)" });
  expect(repairs.filter(({ alarm }) => alarm.end <= track.start || alarm.start >= track.end)).toEqual([]);
  const last = clicksOf(5).at(-1);
  expect(repairs.filter(({ alarm }) => Math.abs(alarm.start - last) < 50)).toHaveLength(1);
});

test("tracks are found from silences or imported, and bad ones leave the old in place", async () => {
  const { api, add } = await startBackend();
  const music = chord(3, { sampleRate: RATE });
  const id = await add("side.wav", { channels: [joined(music, hiss(2 * RATE, 5e-4), music)] });
  const found = await api.findTracks({ id, leastTrackSeconds: 2 });
  expect(found).toHaveLength(2);
  expect(found[1].start / RATE).toBeGreaterThan(4);
  expect(found[1].start / RATE).toBeLessThan(5);

  const given = (text) => ({ id, file: { name: "a.txt", base64: Buffer.from(text).toString("base64") } });
  const { tracks } = await api.importTracks(given("0.5\t3\t<b>One</b>\n5\t8\tTwo\n"));
  expect(tracks).toMatchObject([
    { start: 0, end: 5 * RATE, title: "<b>One</b>" },
    { start: 5 * RATE, end: 8 * RATE, title: "Two" },
  ]);
  expect(await refusalOf(api.importTracks(given("99\t99\tLate")))).toMatch(/a\.txt: "Late" .* starts after/);
  for (const start of [0, 8 * RATE])
    expect(await refusalOf(api.setTracks({ id, tracks: [{ start: 0 }, { start }] }))).toMatch(/^usage/);
  expect(await api.listTracks({ id })).toEqual(tracks);
});

test("a short repair that its method doubts is riskier than a long, loud, crowded one that it is sure of", () => {
  const alarm = (confidence, score) => ({ confidence, score, origin: "method" });
  expect(riskOf(alarm(0.6, 5), 0.2, 1)).toBeGreaterThan(riskOf(alarm(0.99, 100), 20, 20));
  expect(riskOf(alarm(null, 5), 0.2, 1)).toBeLessThan(riskOf(alarm(null, 100), 20, 20));
});

test("a rejection needs a note", async () => {
  const { api, id, addAlarm } = await sideOfThreeTracks();
  await addAlarm(100);
  const [track] = await api.listTracks({ id });
  expect(await refusalOf(api.reviewTrack({ id: track.id, ...ADA, verdict: "rejected", note: " " }))).toMatch(
    /^usage: .*needs a note/,
  );
});

test("a recording without a title is queued under its file's name", async () => {
  const { api, id, addAlarm } = await sideOfThreeTracks();
  await addAlarm(100);
  await api.updateRecordings({ ids: [id], changes: { title: "" } });
  expect((await api.listReviewQueue()).items[0].recordingTitle).toBe("side.wav");
});
