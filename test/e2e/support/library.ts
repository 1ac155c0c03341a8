import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeClip } from "../../support/audio-files.ts";
import { hiss } from "../../support/grooves.ts";

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const rows = (page, grid = "Recordings") =>
  page.getByRole("grid", { name: grid }).locator("[aria-selected]");
export const titles = (page) => rows(page).locator("[role=gridcell]:first-child").allInnerTexts();
export const dialog = (page) => page.getByRole("dialog").last();
export const shows = (place, text) => place.getByText(text).first().waitFor();

/** Returns their folder. */
export async function saveTransfers(app, names, samples = (index) => hiss(4800 + index, 0.01, index + 1)) {
  const folder = join(app.folder, "transfers");
  for (const name of names) mkdirSync(dirname(join(folder, name)), { recursive: true });
  await Promise.all(names.map((name, index) => writeClip(join(folder, name), [samples(index)])));
  return folder;
}

/** Adds them with the queue paused, and returns their ids once the table has them. */
export async function addTransfers(app, names) {
  await app.api.setQueuePaused({ paused: true });
  const folder = await saveTransfers(app, names);
  const { added } = await app.api.addRecordings({ paths: names.map((name) => join(folder, name)) });
  await rows(app.page)
    .nth(names.length - 1)
    .waitFor();
  return added.map(({ id }) => id);
}

export async function runCommand(page, label) {
  await page.keyboard.press("?");
  await page.keyboard.type(label);
  await page.keyboard.press("Enter");
}

export async function submit(page, name) {
  await button(dialog(page), name).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}
