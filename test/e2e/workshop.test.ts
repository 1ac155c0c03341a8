import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { addClick, chord, groove, joined, SHAPES, shapeSamples } from "../support/grooves.ts";
import { writeMaster } from "../support/write-master.ts";
import { eventually, useApp } from "./support/app.ts";
import { drawn, goTo, tapLoudspeakers } from "./support/editor.ts";
import { runCommand } from "./support/library.ts";
import { whileHeld } from "./support/restored-side.ts";

const openApp = useApp();
const RATE = 48_000;
const { doublet, ring } = SHAPES;
const isSounding = (page) => page.evaluate(() => window.heard?.(0).some((value) => Math.abs(value) > 0.02));

/** A lead-in of 2.4 s, and a chord with a click every tenth of a second. */
function writeSide(path) {
  const music = chord(4);
  for (let at = 2400; at < music.length - 2400; at += 4800)
    addClick(music, at, shapeSamples(doublet, RATE), 0.2);
  const leadIn = groove({ clicks: 240, shapes: [doublet, doublet, ring] });
  return writeMaster(path, { sampleRate: RATE, channels: [joined(leadIn, music)] });
}

test("from a lead-in to an edited set, a blind test, an approval and a bag", async () => {
  const app = await openApp({ beforeLoad: (page) => page.addInitScript(tapLoudspeakers) });
  const { page } = app;
  const dialog = page.getByRole("dialog").last();
  const button = (name, place = page) => place.getByRole("button", { name, exact: true });
  const press = (key) => page.keyboard.press(key);
  const cards = page.getByRole("listbox", { name: "Templates" }).getByRole("option");
  const sizes = async () => (await cards.allInnerTexts()).map((text) => Number(text.match(/(\d+) click/)[1]));
  async function submit(name) {
    await button(name, dialog).click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
  }
  async function command(label) {
    await press("?");
    await page.keyboard.type(label);
    await press("Enter");
  }

  const source = await app.api.createSource({ name: "Shellac" });
  const paths = [await writeSide(join(app.folder, "side A.wav"))];
  const [{ id }] = (await app.api.addRecordings({ paths, sourceId: source.id })).added;

  // The proposed groove is cut short, to 180 clicks.
  await app.go("#/templates");
  await button("Learn a set").click();
  await page.getByLabel("Source", { exact: true }).selectOption({ label: "Shellac" });
  expect(await page.getByLabel("End of groove 1").inputValue()).toMatch(/^0:02\.[1-4]/);
  await page.getByLabel("End of groove 1").fill("1.805");
  await button("Hear groove 1").click();
  await eventually(() => isSounding(page)).toBe(true);
  await app.expectAccessible();
  await button("Learn", dialog).click();
  await submit("Done");
  await eventually(sizes).toEqual([120, 60, 0]);

  // The gallery follows a slider before it is let go.
  await page.getByRole("slider", { name: "Least clique size" }).evaluate((slider) => {
    slider.value = 80;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  });
  await eventually(sizes).toEqual([120, 60]);
  await page.getByRole("slider", { name: "Least clique size" }).dispatchEvent("change");
  await page.getByText("Unsaved edits").waitFor();
  await press("Control+z");
  await eventually(sizes).toEqual([120, 60, 0]);

  await cards.nth(1).click({ modifiers: ["Shift"] });
  await press("m");
  await eventually(sizes).toEqual([180, 0]);
  await press("s");
  await eventually(sizes).toEqual([120, 60, 0]);
  await press("r");
  await page.getByLabel("Name", { exact: true }).fill("Tick");
  await submit("Rename");
  await press("t");
  await page.getByLabel("Off the end, exact value").fill("1");
  await press("Tab");
  await submit("Trim");
  await page.getByRole("grid", { name: "Clicks" }).locator("[aria-selected]").first().dblclick();
  await press("Delete");
  await eventually(sizes).toEqual([119, 60, 0]);
  await cards.nth(1).click();
  await press("d");
  await cards.nth(1).getByText("Disabled").waitFor();
  await page.getByRole("img", { name: /^Similarity graph: 179 clicks/ }).waitFor();
  await app.expectAccessible();

  // Unsaved edits, and their undo, outlive a crash.
  await app.restart();
  await eventually(sizes).toEqual([119, 60, 0]);
  await press("Control+z");
  await cards.nth(1).getByText("Edited").waitFor();
  await button("Test this set…").click();
  await dialog.getByRole("img", { name: /^Grade by number of templates\. 0: .*; 1: .*; 2: / }).waitFor();
  await app.expectAccessible();
  await press("Escape");
  await button("Save…").click();
  await submit("Save");
  const set = await app.api.getTemplateSet({ id: 1 });
  expect(set.templates).toMatchObject([{ name: "Tick" }, { enabled: true }]);
  expect(set.clicks).toHaveLength(179);

  await app.go(`#/editor?id=${id}`);
  await drawn(page);
  await press("Shift+R");
  await dialog.getByText("“Shellac” fits best").waitFor();
  await button("Use this set").click();
  await submit("Restore");
  await page.getByText(/\d+ active alarms/).waitFor();
  await goTo(page, 3.04);
  await press("n");
  await command("Make a template");
  await submit("Make");
  expect((await app.api.getDraft({ id: 1 })).draft.templates).toHaveLength(3);

  await app.api.restoreRecordings({ ids: [id], treatment: { method: "open-loop" } });
  await eventually(async () => (await app.api.listRestorations({ id })).length).toBe(2);
  await press("Shift+B");
  await button("Start the test").click();
  await button("Hear A").waitFor();
  expect(await page.locator("main").innerText()).not.toMatch(/version|automatic|open.loop/i);
  await app.expectAccessible();

  // This listener knows the restoration with the set by its samples.
  const withSet = (await app.api.listRestorations({ id }))[1];
  expect(withSet).toMatchObject({ method: "auto", templateSet: { name: "Shellac", version: 2 } });
  const passage = { start: 3 * RATE, frames: RATE };
  const wanted = Buffer.from(
    await app.api.getSamples({ id, restorationId: withSet.id, take: "restored", ...passage }),
  );
  const isA = wanted.equals(Buffer.from(await app.api.getBlindSamples({ id: 1, candidate: 0, ...passage })));
  for (const key of [isA ? "a" : "b", "ArrowRight", "ArrowRight", isA ? "b" : "a", "ArrowLeft"])
    await press(key);
  await eventually(() => isSounding(page)).toBe(true);
  await page.getByLabel("Listener").fill("Listener 1");
  await button("Store and reveal").click();
  await page.getByText(`${isA ? "A" : "B"} was version 1`).waitFor();
  await app.expectAccessible();
  await button("Adopt version 1").click();
  await page.getByText("The winner is in use.").waitFor();
  const [{ listener, results }] = await app.api.listListeningTests({ id });
  expect([listener, ...results.map(({ score }) => score)]).toEqual([
    "Listener 1",
    ...(isA ? [60, 45] : [45, 60]),
  ]);

  await button("Review").click();
  await button("Approve…").click();
  await submit("Approve");
  await app.go(`#/recordings?select=${id}`);
  await button("Export").click();
  const folder = join(app.folder, "delivery");
  await page.getByLabel("To the folder").fill(folder);
  await page.getByLabel("Wrap it all as a BagIt bag").check();
  await button("Export", dialog).click();
  await dialog
    .getByText(/^Exported/)
    .first()
    .waitFor();
  const files = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const cwd = dirname(files.find((path) => path.endsWith("bagit.txt")));
  expect(execFileSync("sha512sum", ["-c", "manifest-sha512.txt"], { cwd, encoding: "utf8" })).toMatch(
    /\.wav: OK/,
  );
  expect(
    readFileSync(
      files.find((path) => path.endsWith(".html")),
      "utf8",
    ),
  ).toMatch(/Shellac.{0,20}version 2/);
});

test("a set's tails are heard, edited, undone and saved like its templates", async () => {
  const app = await openApp({ beforeLoad: (page) => page.addInitScript(tapLoudspeakers) });
  const { page } = app;
  const press = (key) => page.keyboard.press(key);
  const cards = page.getByRole("listbox", { name: "Templates" }).getByRole("option");
  async function submit(name) {
    await page.getByRole("dialog").getByRole("button", { name, exact: true }).click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
  }
  const ringing = Array.from({ length: 450 }, (_, k) => 0.2 * Math.exp(-k / 90) * Math.sin(k / 4));
  const tails = ["t1", "t2"].map((id) => ({
    id,
    name: `Arm ${id}`,
    enabled: true,
    samples: ringing,
    examples: 3,
  }));
  const tailed = {
    format: "runout-template-set",
    version: 2,
    name: "Tailed",
    sampleRate: RATE,
    source: { description: "", recordings: [] },
    settings: { similarity: 0.95, leastCliqueSize: 10 },
    templates: [{ id: "t1", name: "Tick", enabled: true, samples: [0.2, 1, -0.6, 0.1], members: [] }],
    clicks: [],
    tails,
  };
  const file = { name: "tailed.json", base64: btoa(JSON.stringify(tailed)) };
  const { id: tailedId } = await app.api.importTemplateSet({ file });
  await app.go(`#/workshop?id=${tailedId}`);
  await cards.filter({ hasText: "Arm t1" }).click();
  await press("Space");
  await eventually(() => isSounding(page)).toBe(true);
  await press("t");
  await page.getByLabel("Length, exact value").fill("120");
  await press("Tab");
  await submit("Trim");
  for (const key of ["d", "End", "Delete"]) await press(key);
  await cards.filter({ hasText: "Arm t2" }).waitFor({ state: "detached" });
  await press("Control+z");
  await cards.filter({ hasText: "Arm t2" }).waitFor();
  await press("Control+y");
  await press("Control+s");
  await submit("Save");
  const saved = await app.api.getTemplateSet({ id: tailedId });
  expect(saved.tails).toEqual([{ ...tails[0], enabled: false, samples: ringing.slice(0, 180) }]);
  expect(saved.templates).toEqual(tailed.templates);
  expect((await app.api.listTemplateSets()).at(-1).versions.map(({ tails }) => tails)).toEqual([1, 2]);
});

async function withLearnedSet() {
  const app = await openApp();
  const paths = [await writeSide(join(app.folder, "side A.wav"))];
  const [{ id: recording }] = (await app.api.addRecordings({ paths })).added;
  const recordings = [{ id: recording, ranges: [{ start: 0, end: 1.805 * RATE }] }];
  const { id } = await app.api.learnTemplateSet({ name: "Shellac", recordings });
  const button = (name) => app.page.getByRole("dialog").last().getByRole("button", { name, exact: true });
  return { app, api: app.api, page: app.page, id, recording, recordings, button };
}

test("Add clicks keeps the curation, and an export asks about unsaved edits", async () => {
  const { app, api, page, id, button } = await withLearnedSet();
  const channels = [joined(groove({ clicks: 200, spacingMs: 12 }), chord(1))];
  await api.addRecordings({
    paths: [await writeMaster(join(app.folder, "new.wav"), { sampleRate: RATE, channels })],
  });
  await app.go(`#/workshop?id=${id}`);
  await page.getByRole("listbox", { name: "Templates" }).getByRole("option").nth(1).click();
  await page.keyboard.press("Shift+Delete");

  const path = join(app.folder, "set.json");
  await page.keyboard.press("e");
  await button("Save and export").click();
  await page.getByRole("dialog").getByRole("button", { name: "Home" }).waitFor();
  await page.getByLabel("File name").fill("set.json");
  await button("Export").click();
  await page.getByText("Exported version 2").waitFor();
  expect(JSON.parse(readFileSync(path, "utf8")).templates).toHaveLength(1);

  await api.addRecordings({
    paths: [
      await writeMaster(join(app.folder, "newer.wav"), {
        sampleRate: RATE,
        channels: [channels[0].map((value) => 0.9 * value)],
      }),
    ],
  });
  await page.keyboard.press("a");
  const ticks = () =>
    Promise.all(
      ["side A", "new", "newer"].map((name) => page.getByLabel(`Use ${name}`, { exact: true }).isChecked()),
    );
  expect(await ticks()).toEqual([false, false, true]);
  await page.getByLabel("Use side A").check();
  await button("Add").click();
  expect(await page.getByLabel("Warnings").inputValue()).toMatch(
    /^side A.wav: the set has its grooves already/,
  );
  const { templates, clicks, source } = await api.getTemplateSet({ id });
  expect(source.recordings.map(({ name }) => name)).toEqual(["side A.wav", "newer.wav"]);
  expect(clicks.filter(({ recording }) => recording === 0)).toHaveLength(180);
  expect(templates).toHaveLength(1);
});

test("sets of one name are told apart, and an empty one is not offered", async () => {
  const { app, api, page, id, recording, recordings } = await withLearnedSet();
  await api.learnTemplateSet({
    name: "Shellac",
    recordings: [{ ...recordings[0], ranges: [{ start: 0, end: 48_240 }] }],
  });
  const empty = { ...(await api.getTemplateSet({ id })), name: "Empty", templates: [], clicks: [] };
  await api.importTemplateSet({ file: { name: "empty.json", base64: btoa(JSON.stringify(empty)) } });
  await app.go("#/templates");
  await page.getByRole("gridcell", { name: "Shellac (no. 2)" }).waitFor();
  await app.go(`#/editor?id=${recording}`);
  await drawn(page);
  await page.keyboard.press("Shift+R");
  await page.getByText(/“Shellac \(no. \d\)” fits best, with a score of \d+ out of 100 against/).waitFor();
  expect(await page.getByLabel("Template set").getByRole("option").allTextContents()).toEqual([
    expect.stringMatching(/^None/),
    expect.stringMatching(/^Shellac \(no. 1\): 180 clicks/),
    expect.stringMatching(/^Shellac \(no. 2\): 100 clicks/),
  ]);
});

test("keys that outrun the workshop build on one another", async () => {
  const { app, api, page, id } = await withLearnedSet();
  await app.go(`#/workshop?id=${id}`);
  await page.getByRole("listbox", { name: "Templates" }).waitFor();
  await whileHeld(page, "draft", async () => {
    for (const key of ["d", "d", "ArrowRight", "Shift+Delete", "Shift+Delete"])
      await page.keyboard.press(key);
  });
  await eventually(async () => (await api.getDraft({ id })).step).toBe(3);
  await page.locator("[role=listbox][aria-busy=false]").waitFor();
  expect((await api.getDraft({ id })).draft.templates).toMatchObject([{ enabled: true }]);
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("Ctrl+S straight after the first edit saves it, and takes the note", async () => {
  const { app, api, page, id } = await withLearnedSet();
  await app.go(`#/workshop?id=${id}`);
  await page.getByRole("listbox", { name: "Templates" }).waitFor();
  await whileHeld(page, "draft", async () => {
    for (const key of ["d", "Control+s", ..."dust", "Enter"]) await page.keyboard.press(key);
  });
  await page.getByText("Saved version 2").waitFor();
  expect((await api.listTemplateSets())[0].versions[0].note).toBe("dust");
  expect((await api.getTemplateSet({ id })).templates).toMatchObject([{ enabled: false }, { enabled: true }]);
});

test("a template made from an alarm is not offered to a set just because neither has a source", async () => {
  const { app, page, recording, button } = await withLearnedSet();
  await app.go(`#/editor?id=${recording}`);
  await drawn(page);
  await goTo(page, 3.04);
  await page.keyboard.press("a");
  await page.getByRole("gridcell", { name: "Manual" }).first().waitFor();
  await runCommand(page, "Make a template");
  await button("Make").waitFor();
  expect(await page.getByLabel("Template set").locator("option:checked").innerText()).toBe("A new set");
});
