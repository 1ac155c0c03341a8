import { join } from "node:path";
import { expect, test } from "vitest";
import { chord, groove, joined } from "../support/grooves.ts";
import { writeMaster } from "../support/write-master.ts";
import { useApp } from "./support/app.ts";
import { drawn, goTo } from "./support/editor.ts";

const openApp = useApp();
const RATE = 48_000;

async function openSide() {
  const app = await openApp();
  const { page } = app;
  const channels = [joined(groove({ clicks: 240 }), chord(1))];
  const paths = [await writeMaster(join(app.folder, "side A.wav"), { sampleRate: RATE, channels })];
  const [{ id }] = (await app.api.addRecordings({ paths })).added;
  const button = (name) => page.getByRole("dialog").getByRole("button", { name, exact: true });

  /** Submits the open dialog and cancels it, with either the request or its answer held back meanwhile. */
  async function submitAndCancel(submit, path, held) {
    const [reached, letGo] = [Promise.withResolvers(), Promise.withResolvers()];
    const delay = async (route) => {
      const response = held === "answer" && (await route.fetch());
      reached.resolve(route.request());
      await letGo.promise;
      await (response ? route.fulfill({ response }) : route.continue());
    };
    await page.route(`**/api/**/${path}`, delay, { times: 1 });
    await button(submit).click();
    const request = await reached.promise;
    await Promise.all([page.waitForResponse("**/api/requests/*/cancel"), button("Cancel").click()]);
    letGo.resolve();
    expect((await request.response()).status()).toBe(held === "request" ? 499 : 200);
  }
  return { app, api: app.api, page, id, submitAndCancel };
}

test("Cancel in Learn and Add clicks lands nothing, or says that it came too late", async () => {
  const { app, api, page, submitAndCancel } = await openSide();
  await app.go("#/templates");
  async function learnAndCancel(held) {
    await page.getByRole("button", { name: "Learn a set" }).click();
    await page.getByLabel("Name", { exact: true }).fill("Shellac");
    await page.getByLabel("End of groove 1").fill("1");
    await submitAndCancel("Learn", "learn", held);
  }
  await learnAndCancel("request");
  expect(await api.listTemplateSets()).toEqual([]);
  expect(await page.getByRole("alert").count()).toBe(0);

  await learnAndCancel("answer");
  await page.getByText("“Learn a template set” had already gone through, so it was not cancelled.").waitFor();
  await page.getByRole("button", { name: "Done" }).click();
  await page.getByRole("listbox", { name: "Templates" }).waitFor();
  await page.keyboard.press("a");
  await page.getByLabel("Use side A").check();
  await page.getByLabel("End of groove 1").fill("2");
  await submitAndCancel("Add", "extend", "request");
  expect(await api.listTemplateSets()).toMatchObject([{ versions: [{ version: 1 }] }]);
});

test("Cancel in Find tracks and Rescan lands nothing", async () => {
  const { app, api, page, id, submitAndCancel } = await openSide();
  const tracks = await api.setTracks({
    id,
    tracks: [0, RATE].map((start) => ({ start, title: "Kept", artist: "" })),
  });
  await app.go(`#/editor?id=${id}`);
  await drawn(page);
  await page.keyboard.press("5");
  await page.getByRole("button", { name: "Find…" }).click();
  await submitAndCancel("Find tracks", "find", "request");
  await goTo(page, 0.5, 1);
  await page.keyboard.press("r");
  await submitAndCancel("Rescan", "edits", "request");
  expect(await api.listTracks({ id })).toEqual(tracks);
  expect(await api.listRestorations({ id })).toEqual([]);
});
