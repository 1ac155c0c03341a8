import { expect, onTestFinished, test } from "vitest";
import { eventually, useApp } from "./support/app.ts";
import { addFaultySide, isNear, logPassages, RATE, readSpots, spotRows } from "./support/faulty-side.ts";
import { findCollisions } from "./support/layout.ts";
import { whileHeld } from "./support/restored-side.ts";

const openApp = useApp();
/** A repair may leave a trace that is still a spot. The samples tell whether the fault went. */
const MENDED = /Repaired|Partly mended/;
/** The least that the screen must fit, and the least to draw. */
const SMALL = { width: 1024, height: 700 };

async function openReview(...sides) {
  const app = await openApp({ beforeLoad: (page) => page.addInitScript(logPassages) });
  const { api, page } = app;
  await page.setViewportSize(SMALL);
  const added = [];
  for (const side of sides) added.push(await addFaultySide(app, side));
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const current = async () => (await readSpots(page)).find(({ isCurrent }) => isCurrent);
  /** The keys that lead from the spot at hand to the one at that time. */
  async function keysTo(seconds, from = undefined) {
    const rows = await readSpots(page);
    const rowAt = (time) => rows.findIndex((row) => (time ? isNear(row, time) : row.isCurrent));
    expect(rowAt(seconds), `a spot at ${seconds} s`).not.toBe(-1);
    const steps = rowAt(seconds) - rowAt(from);
    return Array(Math.abs(steps)).fill(steps > 0 ? "n" : "p");
  }
  const track = async (id = added[0].id) => (await api.listTracks({ id }))[0];
  const passages = () => page.evaluate(() => window.passages);
  return { app, api, page, press, current, keysTo, track, passages, added, ...added[0] };
}

async function showReview({ app, page }, query = "") {
  await app.go(`#/review${query}`);
  await spotRows(page).first().waitFor();
}

test("by keyboard alone, three minutes with planted faults are reviewed, mended and approved in under a minute of audio", async () => {
  const [pops, fills] = [
    [17.3, 88.5, 171.1],
    [52, 130],
  ];
  const review = await openReview({ seconds: 180, pops, fills });
  const { app, page, press, current, track, passages, faultAt } = review;
  for (const at of [...pops, ...fills]) expect(await faultAt(at)).toBeGreaterThan(0.1);
  await showReview(review);

  // The reviewer knows a fault only by hearing it, and accepts every other spot.
  await press("s");
  const playedRow = spotRows(page).and(page.locator("[aria-current=true]")).getByText("Played");
  const left = new Set([...pops, ...fills]);
  while (left.size > 0) {
    await eventually(() => playedRow.count()).toBe(1);
    const row = await current();
    const fault = [...left].find((at) => isNear(row, at));
    left.delete(fault);
    await press(fault === undefined ? "y" : pops.includes(fault) ? "x" : "d");
    await eventually(() => playedRow.count()).toBe(0);
  }
  await eventually(async () => (await current()).text).not.toContain("Working");
  await press("a", "Enter");
  await page.getByText("Nothing to review").waitFor();

  for (const at of [...pops, ...fills]) expect(await faultAt(at), `at ${at} s`).toBeLessThan(0.03);
  const played = await passages();
  const seconds = played.reduce((sum, { start, end }) => sum + (end - start) / RATE, 0);
  expect(seconds).toBeLessThan(60);
  for (const at of fills) {
    const there = played.filter(({ start, end }) => start < at * RATE && at * RATE < end);
    expect(there.slice(0, 2).map(({ take }) => take)).toEqual(["original", "restored"]);
  }
  const { status, review: verdict } = await track();
  expect(status).toBe("approved");
  expect(verdict.hearing.gone.length).toBeGreaterThanOrEqual(5);
  expect(verdict.hearing.seconds).toBeGreaterThan(5);
  expect(verdict.hearing.seconds).toBeLessThanOrEqual(seconds + 0.1);
  await app.go("#/review?status=approved");
  await page.getByText(/Approved by .* gone since, in \d+ s of listening/s).waitFor();
});

test("keys that are doubled or outrun the library act on the spot of each press, and no row moves", async () => {
  const review = await openReview({ seconds: 12, pops: [1.3, 4.5, 10.1], fills: [8] });
  const { app, api, page, press, keysTo, track, faultAt, id } = review;
  const mends = [];
  page.on("request", (request) => mends.push(...(request.url().match(/(repair|take-back)$/g) ?? [])));
  await showReview(review);
  const times = (await readSpots(page)).map(({ at }) => at);
  const stateAt = (seconds) =>
    eventually(async () => (await readSpots(page)).find((row) => isNear(row, seconds)).text);

  const keys = [...(await keysTo(1.3)), "x", "x", ...(await keysTo(8, 1.3)), "x", "d", "d"];
  keys.push(...(await keysTo(4.5, 8)), "d", "y", "y");
  await whileHeld(page, "repair", () => press(...keys));
  await stateAt(4.5).toContain("Accepted");
  await stateAt(1.3).toMatch(MENDED);
  await stateAt(8).toContain("Taken back");
  expect((await readSpots(page)).map(({ at }) => at).slice(0, times.length)).toEqual(times);
  const isLoud = () => Promise.all([1.3, 4.5, 8, 10.1].map(async (at) => (await faultAt(at)) > 0.1));
  expect(await isLoud()).toEqual([false, true, false, true]);
  expect(mends).toEqual(["repair", "take-back"]);

  await press("Control+z");
  await stateAt(8).not.toMatch(/Taken back|Gone|mended/);
  expect(await isLoud()).toEqual([false, true, true, true]);
  await press("Control+Shift+z", "Shift+Y");
  await stateAt(8).toContain("Taken back");
  await stateAt(4.5).not.toContain("Accepted");

  // Neither the undo, which would bring the fill back, nor the verdict outlives a repair that fails.
  await press(...(await keysTo(10.1)));
  const failing = Promise.withResolvers();
  await page.route("**/api/**/repair", (route) => failing.promise.then(() => route.abort()), { times: 1 });
  await press("x", "Control+z", "a", "Enter");
  failing.resolve();
  await page.getByRole("dialog", { name: "Approve Track 1 of “side A”" }).getByText("was dropped").waitFor();
  await press("Enter", "Escape");
  await page.getByText("The undo was dropped").waitFor();
  const failure = page.getByText(/^Track 1 of “side A”, at 0:(09|10)\.\d: /);
  await failure.waitFor();
  await app.expectProblems(/ERR_FAILED/);
  expect(await isLoud()).toEqual([false, true, false, true]);
  expect((await track()).status).toBe("pending");

  await press("m");
  await page.keyboard.type("<b>Wash</b> and transfer again");
  await press("Enter");
  await stateAt(10.1).toContain("<b>Wash</b> and transfer again");
  await app.expectAccessible();
  await eventually(() => page.evaluate(findCollisions)).toEqual([]);
  await press("r", "Enter");
  await page.getByText("Nothing to review").waitFor();
  expect(await failure.count()).toBe(0);
  const [note] = await api.listRecordingNotes({ id });
  expect(note.start / RATE).toBeCloseTo(10.1, 0);
  expect(await track()).toMatchObject({
    status: "rejected",
    review: { note: expect.stringContaining("Wash") },
  });

  await showReview(review, "?status=rejected");
  await press("e");
  await page.getByRole("list", { name: "Notes" }).locator("[aria-current=true]").getByText("Wash").waitFor();

  // Mending it reopens it, which must not hand the keys to another track.
  await showReview(review, "?status=rejected");
  await press(...(await keysTo(4.5)), "x");
  await page.getByRole("navigation", { name: "Review queue" }).getByText("Reopened").waitFor();
  await stateAt(4.5).toMatch(MENDED);
});

test("the worst come first in the queue and the table, and a reopened track offers just what changed", async () => {
  const pops = Array.from({ length: 7 }, (_, i) => 1.3 + i);
  const review = await openReview({ name: "Fair", seconds: 9 }, { name: "Poor", seconds: 9, pops });
  const { app, api, page, press, passages, added } = review;
  const [fair, poor] = added.map(({ id }) => id);
  await api.listRecordingSpots({ id: fair });
  const { rating } = await api.listRecordingSpots({ id: poor });

  const titles = () => eventually(async () => (await page.getByRole("grid").innerText()).match(/Fair|Poor/g));
  await app.go("#/recordings");
  await page.getByRole("columnheader", { name: "Rating" }).click();
  await titles().toEqual(["Poor", "Fair"]);
  await page.getByRole("link", { name: new RegExp(`^${rating}`, "i") }).click();
  await titles().toEqual(["Poor"]);

  await app.go("#/review");
  const queue = page.getByRole("navigation", { name: "Review queue" });
  await eventually(() => queue.getByRole("heading").allInnerTexts()).toEqual(["Fair", "Poor"]);
  await press("o");
  await eventually(() => queue.getByRole("heading").allInnerTexts()).toEqual(["Poor", "Fair"]);
  await page.getByRole("main").getByText("Poor", { exact: true }).nth(1).waitFor();
  expect(await queue.getByRole("button").first().innerText()).toMatch(
    new RegExp(`${rating}\\s+\\d+ spots`, "i"),
  );

  await app.go("#/recordings");
  await api.reviewRecordings({ ids: [fair, poor], verdict: "approved", reviewer: "Ada" });
  const start = Math.round(5.3 * RATE);
  await api.editRecording({ id: poor, edits: [{ action: "add", channels: [0], start, end: start + 8 }] });
  await showReview(review);
  await page.getByText(/Approved by Ada.*Unheard/s).waitFor();
  const rows = await readSpots(page);
  expect(rows.map((row) => isNear(row, 5.3))).toEqual([true]);
  await press("s");
  await page.getByText("Played 1 of 1.").waitFor();
  expect(await passages()).toMatchObject([{ take: "original" }, { take: "restored" }]);
  await page.reload();
  await page.getByText("Played 1 of 1.").waitFor();
  await press("w");
  await eventually(async () => (await readSpots(page)).length).toBeGreaterThanOrEqual(6);

  // A finish changes all of it, and is what comes after. The key is early, and must not be lost.
  await app.go("#/recordings");
  await api.setFinish({ id: poor, settings: { rumble: "40" } });
  await page.evaluate(() => (window.passages = []));
  await whileHeld(page, "spots*", async () => {
    await app.go("#/review");
    await page.getByText("Finding its spots…").waitFor();
    await press("s");
  });
  await page.getByText(/^Played 1 of ([6-9]|\d\d)/).waitFor();
  expect((await passages()).slice(0, 2)).toMatchObject([{ take: "original" }, { take: "finished" }]);
});

test("two browsers keep their own names, and neither undoes nor approves the other's edit unasked", async () => {
  const review = await openReview({ seconds: 6, pops: [1.3, 4.5] });
  const { app, api, page, press, track, id } = review;
  const context = await page.context().browser().newContext({ viewport: SMALL });
  onTestFinished(() => context.close());
  const other = await context.newPage();
  await other.goto(app.server.url);
  for (const [each, name] of [
    [page, "Ada"],
    [other, "Ben"],
  ]) {
    await each.getByTitle(/^Change your name/).click();
    await each.getByRole("dialog").getByRole("textbox").fill(name);
    await each.keyboard.press("Enter");
    await each.getByRole("button", { name }).waitFor();
    await each.getByRole("link", { name: "Review", exact: true }).click();
    await spotRows(each).first().waitFor();
  }
  await other.keyboard.press("x");
  await page.getByText("This track has been changed from elsewhere").waitFor();
  expect((await api.listHistory({ recordingId: id })).items[0].person).toBe("Ben");
  await press("a");
  const dialog = page.getByRole("dialog");
  expect(await dialog.getByLabel("Reviewer").inputValue()).toBe("Ada");
  expect(await dialog.getByRole("button", { name: "Approve" }).isDisabled()).toBe(true);
  await press("Escape");

  const { fingerprint } = await track();
  await press("Control+z");
  await dialog.getByText(/Ben/).waitFor();
  await press("Escape");
  await app.expectProblems(/409/);
  await press("Shift+S");
  await page.getByText("This track has been changed from elsewhere").waitFor({ state: "detached" });
  await press("a", "Enter");
  await page.getByText("Nothing to review").waitFor();
  expect(await track()).toMatchObject({
    fingerprint,
    review: { reviewer: "Ada", hearing: { state: "unheard" } },
  });
});
