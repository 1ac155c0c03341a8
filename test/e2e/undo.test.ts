import { expect, test } from "vitest";
import { eventually, useApp } from "./support/app.ts";
import { drawn, goTo } from "./support/editor.ts";
import { addTransfers } from "./support/library.ts";
import { openRestoredSide, RATE, whileHeld } from "./support/restored-side.ts";

const openApp = useApp();
const startsOf = async (api, id) => (await api.listTracks({ id })).map(({ start }) => start);

test("Ctrl+Z straight after a track change undoes that, and only then the alarm edit", async () => {
  const { api, page, id, disabled, press } = await openRestoredSide(await openApp(), "editor");
  await press("n", "d");
  await goTo(page, 3);
  await whileHeld(page, "tracks", () => press("t", "Control+z"));
  await page.getByText("Undid “Add track”.").waitFor();
  expect(await startsOf(api, id)).toEqual([0]);
  expect(await disabled()).toHaveLength(1);

  await press("Control+z");
  await eventually(disabled).toEqual([]);
  await press("Control+Shift+z", "Control+Shift+z");
  await eventually(() => startsOf(api, id)).toEqual([0, 3 * RATE]);
  expect(await disabled()).toHaveLength(1);
});

test("a track change is undone on a side that is not restored", async () => {
  const app = await openApp();
  const { api, page } = app;
  const [id] = await addTransfers(app, ["side A.wav"]);
  await app.go(`#/editor?id=${id}`);
  await drawn(page);
  await goTo(page, 0.05);
  await page.keyboard.press("t");
  await page.keyboard.press("Control+z");
  await page.getByText("Undid “Add track”.").waitFor();
  expect(await startsOf(api, id)).toEqual([0]);
  expect(await api.listRestorations({ id })).toEqual([]);
});

test("a join that outruns a new track removes that track's boundary, and no other", async () => {
  const { api, page, id, press } = await openRestoredSide(await openApp(), "editor");
  await goTo(page, 2);
  await press("t");
  await page.getByText("Track 2").waitFor();
  await goTo(page, 4);
  await whileHeld(page, "tracks", () => press("t", "Shift+T"));
  await page.getByText("The side now has 2 tracks.").waitFor();
  expect(await startsOf(api, id)).toEqual([0, 2 * RATE]);
  // An Undo in the message would outlive later changes, and take them with it.
  expect(await page.getByRole("button", { name: "Undo" }).count()).toBe(1);
});
