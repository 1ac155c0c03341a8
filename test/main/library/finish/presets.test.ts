import { expect, test } from "vitest";
import { SHIPPED_PRESETS } from "../../../../shared/contract/shipped-presets.ts";
import { checkFinishFits, parseFinishSettings } from "../../../../shared/engine/finish/settings.ts";
import { clickySide, refusalOf, startBackend } from "../../../support/backend.ts";
import { runout } from "../../../support/command.ts";

const method = "sd-rom";

test("a shipped finish is spelled as it is stored, and fits a short mono side", () => {
  const finishing = SHIPPED_PRESETS.filter(({ finish }) => finish);
  expect(finishing.map(({ id }) => id)).toEqual(["shellac-finished", "lp-finished"]);
  for (const { finish } of finishing) {
    expect(Object.entries(parseFinishSettings(finish))).toEqual(Object.entries(finish));
    checkFinishFits("side.wav", finish, { channels: 1, frames: 80, sampleRate: 8000 });
  }
});

test("a recording takes its source's finish, and then a preset's, but keeps a person's", async () => {
  const { api, write, restore } = await startBackend();
  const preset = await api.createPreset({ name: "78", method, finish: { curve: "HMV" } });
  const older = await api.updatePreset({ id: preset.id, name: "78", method });
  expect(older.finish).toEqual({ curve: "hmv" });
  const marked = api.createPreset({ name: "x", method, finish: { noise: "0-1" } });
  expect(await refusalOf(marked)).toMatch(/noise=0-1 names times in one recording/);
  const plain = await api.createPreset({ name: "Plain", method });
  const source = await api.createSource({
    name: "Deck",
    presetId: plain.id,
    finish: { channels: "vertical" },
  });
  expect(await api.updateSource({ id: source.id, notes: "" })).toMatchObject({ finish: source.finish });

  const paths = [await write("a.wav"), await write("b.wav", { channels: [clickySide()[0]] })];
  const [{ id }, mono] = (await api.addRecordings({ paths, sourceId: source.id })).added;
  const finishOf = async (each) => (await api.getRecording({ id: each })).finish;
  expect([await finishOf(id), await finishOf(mono.id)]).toEqual(["channels=vertical", null]);
  expect(mono.warnings).toEqual([expect.stringMatching(/^It cannot take the finish from the source "Deck"/)]);
  expect(await api.listRecordingIds({ finish: "finished" })).toEqual([id]);
  expect(await api.listRecordingIds({ finish: "none" })).toEqual([mono.id]);
  expect((await api.countRecordings({ finish: "none" })).finish).toEqual({ finished: 1, none: 1 });

  await restore(id, { presetId: preset.id, finish: { rumble: 30 } });
  expect(await finishOf(id)).toBe("curve=hmv, rumble=30");
  await api.setFinish({ id, settings: { curve: "riaa" } });
  const { warnings } = await restore(id, { presetId: preset.id });
  expect(warnings).toContain('It keeps its own finish, and does not take the one from the preset "78".');
  expect(await finishOf(id)).toBe("curve=riaa");

  await api.updateSource({ id: source.id, presetId: preset.id, finish: {} });
  await api.setFinish({ id, settings: {} });
  for (const each of [id, mono.id]) await restore(each, {});
  expect([await finishOf(id), await finishOf(mono.id)]).toEqual([null, "curve=hmv"]);
  await api.undoEdit({ id: mono.id });
  await restore(mono.id, {});
  expect(await finishOf(mono.id)).toBeNull();
});

test("a selection takes one finish, and each recording keeps its own trims and marked noise", async () => {
  const { api, add, at } = await startBackend();
  const ids = [await add("a.wav"), await add("b.wav", { channels: [clickySide()[0]] })];
  const [id] = ids;
  const trims = [{ trackId: (await api.listTracks({ id }))[0].id, start: 100 }];
  await api.setFinish({ id, settings: { rumble: 20, hiss: 5, noise: "0-1" }, bypassed: ["hiss"], trims });
  const { id: presetId } = await api.createPreset({ name: "78", method, finish: { hiss: 8, hum: "auto" } });
  const choice = { ids, presetId, settings: { hum: "off" } };
  expect(await api.finishRecordings(choice)).toEqual({ changed: 2, unchanged: 0, refused: [] });
  const { settings, ...rest } = await api.getFinish({ id });
  expect([settings, rest]).toEqual([
    { hiss: "8", noise: "0-1" },
    expect.objectContaining({ trims, bypassed: [] }),
  ]);
  expect(await api.finishRecordings(choice)).toMatchObject({ changed: 0, unchanged: 2 });
  expect(await refusalOf(api.finishRecordings({ ids, presetId: "lp" }))).toMatch(/"LP" has no finish/);
  expect((await api.finishRecordings({ ids })).refused[0].message).toMatch(/^a.wav: it has no source/);

  const library = (...args) => runout(["library", ...args, "--library", "library"], { cwd: at(".") });
  expect(await library("finish", "--all", "--finish", "channels=vertical")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^1\tchannels=vertical, hiss=8, .*\n2\thiss=8\t.*\nChanged: 1\./),
    stderr: expect.stringContaining("b.wav: channels=vertical"),
  });
  const cleared = JSON.parse((await library("finish", "1", "--clear", "--json")).stdout);
  expect(cleared).toMatchObject({ changed: 1, recordings: [{ id, summary: null, trims: [] }] });
  const restoreAll = (...args) => library("restore", "--all", "--preset", "78", ...args);
  expect((await restoreAll("--finish", "hiss=3")).stderr).toMatch(/b.wav: .*keeps its own finish/);
  expect((await api.getRecording({ id })).finish).toBe("hum=auto, hiss=3");
  expect((await restoreAll()).stdout).toBe("Already restored: 2. Of those, given the finish: 1.\n");
  expect((await library("status")).stdout).toMatch(/,Finish,.*\n.*,"hum=auto, hiss=8",.*\n.*,hiss=8,.*\n$/);
});
