import { appendFileSync, copyFileSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digest, writeClip } from "../support/audio-files.ts";
import { chord, groove, hiss, joined } from "../support/grooves.ts";
import { eventually, typePath, useApp } from "./support/app.ts";
import { button, dialog, rows, runCommand, saveTransfers, shows, submit, titles } from "./support/library.ts";

const openApp = useApp();

test("a folder is added, catalogued and searched, and is all there after a crash", async () => {
  const app = await openApp();
  const { page } = app;
  const markup = "<img src=x onerror=alert(1)>";
  const folder = await saveTransfers(app, ["a.wav", `${markup}.wav`]);
  copyFileSync(join(folder, "a.wav"), join(folder, "copy.wav"));
  writeFileSync(join(folder, "notes.wav"), "This is not audio, whatever its name says.");
  await app.screenshot("welcome");

  await button(page, "Add recordings").click();
  await typePath(page, folder);
  await shows(dialog(page), "copy.wav");
  await app.expectAccessible();
  await button(page, "Add this folder").click();
  await shows(dialog(page), "Added 2 recordings");
  expect(await page.getByLabel("Could not be added").inputValue()).toContain("notes.wav");
  expect(await page.getByLabel("Already in the library").inputValue()).toMatch(
    /copy\.wav is a copy of .*a\.wav/,
  );
  await app.screenshot("report");
  await submit(page, "Done");
  await eventually(async () => (await titles(page)).sort()).toEqual([markup, "a"]);

  await rows(page).filter({ hasNotText: markup }).click();
  await page.keyboard.press("F2");
  await page.locator("aside input:focus").waitFor();
  // Among these letters are the keys that restore, verify and hide the inspector.
  await page.keyboard.type("Dvořák: first trio?");
  await page.keyboard.press("Tab");
  await page.keyboard.type("Cortot\n");
  await shows(rows(page), "Cortot");
  await page.keyboard.press("/");
  await page.keyboard.type("dvorak");
  await eventually(() => titles(page)).toEqual(["Dvořák: first trio?"]);
  await app.expectAccessible();
  expect((await app.api.listJobs()).items.filter(({ kind }) => kind !== "scan")).toEqual([]);

  await app.restart();
  await eventually(() => titles(page)).toEqual(["Dvořák: first trio?"]);
  await rows(page).click();
  await page.getByRole("tab", { name: "Master" }).click();
  await shows(page, digest(join(folder, "a.wav")));
  await page.getByRole("link", { name: "History" }).click();
  await shows(rows(page, "History"), markup);
});

test("a long table is paged, sorted and worked by keyboard", async () => {
  const app = await openApp();
  const { page } = app;
  await app.api.setQueuePaused({ paused: true });
  const names = Array.from({ length: 240 }, (_, index) => `side ${String(index).padStart(3, "0")}.wav`);
  await app.api.addRecordings({ paths: [await saveTransfers(app, names)] });
  await button(page, "Title").click();
  await button(page, "Title").click();
  await eventually(async () => (await titles(page))[0]).toBe("side 239");
  expect(await rows(page).count()).toBeLessThan(60);

  for (const key of ["t", "End", "Shift+ArrowUp", "Shift+ArrowUp"]) await page.keyboard.press(key);
  await shows(rows(page), "side 000");
  await shows(page, "3 of 240 selected");
  await runCommand(page, "new collection");
  await page.getByLabel("Name").fill("Box 1");
  await submit(page, "Create");
  await page.getByLabel("Collection", { exact: true }).selectOption({ label: "Box 1" });
  await button(page, "Change 3 recordings…").click();
  await submit(page, "Change");
  await page.getByRole("link", { name: "Box 1 3" }).click();
  await eventually(() => titles(page)).toEqual(["side 002", "side 001", "side 000"]);

  for (const key of ["t", "Control+a", "Delete"]) await page.keyboard.press(key);
  await submit(page, "Remove");
  await shows(page, "No recordings here");
  expect((await app.api.getSummary()).recordings).toBe(237);
});

test("a source's preset and a learned set restore a recording through the queue", async () => {
  const app = await openApp();
  const { page } = app;
  const folder = await saveTransfers(app, ["side.wav"], () => joined(groove({ clicks: 200 }), chord(4)));
  const [{ id }] = (await app.api.addRecordings({ paths: [folder] })).added;

  await app.follow("Templates");
  await button(page, "Learn a set").click();
  await page.getByLabel("Name").fill("Shellac");
  // What is typed outlives a change in the library, which any job makes.
  await app.api.createSource({ name: "LPs" });
  await page.getByRole("option", { name: "LPs" }).waitFor({ state: "attached" });
  expect(await page.getByLabel("Name").inputValue()).toBe("Shellac");
  await button(dialog(page), "Learn").click();
  await shows(dialog(page), /Learned \d+ template/);
  await submit(page, "Done");
  await app.follow("Templates");
  await button(page, "Export…").click();
  await dialog(page).getByRole("button", { name: "Home" }).waitFor();
  await submit(page, "Export");
  await shows(page, "Exported version 1 to");
  expect(JSON.parse(readFileSync(join(app.folder, "Shellac.json"), "utf8")).templates).not.toEqual([]);

  await app.follow("Presets");
  await page.keyboard.press("n");
  await page.getByLabel("Name").fill("Worn");
  await page.getByLabel("Method").selectOption("template");
  await page.getByLabel("Template set", { exact: true }).selectOption({ label: "Shellac" });
  await page.getByLabel("Sensitivity, exact value").fill("70");
  await dialog(page).getByText("Advanced").click();
  await app.expectAccessible();
  await app.screenshot("preset");
  await submit(page, "Create");
  await app.follow("Sources");
  await page.keyboard.press("n");
  await page.getByLabel("Name").fill("78s");
  await page.getByLabel("Default preset").selectOption({ label: "Worn" });
  await submit(page, "Create");

  await app.go(`#/recordings?select=${id}`);
  await page.getByLabel("Source", { exact: true }).selectOption({ label: "78s" });
  await page.getByRole("link", { name: "78s 1" }).waitFor();
  await button(page, "Restore").click();
  await shows(rows(page), "To review");
  expect(await app.api.listRestorations({ id })).toMatchObject([
    { method: "template", settings: { sensitivity: 70 }, templateSet: { name: "Shellac" } },
  ]);

  await page.getByRole("button", { name: /^Queue:/ }).click();
  await button(page, "Pause").click();
  await button(page, "Resume").waitFor();
  await button(page, "Restore").click();
  await button(page, "Cancel side").click();
  await button(page, "Retry side").click();
  await button(page, "Resume").click();
  await eventually(async () => (await app.api.listRestorations({ id })).length).toBe(2);
  await app.expectAccessible();
});

test("lost masters are shown, and only the right file relinks one", async () => {
  const app = await openApp();
  const { page } = app;
  const folder = await saveTransfers(app, ["changed.wav", "moved.wav"]);
  await app.api.addRecordings({ paths: [folder] });
  await eventually(async () => (await app.api.getQueue()).progress).toBe(null);
  renameSync(join(folder, "moved.wav"), join(app.folder, "found.wav"));
  appendFileSync(join(folder, "changed.wav"), "xx");
  await runCommand(page, "verify every");
  await shows(rows(page), "Master changed");
  await rows(page).filter({ hasText: "Master missing" }).click();

  await button(page, "Relink…").click();
  await typePath(page, join(folder, "changed.wav"));
  await shows(dialog(page), "Still lost");
  await submit(page, "Done");
  await button(page, "Relink…").click();
  await typePath(page, join(app.folder, "found.wav"));
  await shows(page, "Relinked 1 master");
  expect((await app.api.getSummary()).byMaster).toEqual({ present: 1, missing: 0, changed: 1 });
});

test("libraries are backed up, restored and switched, and a wrong folder is explained", async () => {
  const app = await openApp();
  const { page } = app;
  const { library } = await app.api.getWorkspace();
  await runCommand(page, "back up");
  await shows(page, "Backed up to");
  await runCommand(page, "your name");
  await page.getByLabel("Name", { exact: true }).fill("Archivist");
  await submit(page, "Save");
  await button(page, "Try the demo").click();
  await rows(page).and(page.locator("[aria-selected=true]")).waitFor();
  expect((await app.api.listHistory()).items[0].person).toBe("Archivist");

  await page.getByRole("link", { name: "Settings" }).click();
  await button(page, "Restore…").click();
  await submit(page, "Restore backup");
  await button(page, "Try the demo").waitFor();

  await button(page, "New library…").click();
  await page.getByLabel("Name").fill("Second");
  await submit(page, "Create");
  await shows(page, join(app.folder, "Second"));
  await button(page, "Open another…").click();
  await dialog(page).getByRole("button", { name: "Home" }).waitFor();
  await submit(page, "Open");
  await shows(page.getByRole("alert"), app.folder);
  await app.expectProblems(/workspace\/open/);
  await button(page, "Second").click();
  await page.getByRole("menuitem", { name: library.folder }).click();
  await shows(page, `kept in ${library.folder}`);
});

test("the page obeys the desktop shell's menus, and adds the files that it opens", async () => {
  const standInForPreload = () => {
    const ignore = async () => {};
    window.desktop = {
      setTheme: ignore,
      setMenuActions: async (actions) => (window.menus = actions),
      onCommand: (listener) => (window.command = listener),
    };
  };
  const app = await openApp({ beforeLoad: (page) => page.addInitScript(standInForPreload) });
  const send = (command) => app.page.evaluate((given) => window.command(given), command);
  const canRestore = () =>
    app.page.evaluate(() => window.menus.find(({ name }) => name === "restore").enabled);
  expect(await canRestore()).toBe(false);
  await send({ type: "open", paths: [await saveTransfers(app, ["a.wav"])] });
  await eventually(canRestore).toBe(true);

  // An addition that ends late leaves the person where they have gone meanwhile.
  const held = Promise.withResolvers();
  await app.page.route("**/api/recordings", (route) => held.promise.then(() => route.continue()));
  await send({ type: "open", paths: [await writeClip(join(app.folder, "b.wav"), [hiss(100, 0.01, 9)])] });
  await app.follow("History");
  held.resolve();
  await shows(rows(app.page, "History"), "Added b.wav");
  await app.settled();
  expect(await app.page.locator("main h1").innerText()).toBe("History");

  await send({ type: "action", name: "commands", group: "Help" });
  await shows(dialog(app.page), "Verify fixity");
  await app.expectAccessible();
  await app.screenshot("commands");
});
