import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { eventually, useApp } from "./support/app.ts";
import { addTransfers, button, dialog, rows, runCommand, shows, submit, titles } from "./support/library.ts";

const openApp = useApp();

const field = (page, label) => page.getByRole("complementary").getByLabel(label, { exact: true });
const stored = async (app, name) => (await app.api.listRecordings()).items.map((item) => item[name]);
const filter = (page, name) => page.getByRole("navigation", { name: "Filters" }).getByRole("link", { name });
const headings = async (page) =>
  (await page.getByRole("columnheader").allInnerTexts()).map((text) => text.trim());

test("a row that a search found stays while it is edited, though it no longer matches", async () => {
  const app = await openApp();
  const { page } = app;
  await addTransfers(app, ["a.wav", "b.wav", "c.wav"]);
  await app.api.updateRecordings({ ids: [1, 2], changes: { title: "Untitled" } });
  await page.getByRole("searchbox").fill("untitled");
  await eventually(() => titles(page)).toEqual(["Untitled", "Untitled"]);
  await rows(page).first().click();
  await field(page, "Title").fill("Trio");
  await page.keyboard.press("Tab");
  await page.keyboard.type("Alf");
  await eventually(() => titles(page)).toEqual(["Trio", "Untitled"]);
  await app.settled();
  // Among these letters are the keys that restore and hide the inspector.
  await page.keyboard.type("red Cortot, pianist\n");
  await eventually(() => stored(app, "artist")).toEqual(["Alfred Cortot, pianist", "", ""]);
  await shows(rows(page), "Cortot");
  expect(await stored(app, "status")).toEqual(["new", "new", "new"]);

  await page.keyboard.press("ArrowDown");
  await eventually(() => titles(page)).toEqual(["Untitled"]);
});

test("keys typed after F2 wait for the title of the chosen row", async () => {
  const app = await openApp();
  const { page } = app;
  await addTransfers(app, ["a.wav", "b.wav"]);
  await rows(page).first().click();
  await eventually(() => field(page, "Title").inputValue()).toBe("a");
  const slow = Promise.withResolvers();
  await page.route("**/api/recordings/2", (route) => slow.promise.then(() => route.continue()));
  for (const key of ["ArrowDown", "F2"]) await page.keyboard.press(key);
  await page.keyboard.type("first trio\n");
  slow.resolve();
  await eventually(() => stored(app, "title")).toEqual(["a", "first trio"]);
  expect(await stored(app, "status")).toEqual(["new", "new"]);
});

test("Escape drops what was typed, also just after a save", async () => {
  const app = await openApp();
  const { page } = app;
  await addTransfers(app, ["a.wav"]);
  await rows(page).click();
  await field(page, "Title").click();
  await page.keyboard.type(" mistake");
  await page.keyboard.press("Escape");
  expect(await field(page, "Title").inputValue()).toBe("a");
  await app.settled();
  expect(await stored(app, "title")).toEqual(["a"]);

  const slow = Promise.withResolvers();
  await page.route("**/api/recordings/1", (route) => slow.promise.then(() => route.continue()));
  await field(page, "Title").fill("Kept");
  await page.keyboard.press("Enter");
  await eventually(() => stored(app, "title")).toEqual(["Kept"]);
  await field(page, "Title").click();
  await page.keyboard.type(" mistake");
  await page.keyboard.press("Escape");
  expect(await field(page, "Title").inputValue()).toBe("Kept");
  slow.resolve();
  await app.settled();
  expect(await stored(app, "title")).toEqual(["Kept"]);
});

test("a field that failed to save says so until it is saved, and its text is not lost", async () => {
  const app = await openApp();
  const { page } = app;
  await addTransfers(app, ["a.wav", "b.wav"]);
  await app.api.createCollection({ name: "Box 1" });
  const json = { kind: "io", message: "library.sqlite: the disk is full." };
  const fillDisk = () => page.route("**/api/recordings", (route) => route.fulfill({ status: 500, json }));
  await fillDisk();
  await rows(page).first().click();
  await field(page, "Collection").selectOption({ label: "Box 1" });
  await field(page, "Artist").fill("Cortot");
  await page.keyboard.press("Enter");
  for (const label of ["Collection", "Artist"])
    await eventually(() => field(page, label).getAttribute("aria-invalid")).toBe("true");
  await shows(page.getByRole("complementary"), /Not saved.*the disk is full/);
  await app.expectAccessible();
  await app.screenshot("not-saved");

  await page.unroute("**/api/recordings");
  await field(page, "Collection").press("Escape");
  await button(page, "Save again").click();
  await eventually(() => page.locator("[aria-invalid=true]").count()).toBe(0);
  expect((await app.api.listRecordings()).items[0]).toMatchObject({ artist: "Cortot", collectionId: null });

  await fillDisk();
  await field(page, "Album").fill("Preludes");
  await rows(page).last().click();
  await shows(page.getByRole("alert"), /a\.wav.*“Preludes”.*not saved/);
  await app.expectProblems(/500/);
});

test("many recordings change only when that is confirmed, and a field can be cleared on all", async () => {
  const app = await openApp();
  const { page } = app;
  const ids = await addTransfers(app, ["a.wav", "b.wav"]);
  const { id: collectionId } = await app.api.createCollection({ name: "Box 1" });
  await app.api.updateRecordings({ ids, changes: { collectionId, artist: "Unknown" } });
  await filter(page, "Box 1 2").waitFor();
  for (const key of ["t", "Control+a"]) await page.keyboard.press(key);
  await field(page, "Collection").press("ArrowDown");
  await app.settled();
  expect(await stored(app, "collectionId")).toEqual([collectionId, collectionId]);
  await page.keyboard.press("Escape");

  await button(page, "Clear artist").click();
  await field(page, "Album").press("Delete");
  for (const key of ["Tab", "Tab"]) await page.keyboard.press(key);
  await page.keyboard.type("HMV");
  await app.expectAccessible();
  await app.screenshot("bulk");
  await page.keyboard.press("Enter");
  await shows(dialog(page), /^Artist will be cleared\. Album will be cleared\. Label will be “HMV”\./);
  await submit(page, "Cancel");
  expect(await stored(app, "label")).toEqual(["", ""]);
  await button(page, "Change 2 recordings…").click();
  await submit(page, "Change");
  await shows(page, "Changed 2 recordings");
  const changed = { artist: "", label: "HMV", collectionId };
  expect((await app.api.listRecordings()).items).toMatchObject([{ ...changed, title: "a" }, changed]);

  await field(page, "Date").fill("1931");
  await rows(page).first().click();
  await button(page.getByRole("alert"), "Apply…").click();
  await submit(page, "Change");
  await eventually(() => stored(app, "date")).toEqual(["1931", "1931"]);
});

test("filters combine with one another and with the search, and count what they would show", async () => {
  const app = await openApp();
  const { page } = app;
  const [a, b, c, d] = await addTransfers(app, ["Attic/a.wav", "Cellar/b.wav", "Attic/c.wav", "Attic/d.wav"]);
  const [ten, two] = [
    await app.api.createCollection({ name: "Box 10" }),
    await app.api.createCollection({ name: "Box 2" }),
  ];
  await app.api.updateRecordings({ ids: [a, b, c], changes: { collectionId: two.id } });
  await app.api.updateRecordings({ ids: [d], changes: { collectionId: ten.id } });
  await app.api.restoreRecordings({ ids: [a, b, d] });
  await eventually(() => filter(page, "Box").allInnerTexts()).toEqual(["Box 2\n3", "Box 10\n1"]);

  await filter(page, "Box 2").click();
  await eventually(() => titles(page)).toEqual(["a", "b", "c"]);
  await filter(page, "Queued").click();
  await eventually(() => titles(page)).toEqual(["a", "b"]);
  for (const counted of ["Queued 2", "Not restored 1", "Box 2 2", "All 4"])
    await filter(page, counted).waitFor();
  await page.getByRole("searchbox").fill("attic");
  await eventually(() => titles(page)).toEqual(["a"]);
  await app.screenshot("filters");
  await filter(page, "Box 2").click();
  await eventually(() => titles(page)).toEqual(["a", "d"]);
  await filter(page, "All").click();
  await eventually(() => titles(page)).toEqual(["a", "b", "c", "d"]);
});

test("the columns that a person chooses show at any width, and are remembered", async () => {
  const app = await openApp();
  const { page } = app;
  const ids = await addTransfers(app, ["a.wav"]);
  const { id: sourceId } = await app.api.createSource({ name: "Deck 1" });
  await app.api.updateRecordings({ ids, changes: { identifier: "LP-0042", sourceId } });
  await page.setViewportSize({ width: 1024, height: 720 });
  await eventually(() => headings(page)).not.toContain("Artist");
  const automatic = await headings(page);
  await runCommand(page, "choose columns");
  for (const name of ["Identifier", "Collection", "Source"]) await dialog(page).getByLabel(name).check();
  await dialog(page).getByLabel("Length").uncheck();
  await app.expectAccessible();
  await submit(page, "Show");
  await app.settled();
  await app.restart();
  await eventually(() => headings(page)).toEqual([
    "Title",
    "Identifier",
    "Collection",
    "Source",
    "Rating",
    "Status",
  ]);
  await shows(rows(page), "LP-0042");
  const status = rows(page).getByText("Not restored");
  await status.scrollIntoViewIfNeeded();
  const [cell, grid] = [await status.boundingBox(), await page.getByRole("grid").boundingBox()];
  expect(cell.x + cell.width).toBeLessThanOrEqual(grid.x + grid.width);

  await runCommand(page, "choose columns");
  await submit(page, "As many as fit");
  await eventually(() => headings(page)).toEqual(automatic);
});

test("Restore with names its preset and plays a passage, and a restored side no longer needs restoration", async () => {
  const app = await openApp();
  const { page } = app;
  await page.setViewportSize({ width: 1600, height: 800 });
  const ids = await addTransfers(app, ["a.wav", "b.wav"]);
  const { id: presetId } = await app.api.createPreset({ name: "Worn", method: "kalman" });
  const { id: sourceId } = await app.api.createSource({ name: "78s", presetId });
  await app.api.updateRecordings({ ids, changes: { sourceId } });
  await app.api.setQueuePaused({ paused: false });
  await eventually(() => rows(page).filter({ hasText: "%" }).count()).toBe(2);

  await rows(page).first().click();
  await button(page, "Restore with…").click();
  const preset = dialog(page).getByLabel("Preset");
  expect((await preset.locator(":checked").innerText()).trim()).toBe("Worn");
  await shows(dialog(page), "the source “78s”");
  const previews = [];
  page.on(
    "request",
    (request) => request.url().endsWith("/preview") && previews.push(request.postDataJSON()),
  );
  await button(dialog(page), "Play").waitFor();
  await page.keyboard.press("Alt+3");
  await shows(dialog(page), "Playing with these settings");
  expect(await button(dialog(page), "Removed").getAttribute("aria-pressed")).toBe("true");
  await preset.selectOption({ label: "Light touch (shipped)" });
  await eventually(() => previews.map(({ treatment }) => treatment.method)).toEqual(["kalman", "auto"]);
  await page.getByLabel("Sensitivity, exact value").fill("3");
  await page.keyboard.press("Tab");
  await eventually(() => previews.at(-1).treatment.settings.sensitivity).toBe(3);
  expect((await preset.locator(":checked").innerText()).trim()).toBe("Custom");
  await page.keyboard.press("Alt+p");
  await shows(dialog(page), "Nothing is saved");
  expect(await app.api.listRestorations({ id: ids[0] })).toEqual([]);
  await submit(page, "Restore");
  await shows(rows(page), "To review");
  expect(await rows(page).first().innerText()).not.toContain("%");
  for (const descending of [true, false])
    expect(await app.api.listRecordingIds({ sort: "needsRestoration", descending })).toEqual(
      ids.toReversed(),
    );
});

test("when a drive is back, its masters cease to be missing, and the chosen rows' jobs are retried together", async () => {
  const app = await openApp();
  const { page } = app;
  const ids = await addTransfers(app, ["a.wav", "b.wav", "c.wav"]);
  const [drive, unplugged] = [join(app.folder, "transfers"), join(app.folder, "unplugged")];
  await app.api.restoreRecordings({ ids, treatment: { method: "kalman" } });
  renameSync(drive, unplugged);
  await app.api.setQueuePaused({ paused: false });
  await eventually(() => rows(page).filter({ hasText: "Master missing" }).count()).toBe(3);
  await eventually(async () => (await app.api.getQueue()).progress).toBe(null);
  renameSync(unplugged, drive);
  await eventually(() => rows(page).filter({ hasText: "Failed" }).count()).toBe(3);

  for (const key of ["t", "Home", "Shift+ArrowDown"]) await page.keyboard.press(key);
  await runCommand(page, "retry their");
  await eventually(() => stored(app, "status")).toEqual(["restored", "restored", "failed"]);
});

test("what is being typed is saved when the page is reloaded", async () => {
  const app = await openApp();
  await addTransfers(app, ["a.wav"]);
  await rows(app.page).first().click();
  await field(app.page, "Artist").fill("Ema Destinn");
  await app.page.reload();
  await eventually(() => stored(app, "artist")).toEqual(["Ema Destinn"]);
});

test("sides of one name are told apart by their folders, in the table and before one is removed", async () => {
  const app = await openApp();
  const { page } = app;
  await addTransfers(app, ["Box 10/side A.wav", "Box 2/side A.wav"]);
  await page.setViewportSize({ width: 1920, height: 720 });
  await button(page.getByRole("grid"), "Folder").click();
  await rows(page).first().filter({ hasText: "Box 2" }).click();
  await field(page, "Title").waitFor();
  await page.keyboard.press("Delete");
  await shows(dialog(page), join("Box 2", "side A.wav"));
});

test("a setting that is typed counts on Ctrl+Enter, and an approved side's review shows its tracks", async () => {
  const app = await openApp();
  const { page } = app;
  const [id] = await addTransfers(app, ["a.wav"]);
  await app.api.setQueuePaused({ paused: false });
  await rows(page).first().click();
  await page.keyboard.press("Shift+R");
  await dialog(page).getByLabel("Method").selectOption("Kalman detection");
  await dialog(page).getByLabel("Sensitivity, exact value").fill("30");
  await page.keyboard.press("Control+Enter");
  await eventually(() => app.api.listRestorations({ id })).toMatchObject([{ settings: { sensitivity: 30 } }]);

  await shows(page.getByRole("complementary"), "To review");
  await runCommand(page, "approve every");
  await submit(page, "Approve");
  await shows(page.getByRole("complementary"), "Approved");
  await page.keyboard.press("v");
  await page.getByText("1 track", { exact: true }).waitFor();
});
