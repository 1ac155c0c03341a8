import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addCrack } from "../support/long-damage.ts";
import { arProcess, withClicks } from "../support/signals.ts";
import { writeMaster } from "../support/write-master.ts";
import { actionsInSource, actionsListed } from "./support/actions.ts";
import { eventually, typePath, useApp } from "./support/app.ts";
import { clickyClip, drawn, goTo, tapLoudspeakers, viewOf } from "./support/editor.ts";
import { findCollisions } from "./support/layout.ts";
import { openRestoredSide } from "./support/restored-side.ts";

const openApp = useApp();
const RATE = 44_100;
/** Clicks fall at half past each second. */
const CLICK = RATE / 2;

async function openSide({ channels = 2, sampleRate = RATE, seconds = 6, cracked = false } = {}) {
  const app = await openApp({ beforeLoad: (page) => page.addInitScript(tapLoudspeakers) });
  const clip = clickyClip({ sampleRate, seconds, channels, spacing: sampleRate });
  if (cracked) addCrack(clip.channels[0], sampleRate);
  const path = await writeMaster(join(app.folder, "side A.wav"), clip);
  const press = async (...keys) => {
    for (const key of keys) await app.page.keyboard.press(key);
  };
  await press("Control+o");
  await typePath(app.page, path);
  await app.page.getByRole("gridcell", { name: "side A", exact: true }).dblclick();
  await drawn(app.page);
  const [id] = await app.api.listRecordingIds({});
  async function alarms(query = {}) {
    const { restorationId } = await app.api.getRecording({ id });
    return restorationId ? (await app.api.listAlarms({ id: restorationId, ...query })).items : [];
  }
  const statuses = async () => (await app.api.listTracks({ id })).map(({ status }) => status);
  return { app, page: app.page, clip, path, id, press, alarms, statuses };
}

async function expectToHear(page, ear, samples) {
  const contains = ([ear, wanted]) => {
    const heard = window.heard?.(ear) ?? [];
    return heard.some((_, at) => wanted.every((value, n) => heard[at + n] === value));
  };
  await eventually(() => page.evaluate(contains, [ear, Array.from(samples)])).toBe(true);
}

test("a side is restored, edited, heard and approved, and all of it outlives a crash", async () => {
  const { app, page, clip, id, press, alarms, statuses } = await openSide();
  await page.getByText("Not restored yet").waitFor();
  await press("Shift+R");
  await page.getByRole("dialog").getByRole("button", { name: "Restore", exact: true }).click();
  await page.getByText(/\d+ active alarms/).waitFor();
  const near = { start: CLICK - 50, end: CLICK + 50, channel: 0 };
  const [found] = await alarms(near);
  expect(found.start).toBeLessThanOrEqual(CLICK);

  await goTo(page, 0.499);
  await press("n", "}", "}");
  await eventually(() => alarms(near)).toMatchObject([{ start: found.start, end: found.end + 2 }]);
  await press("Control+z");
  await eventually(() => alarms(near)).toMatchObject([{ end: found.end + 1 }]);

  const { restorationId } = await app.api.getRecording({ id });
  const passage = { start: CLICK - 500, frames: 1000 };
  const both = new Float32Array(
    await app.api.getSamples({ id, restorationId, take: "restored", ...passage }),
  );
  const restored = [both.slice(0, 1000), both.slice(1000)];
  const original = clip.channels.map((samples) => samples.slice(passage.start, passage.start + 1000));
  const removed = original[0].map((value, n) => value - restored[0][n]);
  expect(removed[500]).toBeCloseTo(0.3, 1);
  expect(removed.slice(0, found.start - passage.start).every((value) => value === 0)).toBe(true);

  await goTo(page, 0.4, 0.6);
  await press("l");
  await expectToHear(page, 0, restored[0]);
  await expectToHear(page, 1, restored[1]);
  await press("1");
  await expectToHear(page, 0, original[0]);
  await expectToHear(page, 1, original[1]);
  await press("3");
  await expectToHear(page, 0, removed);
  // An edit is heard without stopping: with its repair disabled, nothing is removed.
  await press("d");
  await eventually(() => page.evaluate(() => window.heard(0).every((value) => value === 0))).toBe(true);
  await press("Control+z");
  await expectToHear(page, 0, removed);
  await press("Space", "2");

  await goTo(page, 3);
  await press("t", "5");
  await page.getByLabel("Track 2 title").fill("<b>Adagio</b>");
  await press("Enter");
  await page.getByText("2. <b>Adagio</b>").waitFor();
  await press("4");
  await app.expectAccessible();

  await page.getByRole("button", { name: "Review", exact: true }).click();
  await page.getByText(/^(1 of \d+$|No spots)/).waitFor();
  await app.expectAccessible();
  await press("a");
  await page.getByLabel("Reviewer").fill("Ada");
  await press("Enter");
  await page.getByRole("heading", { name: "<b>Adagio</b>" }).waitFor();
  await press("r");
  await page.getByLabel("Note").fill("Dull at 0:04");
  await press("Enter");
  await page.getByText("Nothing to review").waitFor();

  await page.getByRole("button", { name: "Switch between dark and light" }).click();
  await eventually(async () => (await app.api.getWorkspace()).remembered).toMatchObject({ theme: "light" });
  await app.go(`#/editor?id=${id}`);
  await app.restart();
  await drawn(page);
  expect(await page.locator("html").getAttribute("data-theme")).toBe("light");
  expect(await app.api.listTracks({ id })).toMatchObject([
    { status: "approved", review: { reviewer: "Ada" } },
    { status: "rejected", title: "<b>Adagio</b>", review: { reviewer: "Ada", note: "Dull at 0:04" } },
  ]);
  expect(await alarms(near)).toMatchObject([{ end: found.end + 1, state: "active" }]);
  await press("Control+Shift+Z");
  await eventually(statuses).toEqual(["reopened", "rejected"]);
  await app.go("#/review");
  await page.getByText("Reopened: its repairs have been edited.").waitFor();

  await press("?");
  await page.getByRole("dialog").waitFor();
  const [declared, listed] = [actionsInSource(), await actionsListed(page)];
  expect(declared.length).toBeGreaterThan(100);
  for (const action of declared) expect(listed).toContainEqual(action);
});

test("alarms and tracks are edited by mouse and by keyboard, in one channel or both", async () => {
  const { app, page, id, press, alarms } = await openSide();
  const spans = async () =>
    (await alarms()).map(({ channel, start, end }) => [channel, start - CLICK, end - CLICK]);
  await goTo(page, (CLICK - 50) / RATE, (CLICK + 50) / RATE);
  await press("z");
  await eventually(() => viewOf(page)).toEqual({ start: CLICK - 55, end: CLICK + 55 });
  const box = await page.getByLabel("Waveform", { exact: true }).boundingBox();
  async function drag(from, to) {
    const point = (offset) => [box.x + ((offset + 55) / 110) * box.width, box.y + box.height / 5];
    await page.mouse.move(...point(from));
    await page.mouse.down();
    await page.mouse.move(...point(to), { steps: 2 });
    await page.mouse.up();
  }
  const chosen = (text) => page.getByText(text).waitFor();

  await drag(-10, 10);
  await press("a");
  await eventually(spans).toEqual([
    [0, -10, 10],
    [1, -10, 10],
  ]);
  await chosen("2 alarms chosen");
  await drag(0, 5);
  await chosen(`Samples ${CLICK - 5} to`);
  await press("b");
  await drag(15, 25);
  await eventually(spans).toEqual([
    [0, -5, 25],
    [1, -5, 15],
  ]);
  await press(",", "[", "s");
  await eventually(spans).toEqual([
    [0, -7, 8],
    [1, -5, 15],
    [0, 8, 24],
  ]);
  await chosen("2 alarms chosen");
  await press("m", "Delete");
  await eventually(spans).toEqual([[1, -5, 15]]);

  await press("b");
  await goTo(page, 1, 3);
  await press("r");
  await page.getByRole("button", { name: "Rescan", exact: true }).click();
  await page.getByText(/The selection now has [1-9]/).waitFor();
  await press("k");
  await eventually(async () => (await app.api.listRestorations({ id }))[0].protections).toHaveLength(2);

  await press("f");
  await eventually(() => viewOf(page)).toEqual({ start: 0, end: 6 * RATE });
  await page.mouse.move(box.x + box.width / 2, box.y + 50);
  await page.mouse.wheel(0, -150);
  await eventually(async () => (await viewOf(page)).start / RATE).toBeCloseTo(1.5, 1);
  await press("f");
  await eventually(() => viewOf(page)).toEqual({ start: 0, end: 6 * RATE });
  const labels = join(app.folder, "labels.txt");
  writeFileSync(labels, "0\t2\tDvo\xf8\xe1k\n2\t6\tTwo\n", "latin1");
  await press("5");
  await page.getByRole("button", { name: "Import…" }).click();
  await typePath(page, labels);
  await page.getByLabel("Encoding").selectOption("windows-1250");
  await page.getByRole("dialog").getByText("Dvořák").waitFor();
  await app.screenshot("imported-tracks");
  await page.getByRole("button", { name: "Done" }).click();
  await page.getByTitle("Start of track 2").hover();
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2, box.y, { steps: 2 });
  await page.mouse.up();
  await page.getByText("1. Dvořák").waitFor();
  await eventually(async () => (await app.api.listTracks({ id }))[1].start / RATE).toBeCloseTo(3, 1);
});

test("long damage is marked by kind, and a crack is found from one turn and switched as a whole", async () => {
  const { app, page, id, press, alarms } = await openSide({ channels: 1, cracked: true });
  const kinds = async (query) => (await alarms(query)).map(({ kind = "click" }) => kind);
  const lane = page.getByLabel("Waveform", { exact: true });
  const { width } = await lane.boundingBox();
  const point = (seconds, y = 100) => ({ x: (seconds / 6) * width, y });

  await lane.dragTo(lane, { sourcePosition: point(0.05), targetPosition: point(0.2) });
  await page.getByRole("button", { name: "Mark as", exact: true }).click();
  await page.getByRole("menuitem", { name: /a gap/ }).click();
  await page.getByRole("gridcell", { name: "Gap" }).waitFor();
  await press("Shift+U");
  await eventually(kinds).toEqual(["thump"]);
  await press("Control+z");
  await eventually(kinds).toEqual(["gap"]);

  // Crackle is chosen by its ribbon, and leaves the click inside it within reach.
  await goTo(page, 2.4, 2.6);
  await press("Shift+I");
  await page.getByRole("button", { name: /^Crackle \(\d/ }).waitFor();
  await goTo(page, 2.5);
  await press("Escape", "a");
  await page.getByRole("button", { name: "Click (1)" }).waitFor();
  await lane.click({ position: point(2.45, 24) });
  await page.getByTitle("Change its kind").getByText("Crackle").waitFor();
  await lane.click({ position: point(2.5, 8) });
  await page.getByTitle("Change its kind").getByText("Click", { exact: true }).waitFor();
  await page.getByRole("button", { name: /^Crackle \(\d/ }).click();
  await page.getByRole("gridcell", { name: "0:00.0" }).waitFor({ state: "detached" });

  // A refusal goes once a later edit succeeds, and that edit's mark is listed in spite of the filter.
  await goTo(page, 3, 4.5);
  await press("u");
  const refusal = page.getByRole("alert").filter({ hasText: "too long" });
  await refusal.waitFor();
  await app.expectProblems(/413/);
  await goTo(page, 3, 3.05);
  await press("u");
  await page.getByRole("gridcell", { name: "Burst" }).waitFor();
  await press("Control+z");
  await page.getByRole("button", { name: "Burst (1)" }).waitFor({ state: "detached" });
  await page.getByRole("button", { name: /^Crackle \(\d/ }).click();
  await page.getByRole("gridcell", { name: "0:00.0" }).waitFor({ state: "detached" });
  await page.getByRole("gridcell", { name: "0:02.4" }).click();
  await press("Control+a", "Delete");
  await eventually(kinds).toEqual(["gap", "click"]);
  await refusal.waitFor({ state: "detached" });

  await goTo(page, 1.05, 1.2);
  await press("x");
  await page.getByRole("button", { name: "Mark", exact: true }).click();
  await page.getByRole("button", { name: /^Crack 1 8 turns at 78\.\d rpm/ }).waitFor();
  await app.screenshot("kinds");
  await page.getByLabel("Repair crack 1").click();
  await eventually(() => kinds({ state: "disabled" })).toEqual(Array(8).fill("crack"));
  await press("Control+z");
  await eventually(() => kinds({ state: "disabled" })).toEqual([]);
  await press("Shift+D");
  await eventually(() => kinds({ state: "disabled" })).toHaveLength(8);
  expect(await app.api.getNextSteps({ id })).toMatchObject({ undo: "Disable 8 alarms" });
  await app.expectAccessible();
});

test("eight channels at 96 kHz play at their own rate, a lost master is explained, and removing it leaves no peaks", async () => {
  const { app, page, clip, path, id, press } = await openSide({
    channels: 8,
    sampleRate: 96_000,
    seconds: 1.2,
  });
  await goTo(page, 1, 1.1);
  await press("ArrowDown", "ArrowDown", "h", "l");
  await expectToHear(page, 1, clip.channels[2].slice(100_000, 101_000));
  await app.go("#/recordings");
  await page.getByLabel("Waveform", { exact: true }).waitFor({ state: "detached" });
  await app.settled();
  rmSync(path);
  await app.api.verifyRecordings({ ids: [id] });
  await eventually(async () => (await app.api.getRecording({ id })).master).toBe("missing");
  await app.go(`#/editor?id=${id}`);
  await page.getByText("The master is missing").waitFor();
  await app.go("#/recordings");
  await page.getByRole("grid", { name: "Recordings" }).waitFor();
  const peakFiles = () => readdirSync(join(app.library, "cache/peaks"));
  expect(peakFiles()).toHaveLength(1);
  await page.getByRole("gridcell", { name: "side A", exact: true }).click();
  await press("Delete");
  await app.settled();
  await page.getByRole("button", { name: "Remove", exact: true }).click();
  await page.getByText("Removed 1 recording").waitFor();
  expect(peakFiles()).toEqual([]);
});

test("a rejected track opens on its notes, and its spots are stepped through and mended, by keyboard", async () => {
  const app = await openApp();
  const { api, page } = app;
  const pops = [1.5 * RATE, 4 * RATE];
  const music = arProcess([1.7, -0.8], 6 * RATE, { seed: 1, deviation: 0.004 });
  const channels = [withClicks(music, pops, { sampleRate: RATE, ms: 1, size: 0.7, hertz: 3000 })];
  const paths = [await writeMaster(join(app.folder, "side A.wav"), { sampleRate: RATE, channels })];
  const [{ id }] = (await api.addRecordings({ paths })).added;
  // A mark far from both pops gives the side a version, and leaves them in.
  await api.editRecording({ id, edits: [{ action: "add", start: 100, end: 102 }] });
  const [, track] = await api.setTracks({ id, tracks: [{ start: 0 }, { start: 3 * RATE }] });
  const note = (seconds, text) => api.addNote({ id, start: seconds * RATE, end: seconds * RATE + 2, text });
  await note(1, "In the first track");
  await api.updateNote({ id: (await note(3.5, "Seen to")).id, done: true });
  await note(5, "A <b>thud</b>");
  await api.reviewTrack({ id: track.id, verdict: "rejected", reviewer: "Ada", note: "See the notes" });
  const press = (key) => page.keyboard.press(key);
  const position = async () => Number((await page.getByRole("timer").innerText()).split(":")[1]);
  const chosenNote = (text) => page.locator("button[aria-current=true]").getByText(text).waitFor();

  await page.setViewportSize({ width: 1024, height: 700 });
  await app.go(`#/editor?id=${id}&track=${track.id}`);
  await chosenNote("A <b>thud</b>");
  await page.getByText("was rejected by Ada: See the notes").waitFor();
  expect(await position()).toBe(5);
  await press("Shift+O");
  await page.getByRole("tab", { name: "Notes (1)" }).waitFor();
  expect((await api.listRecordingNotes({ id })).map(({ done }) => done !== null)).toEqual([
    false,
    true,
    true,
  ]);
  await press("e");
  await chosenNote("In the first track");

  await page.locator("[data-spots='2']").waitFor();
  const [first, second] = (await api.listRecordingSpots({ id })).items.sort((a, b) => a.start - b.start);
  await press("j");
  await page.getByText(first.reason).waitFor();
  expect(await position()).toBeCloseTo(1.5, 1);
  await app.expectAccessible();
  await press("Shift+A");
  await page.getByText(/^Spot 1 of 2 · accepted by/).waitFor();
  await press("Shift+S");
  await press("j");
  await page.getByText("Spot 2 of 2").waitFor();
  await app.expectAccessible();
  expect(await page.evaluate(findCollisions)).toEqual([]);
  await press("Shift+F");
  await page.getByText(`Repaired the ${second.cause}.`).waitFor();
  await page.getByText(/^1 spot · rated \w+\s*$/).waitFor();
  await press("Control+z");
  await page.locator("[data-spots='2']").waitFor();

  const marks = page.locator("[data-spots]");
  await marks.click({ position: { x: (await marks.boundingBox()).width / 4, y: 9 } });
  await page.getByText("Spot 1 of 2").waitFor();
  await app.go(`#/editor?id=${id}&spot=${second.id}`);
  await page.getByText("Spot 2 of 2").waitFor();
});

test("filtered alarms are edited as one step, and the spectrogram's look is remembered", async () => {
  const { app, api, page, id, alarms, disabled, press } = await openRestoredSide(await openApp(), "editor");
  await page.setViewportSize({ width: 1024, height: 700 });
  await api.editRecording({ id, edits: [{ action: "add", start: 1000, end: 1080, kind: "click" }] });
  const all = await alarms();
  const wanted = all.filter(({ channel, start, end }) => channel === 1 && end - start <= 64);
  await page.getByText(`${all.length} active alarms`).waitFor();
  await press("/");
  await page.getByLabel("Kind", { exact: true }).and(page.locator(":focus")).waitFor();
  await press("Tab", "End", "Tab", "ArrowDown", "Tab", "Tab", "4", "Enter");
  await page.getByText(`${wanted.length} of ${all.length} alarms listed`).waitFor();
  await page.getByRole("button", { name: "Disable all" }).press("Enter");
  await page.getByText(`Disabled ${wanted.length} alarms.`).waitFor();
  await page.getByText("No alarm passes the filter").waitFor();
  expect((await disabled()).map((alarm) => alarm.id)).toEqual(wanted.map((alarm) => alarm.id));
  await press("Control+z");
  await eventually(disabled).toEqual([]);

  const asked = page.waitForRequest(/spectrogram\?.*highHz=400/);
  await press("Shift+V", "Tab", "Tab", "Enter");
  expect(new URL((await asked).url()).searchParams.get("windowMs")).toBe("625");
  await page.getByRole("slider", { name: "Floor" }).press("End");
  expect(await page.getByRole("slider", { name: "Ceiling" }).inputValue()).toBe("0");
  await app.expectAccessible();
  expect(await page.evaluate(findCollisions)).toEqual([]);
  await app.settled();
  await page.reload();
  await drawn(page);
  await press("Shift+V");
  expect(await page.getByLabel("Range to").inputValue()).toBe("400");
  expect(await page.getByRole("slider", { name: "Floor" }).inputValue()).toBe("-10");
});
