import { expect, test } from "vitest";
import { eventually, useApp } from "./support/app.ts";
import { goTo } from "./support/editor.ts";
import { button, submit } from "./support/library.ts";
import { openRestoredSide, RATE, whileHeld } from "./support/restored-side.ts";

const openApp = useApp();

async function openSecondVersion() {
  const side = await openRestoredSide(await openApp(), "editor");
  const { api, page, id, press } = side;
  await api.restoreRecordings({ ids: [id], treatment: { method: "open-loop" } });
  await press("6");
  await button(page, "Use version 1").waitFor();
  await side.app.settled();
  const versions = async () => (await api.listRestorations({ id })).map(({ version }) => version);
  return { ...side, versions };
}

test("an older version is offered the later work, as one step to undo", async () => {
  const { page, disabled, alarms, press } = await openSecondVersion();
  const added = async () => (await alarms()).filter(({ origin }) => origin === "person");
  await goTo(page, 1.2);
  await press("a");
  await eventually(added).toHaveLength(2);

  await button(page, "Use version 1").click();
  await page.getByText("holds work that version 1 lacks: edits to 2 alarms.").waitFor();
  await page.getByLabel("Carry this work over").uncheck();
  await submit(page, "Use version 1");
  expect(await added()).toEqual([]);

  await button(page, "Use version 2").click();
  await button(page, "Use version 1").click();
  await submit(page, "Use version 1");
  expect(await added()).toHaveLength(2);
  await page.getByTitle("Undo carry edits from version 2").waitFor();
  await press("Control+z");
  await eventually(added).toEqual([]);
  expect(await disabled()).toEqual([]);
});

test("a version is deleted once that is confirmed, and one that must stay says why", async () => {
  const { api, page, id, versions } = await openSecondVersion();
  await button(page, "Delete version 1").click();
  await submit(page, "Cancel");
  expect(await versions()).toEqual([2, 1]);
  await button(page, "Delete version 1").click();
  await submit(page, "Delete");
  await eventually(versions).toEqual([2]);

  const [track] = await api.listTracks({ id });
  await api.reviewTrack({ id: track.id, verdict: "approved", reviewer: "Reviewer 1", note: "" });
  await api.restoreRecordings({ ids: [id], treatment: { method: "kalman" } });
  await page.getByText("It cannot be deleted, as an approval rests on it.").waitFor();
  expect(await page.getByRole("button", { name: /^Delete version/ }).count()).toBe(0);
});

test("a blind test says what it waits for, and is stored once, also from its note", async () => {
  const { app, api, page, id, press } = await openSecondVersion();
  await press("Shift+B");
  await button(page, "Start the test").click();
  await page.getByText("Still to score: A and B").waitFor();
  await press("ArrowRight", "b", "ArrowLeft");
  await page.getByLabel("Note").fill("Close");
  await whileHeld(page, "scores", () => press("Control+Enter", "Control+Enter"));
  await page.getByText("Which was which").waitFor();
  await app.settled();
  expect(await api.listListeningTests({ id })).toMatchObject([{ note: "Close" }]);
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("a protected alarm is shown and counted as no repair", async () => {
  const { api, page, id, alarms, press } = await openRestoredSide(await openApp(), "editor");
  const all = await alarms();
  const [inside, beside] = [1, 2].map((second) =>
    all.filter(({ start }) => Math.floor(start / RATE) === second),
  );
  await goTo(page, 1, 2);
  await press("k", "Escape");
  await page.getByText(`${all.length - inside.length} active alarms`).waitFor();
  await eventually(() => page.getByRole("gridcell", { name: "Protected" }).count()).toBe(inside.length);

  await goTo(page, 1.2);
  await press("a");
  await page.getByText(/^This passage is protected, so the alarm repairs nothing\./).waitFor();
  await goTo(page, 1, 3);
  await press("r");
  await submit(page, "Rescan");
  const [{ alarms: repairs }] = await api.listRestorations({ id });
  const now = repairs - (all.length - inside.length - beside.length);
  await page.getByText(`The selection now has ${now} repairs; it had ${beside.length}.`).waitFor();
});
