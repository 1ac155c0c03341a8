import { join } from "node:path";
import { expect, test } from "vitest";
import { chord, groove, joined } from "../support/grooves.ts";
import { writeMaster } from "../support/write-master.ts";
import { eventually, useApp } from "./support/app.ts";
import { drawn } from "./support/editor.ts";
import { findCollisions } from "./support/layout.ts";

const openApp = useApp();
const LONG = "Symphony No. 9 in D minor, Op. 125, fourth movement, side B";

test("nothing overlaps or is cut off at 1024 px, nor in the smallest window", async () => {
  const app = await openApp();
  const { api, page } = app;
  const samples = joined(groove({ clicks: 200 }), chord(1));
  const clip = { sampleRate: 48_000, channels: [samples, samples] };
  const { id: sourceId } = await api.createSource({ name: LONG });
  const paths = [await writeMaster(join(app.folder, `${LONG}.wav`), clip)];
  const [{ id }] = (await api.addRecordings({ paths, sourceId })).added;
  const set = await api.learnTemplateSet({ name: LONG, sourceId, recordings: [{ id }] });
  for (const method of ["kalman", "open-loop"]) {
    const before = (await api.listRestorations({ id })).length;
    await api.restoreRecordings({ ids: [id], treatment: { method } });
    await eventually(() => api.listRestorations({ id })).toHaveLength(before + 1);
  }

  /** Each screen, and the keys that open its panels and dialogs. */
  const tour = {
    [`recordings?select=${id}`]: ["Shift+R", "x", "?"],
    [`editor?id=${id}`]: ["n", "Shift+S", "5", "6", "Shift+R"],
    review: ["r"],
    [`listening?id=${id}`]: [],
    sources: ["n"],
    presets: ["n"],
    templates: ["n"],
    [`workshop?id=${set.id}`]: ["a", "t", "v"],
    history: [],
    settings: [],
  };
  async function check(place) {
    await app.settled();
    for (const width of [1024, 960]) {
      await page.setViewportSize({ width, height: 700 });
      await expect
        .poll(() => page.evaluate(findCollisions), { message: `${place} at ${width}`, timeout: 10_000 })
        .toEqual([]);
    }
  }
  for (const [screen, keys] of Object.entries(tour)) {
    await app.go(`#/${screen}`);
    if (/^(editor|review)/.test(screen)) await drawn(page);
    if (screen.startsWith("workshop")) await page.getByRole("listbox", { name: "Templates" }).waitFor();
    await check(screen);
    for (const key of keys) {
      const opensDialog = !screen.startsWith("editor") || key === "Shift+R";
      await page.keyboard.press(key);
      if (opensDialog) await page.getByRole("dialog").waitFor();
      await check(`${screen}, after ${key},`);
      if (opensDialog) await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
    }
  }
});
