import { renameSync } from "node:fs";
import { expect, test } from "vitest";
import { RATE, refusalOf, until } from "../../../support/backend.ts";
import { runout } from "../../../support/command.ts";
import { FIRST, isAt, music, restoredSide, SECOND } from "./side.ts";

const TILES = "SELECT id, start FROM spotTiles ORDER BY id";

test("a restoration comes with its rating, and an edit and its undo examine only the tiles that they make stale", async () => {
  const { api, id, putBack, spots, spotAt, sql } = await restoredSide();
  const stored = sql(TILES);
  expect(stored.map(({ start }) => start / RATE)).toEqual([0, 5, 10, 15]);
  const { remaining, rating, spots: count } = await api.getRecording({ id });
  const before = await api.listRecordingSpots({ id });
  expect(before).toMatchObject({ remaining, rating, spots: count, warning: null });
  expect(rating).not.toBeNull();
  // What the job found in passing is what the stored version gives.
  const findings = () => sql("SELECT key, hex(findings) FROM spotTiles ORDER BY start");
  const inPassing = findings();
  sql("DELETE FROM spotTiles");
  await spots();
  expect(findings()).toEqual(inPassing);

  await putBack(SECOND);
  await until(async () => expect((await api.getRecording({ id })).remaining).toBeGreaterThan(remaining));
  const [worst] = await spots();
  expect(worst).toMatchObject({ kind: "remaining", remedy: "repair", accepted: null });
  expect(isAt(SECOND)(worst.focus)).toBe(true);
  const examined = sql(TILES).slice(stored.length);
  expect(examined.map(({ start }) => start / RATE)).toContain(15);
  expect(examined.every(({ start }) => start >= 10 * RATE)).toBe(true);

  await putBack(FIRST);
  expect((await spotAt(SECOND)).id).toBe(worst.id);
  const all = sql(TILES);
  await api.undoEdit({ id });
  await api.undoEdit({ id });
  expect(await spots()).toEqual(before.items);
  expect(await api.getRecording({ id })).toMatchObject({ remaining, spots: count });
  expect(sql(TILES)).toEqual(all);
});

test("tracks and versions have their own figures, by which the queue and the library are ordered", async () => {
  const { api, id, add, restore, putBack, spots, at } = await restoredSide();
  const first = (await api.getRecording({ id })).restorationId;
  await restore(id);
  await putBack(SECOND);
  const worn = await spots();
  const [early, late] = await api.setTracks({ id, tracks: [{ start: 0 }, { start: 9 * RATE }] });
  expect(late.remaining).toBeGreaterThan(early.remaining);
  const ofLate = await api.listTrackSpots({ id: late.id, limit: 1 });
  expect(ofLate).toMatchObject({
    remaining: late.remaining,
    rating: late.rating,
    spots: late.spots,
    items: [worn[0]],
  });
  expect((await api.listTrackSpots({ id: early.id })).items.some(isAt(SECOND))).toBe(false);
  const queued = async (order) => (await api.listReviewQueue({ order })).items.map((track) => track.id);
  expect([await queued("position"), await queued("worst")]).toEqual([
    [early.id, late.id],
    [late.id, early.id],
  ]);

  const [unrestored, quiet] = [await add("new.wav"), await add("quiet.wav", { channels: [music(2, 5)] })];
  await restore(quiet);
  expect(await api.listRecordingSpots({ id: unrestored })).toMatchObject({
    items: [],
    rating: null,
    spots: null,
  });
  expect(await api.listRecordingIds({ sort: "remaining", descending: true })).toEqual([
    id,
    quiet,
    unrestored,
  ]);
  const { rating, remaining } = await api.getRecording({ id });
  expect(await api.listRecordingIds({ rating })).toContain(id);
  expect(await api.listRecordingIds({ rating })).not.toContain(unrestored);
  const counts = (await api.countRecordings({})).rating;
  expect(counts[rating]).toBe((await api.listRecordingIds({ rating })).length);
  expect(Object.values(counts).reduce((a, b) => a + b)).toBe(2);

  const run = async (...words) => (await runout(["library", ...words, "--library", at("library")])).stdout;
  expect(JSON.parse(await run("spots", `${id}`, "--json")).items).toEqual(worn);
  expect(JSON.parse(await run("status", `${id}`, "--json"))).toMatchObject([
    { rating, remaining, spots: worn.length },
  ]);

  await api.makeCurrent({ id: first });
  expect((await api.getRecording({ id })).remaining).toBeLessThan(remaining);
});

test("a side that was never examined is rated in the background, and an offline one gives what is stored", async () => {
  const { api, id, at, putBack, spots, sql, restart } = await restoredSide();
  await putBack(FIRST);
  const known = await spots();
  await restart(() => {
    sql("UPDATE spotTiles SET findings = x'00'");
    sql("UPDATE recordings SET remaining = NULL, spots = NULL, spotsRevision = 0");
  });
  await until(async () => expect((await api.getRecording({ id })).spots).toBe(known.length));

  renameSync(at("side.wav"), at("away.wav"));
  expect(await api.listRecordingSpots({ id })).toMatchObject({ items: known, warning: null });
  sql(`DELETE FROM spotTiles WHERE start = ${15 * RATE}`);
  const partial = await api.listRecordingSpots({ id });
  expect(partial).toMatchObject({ rating: null, spots: null });
  expect(partial.items[0]).toEqual(known[0]);
  expect(partial.warning).toMatch(/side\.wav: the master is missing.* 5 s of it are not known/);
});

test("an acceptance names its person, outlasts an edit nearby, lapses with its own samples, and can be withdrawn", async () => {
  const { api, id, edit, putBack, spotAt } = await restoredSide();
  await api.setPerson({ name: "Ada" });
  await putBack(FIRST);
  const spot = await spotAt(FIRST);
  const { accepted } = await api.acceptSpot({ id, spotId: spot.id });
  expect(accepted.by).toBe("Ada");
  await edit({ action: "add", start: FIRST + RATE, end: FIRST + RATE + 8 });
  expect((await spotAt(FIRST)).accepted).toEqual(accepted);
  await edit({ action: "add", start: spot.start, end: spot.start + 4 });
  expect((await spotAt(FIRST)).accepted).toBeNull();
  await api.undoEdit({ id });
  expect((await spotAt(FIRST)).accepted).toEqual(accepted);
  await api.acceptSpot({ id, spotId: spot.id, accepted: false });
  expect((await spotAt(FIRST)).accepted).toBeNull();
  const actions = (await api.listHistory({ recordingId: id })).items.map(({ action }) => action);
  expect(actions.filter((action) => action.startsWith("spot."))).toEqual(["spot.reopened", "spot.accepted"]);
  for (const spotId of ["pop.0.7", "pop.0.999999999"])
    expect(await refusalOf(api.acceptSpot({ id, spotId }))).toMatch(
      /^missing: side\.wav: this spot is not there/,
    );
});

test("edits that are carried into a new version are in its figures", async () => {
  const { api, id, putBack, restore, spots } = await restoredSide();
  await putBack(FIRST);
  const [worst] = await spots();
  const { remaining } = await api.getRecording({ id });
  await restore(id);
  await until(async () => expect((await api.getRecording({ id })).remaining).toBe(remaining));
  expect((await spots())[0].id).toBe(worst.id);
});
