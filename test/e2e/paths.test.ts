import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { eventually, useApp } from "./support/app.ts";
import {
  addTransfers,
  button,
  dialog,
  rows,
  runCommand,
  saveTransfers,
  shows,
  submit,
  titles,
} from "./support/library.ts";

const openApp = useApp();

async function typeOnly(page, text) {
  await button(dialog(page), "Home").waitFor();
  await page.getByLabel("Path", { exact: true }).fill(text);
}

test("a typed path counts without Enter, and ~ is the home folder", async () => {
  const app = await openApp();
  const { page } = app;
  await app.api.setQueuePaused({ paused: true });
  await saveTransfers(app, ["Box 1/a.wav", "Box 2/b.wav", "Box 2/c.wav"]);

  await runCommand(page, "add a folder");
  await typeOnly(page, "~/transfers/Box 9");
  await button(dialog(page), "Add").click();
  await shows(dialog(page), "Box 9: there is no such file or folder");
  await app.expectProblems(/folders/);
  await typeOnly(page, "~/transfers/Box 1");
  await page.keyboard.press("Control+Enter");
  await eventually(() => titles(page)).toEqual(["a"]);

  await button(page, "Add recordings").click();
  await typeOnly(page, join(app.folder, "transfers/Box 2/b.wav"));
  await submit(page, "Add");
  await eventually(() => titles(page)).toEqual(["a", "b"]);

  await runCommand(page, "export the library's status");
  await typeOnly(page, "~/transfers");
  await dialog(page).getByLabel("File name").fill("first.csv");
  await dialog(page).locator("[type=submit]").click();
  await eventually(() => existsSync(join(app.folder, "transfers/first.csv"))).toBe(true);
  await runCommand(page, "export the library's status");
  await typeOnly(page, "~/second.csv");
  await dialog(page).locator("[type=submit]").click();
  await eventually(() => existsSync(join(app.folder, "second.csv"))).toBe(true);
  await app.settled();

  await page.keyboard.press("Escape");
  await runCommand(page, "new library");
  await dialog(page).getByLabel("Name").fill("Second");
  await page.getByLabel("Inside the folder").fill("~/transfers");
  await submit(page, "Create");
  await shows(page, `kept in ${join(app.folder, "transfers", "Second")}`);
});

test("Export takes ~ in its folder, refuses a file, and heeds an Enter that comes before its preview", async () => {
  const app = await openApp();
  const { page } = app;
  const ids = await addTransfers(app, ["a.wav"]);
  await app.api.restoreRecordings({ ids, treatment: { method: "kalman" } });
  await app.api.setQueuePaused({ paused: false });
  await rows(page).filter({ hasText: "To review" }).click();
  await button(page, "Export").click();
  await page.getByLabel("Include unapproved work").check();
  await page.getByLabel("To the folder").fill("~/transfers/a.wav");
  await shows(dialog(page), "this is a file, not a folder");
  await page.keyboard.press("Enter");
  await eventually(() => dialog(page).getByText("this is a file, not a folder").count()).toBe(2);
  await app.expectProblems(/409/);
  const slow = Promise.withResolvers();
  await page.route("**/api/exports/preview", (route) => slow.promise.then(() => route.continue()));
  await page.getByLabel("To the folder").fill("~/out");
  await page.keyboard.press("Enter");
  slow.resolve();
  await shows(dialog(page), "Exported 1");
  expect(readdirSync(join(app.folder, "out"))).toHaveLength(1);
});

test("adding tells of changed masters and of what was left out, and asks which copy is a lost master", async () => {
  const app = await openApp();
  const { page } = app;
  const [lost] = await addTransfers(app, ["lost.wav", "changed.wav"]);
  const at = (name) => join(app.folder, "transfers", name);
  for (const folder of ["#recycle", "Desktop", "vault"]) {
    mkdirSync(at(folder));
    copyFileSync(at("lost.wav"), at(`${folder}/lost.wav`));
  }
  rmSync(at("lost.wav"));
  writeFileSync(at("changed.wav"), "xx", { flag: "a" });

  await runCommand(page, "add a folder");
  await typeOnly(page, at(""));
  await button(dialog(page), "Add").click();
  expect(await page.getByLabel("Masters that have changed").inputValue()).toContain("changed.wav");
  expect(await page.getByLabel("Left out").inputValue()).toContain("#recycle: the system keeps");
  await app.screenshot("left-out");
  await button(dialog(page), "Done").click();
  await shows(dialog(page), "Which copy");
  await submit(page, "Cancel");

  await runCommand(page, "find lost");
  await typeOnly(page, at(""));
  await button(dialog(page), "Search").click();
  await page.getByRole("radio", { name: at("vault/lost.wav") }).check();
  await app.expectAccessible();
  await app.screenshot("copies");
  await button(dialog(page), "Relink").click();
  await shows(dialog(page), "Relinked 1 master");
  expect(await page.getByLabel("Still lost").inputValue()).toMatch(/^[^\n]*changed\.wav[^\n]*$/);
  expect(await app.api.getRecording({ id: lost })).toMatchObject({
    master: "present",
    path: at("vault/lost.wav"),
  });
});
