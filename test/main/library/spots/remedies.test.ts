import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { RATE, refusalOf, startBackend } from "../../../support/backend.ts";
import { improvementDb } from "../../../support/signals.ts";
import { FIRST, isAt, music, popped, restoredSide, SECOND } from "./side.ts";

test("repairing a spot enables the alarm that lies there, or marks a deleted one again, as one step", async () => {
  const { api, id, alarms, clean, putBack, samples, spotAt } = await restoredSide();
  await putBack(FIRST);
  const { restoration } = await api.repairSpot({ id, spotId: (await spotAt(FIRST)).id });
  expect(restoration.undo).toMatch(/^Repair /);
  expect(await alarms(id, { state: "disabled" })).toEqual([]);
  const [restored] = await samples(id);
  expect(improvementDb(clean, popped(clean, [FIRST, SECOND]), restored)).toBeGreaterThan(10);

  await putBack(SECOND, "delete");
  const spot = await spotAt(SECOND);
  await api.repairSpot({ id, spotId: spot.id });
  expect((await spotAt(SECOND))?.audibility ?? -Infinity).toBeLessThan(spot.audibility - 6);
  await api.undoEdit({ id });
  expect(await spotAt(SECOND)).toEqual(spot);
});

test("a pop that no search has seen goes from both channels", async () => {
  const { api, add, samples } = await startBackend();
  const clean = [music(3, 1), music(3, 2)];
  const damaged = clean.map((channel) => popped(channel, [FIRST]));
  const id = await add("side.wav", { channels: damaged });
  await api.editRecording({ id, edits: [{ action: "add", start: 100, end: 104 }] });
  const [spot] = (await api.listRecordingSpots({ id })).items;
  await api.repairSpot({ id, spotId: spot.id });
  (await samples(id)).forEach((restored, channel) =>
    expect(improvementDb(clean[channel], damaged[channel], restored)).toBeGreaterThan(10),
  );
});

/** Stores a spot of its own making as the first tile's only one. */
function plant({ sql }, spot) {
  const focus = { start: spot.start, end: spot.end };
  const spots = [{ kind: "remaining", channel: 0, audibility: 20, reason: "Planted.", focus, ...spot }];
  const findings = { tile: { start: 0, end: 5 * RATE }, spots, levels: [0] };
  sql(
    `UPDATE spotTiles SET findings = x'${deflateSync(JSON.stringify(findings)).toString("hex")}' WHERE start = 0`,
  );
  return `${spot.cause}.0.${spot.start}`;
}

test("a repair spot leads the riskiest, and taking it back disables its fill and spares the click beside it", async () => {
  const side = await restoredSide();
  const { api, id, alarms, edit, spots } = side;
  const fill = { start: FIRST + 100, end: FIRST + 130 };
  const { changed } = await edit({ action: "add", ...fill });
  await edit({ action: "add", start: SECOND + RATE, end: SECOND + RATE + 400, kind: "gap" });
  await spots();
  const spotId = plant(side, { ...fill, kind: "repair", cause: "cut-attack", audibility: 90 });
  const [track] = await api.listTracks({ id });
  const [first, second] = await api.listRiskyRepairs({ id: track.id });
  expect(first).toMatchObject({ alarm: changed[0], reason: "Planted." });
  expect(first.risk).toBeGreaterThan(second.risk);
  expect(await refusalOf(api.repairSpot({ id, spotId }))).toMatch(/^usage: .*Take it back/);

  const { restoration } = await api.takeBackSpot({ id, spotId });
  expect(restoration.undo).toBe("Take back repair");
  expect((await alarms(id, { state: "disabled" })).map((alarm) => alarm.id)).toEqual([changed[0].id]);
  expect(await refusalOf(api.takeBackSpot({ id, spotId }))).toMatch(/^missing/);
});

test("a dropout is filled as a gap", async () => {
  const dropout = { start: RATE, end: RATE + 320 };
  const side = await restoredSide((samples) => samples.fill(0, dropout.start, dropout.end));
  const { api, id, clean, samples } = side;
  const { changed } = await api.repairSpot({ id, spotId: plant(side, { ...dropout, cause: "dropout" }) });
  expect(changed).toMatchObject([{ kind: "gap", origin: "person" }]);
  const level = (x) => Math.hypot(...x.subarray(dropout.start + 80, dropout.end - 80));
  expect(level((await samples(id))[0])).toBeGreaterThan(level(clean) / 3);
});

test("faults of the transfer, and protected places, are refused with the way out", async () => {
  const side = await restoredSide();
  const { api, id, edit, spotAt, spots } = side;
  for (const cause of ["clipping", "skip", "repeat"]) {
    const spotId = plant(side, { start: RATE, end: RATE + 50, cause });
    expect((await spots()).find(isAt(RATE))).toMatchObject({ id: spotId, remedy: null });
    expect(await refusalOf(api.repairSpot({ id, spotId }))).toMatch(
      /^unsupported: side\.wav: .*Transfer the side again/,
    );
    expect(await refusalOf(api.takeBackSpot({ id, spotId }))).toMatch(/^usage: .*not a repair/);
  }
  await edit({ action: "protect", start: SECOND - 500, end: SECOND + 500 });
  const spotId = (await spotAt(SECOND)).id;
  expect(await refusalOf(api.repairSpot({ id, spotId }))).toMatch(/^conflict: .*Unprotect it/);
});
