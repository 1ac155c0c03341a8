import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { eventually, typePath, useApp } from "./support/app.ts";

const openApp = useApp();
const button = (page, name) => page.getByRole("button", { name, exact: true });

test("the app starts beside a damaged default library, and restores its backup into it", async () => {
  const app = await openApp({ library: null });
  const { page } = app;
  await app.api.createCollection({ name: "Shellac" });
  await app.api.backUpLibrary();
  const { folder } = (await app.api.getWorkspace()).library;
  await page.goto("about:blank");
  await app.server.stop();
  truncateSync(join(folder, "library.sqlite"));
  await app.start("#/settings");
  await page.getByText("the library is damaged").waitFor();
  await page.getByText("Of the damaged library").waitFor();
  await app.screenshot("backups-damaged");
  await button(page, "Restore…").click();
  await page.getByRole("dialog").getByText("My library (damaged)").waitFor();
  await button(page, "Restore backup").click();
  await page.getByText("the library is damaged").waitFor({ state: "detached" });
  expect(await app.api.listCollections()).toMatchObject([{ name: "Shellac" }]);
});

test("another library's backup is shown, and restored only after a tick", async () => {
  const app = await openApp();
  const { page } = app;
  await app.api.renameLibrary({ name: "Shellac" });
  const { path } = await app.api.backUpLibrary();
  await app.api.createLibrary({ folder: join(app.folder, "Vinyl") });
  await app.api.createCollection({ name: "Box 1" });
  await app.go("#/settings");
  await button(page, "Restore from a file…").click();
  await typePath(page, path);
  await page.getByText("a backup of another library").waitFor();
  expect(await page.getByRole("dialog").innerText()).toMatch(/Shellac\s+Made\s.+\s+Holds\s+0 recordings/);
  expect(await button(page, "Restore backup").isDisabled()).toBe(true);
  await app.expectAccessible();
  await app.screenshot("backups-other");
  await page.getByLabel("Replace Vinyl with the other library").check();
  await button(page, "Restore backup").click();
  await eventually(() => app.api.listCollections()).toEqual([]);
});

test("a second click while a backup is written makes no second one", async () => {
  const app = await openApp();
  const { page } = app;
  await app.go("#/settings");
  const slow = Promise.withResolvers();
  await page.route("**/api/library/backup*", (route) => slow.promise.then(() => route.continue()));
  await button(page, "Back up now").dblclick();
  slow.resolve();
  await page.getByText("Backed up to").first().waitFor();
  await app.settled();
  expect(await app.api.listBackups()).toHaveLength(1);
});
