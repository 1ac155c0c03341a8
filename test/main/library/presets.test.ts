import { expect, test } from "vitest";
import { SHIPPED_PRESETS } from "../../../shared/contract/shipped-presets.ts";
import { RATE, refusalOf, startBackend } from "../../support/backend.ts";
import { runout } from "../../support/command.ts";
import { chord } from "../../support/signals.ts";

const [shellac, , lightTouch] = SHIPPED_PRESETS;

test("shipped presets serve sources and commands, beside a person's of the same name", async () => {
  const { api, at, add } = await startBackend();
  const id = await add("side.wav", { seconds: 1 });
  const own = await api.createPreset({ name: "Shellac", method: "lsar" });
  expect(await api.listPresets()).toEqual([own]);
  expect(await api.listShippedPresets()).toMatchObject(SHIPPED_PRESETS);

  const { id: sourceId } = await api.createSource({ name: "78s", presetId: own.id });
  await api.updateRecordings({ ids: [id], changes: { sourceId } });
  for (const [presetId, treatment] of [
    ["shellac", { method: "auto", settings: shellac.settings }],
    [own.id, { method: "lsar" }],
    ["light-touch", { settings: lightTouch.settings }],
    [null, { settings: {} }],
  ]) {
    await api.updateSource({ id: sourceId, presetId });
    expect(await api.updateSource({ id: sourceId, notes: "" })).toMatchObject({ presetId });
    expect((await api.getRecording({ id })).defaultTreatment).toMatchObject(treatment);
  }
  expect(await refusalOf(api.deletePreset({ id: "lp" }))).toMatch(/^usage/);
  expect(await refusalOf(api.restoreRecordings({ ids: [id], presetId: "wax" }))).toMatch(/one of shellac/);

  const run = (...args) => runout([...args, "--json"], { cwd: at(".") });
  const made = async (...args) => JSON.parse((await run(...args)).stdout)[0];
  const inLibrary = ["library", "restore", "1", "--library", "library", "--preset"];
  expect(await made(...inLibrary, "shellac")).toMatchObject({ method: "lsar" });
  const changed = { method: "auto", settings: { ...shellac.settings, depth: 80 } };
  expect(await made(...inLibrary, "shipped:shellac", "--set", "depth=80")).toMatchObject(changed);
  const finishing = ["--preset", "Shellac, finished", "--finish", "curve=hmv"];
  expect(await made("restore", "side.wav", ...finishing, "--set", "depth=80")).toMatchObject({
    ...changed,
    finish: { settings: { channels: "best", curve: "hmv" } },
  });
  expect(await run("restore", "side.wav", "--preset", "lp", "--method", "lsar")).toMatchObject({ code: 2 });
});

test("a clipped master draws a warning from a job and from `runout restore`", async () => {
  const { at, add, restore } = await startBackend();
  const clipped = chord(1, { sampleRate: RATE }).map((sample) => Math.min(0.15, sample));
  const { warnings } = await restore(await add("side.wav", { channels: [clipped] }));
  expect(warnings).toEqual([expect.stringMatching(/clipping.* -16.5 dBFS/)]);
  const { stderr } = await runout(["restore", "side.wav", "--method", "kalman"], { cwd: at(".") });
  expect(stderr).toContain(warnings[0]);
});
