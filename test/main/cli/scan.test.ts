import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { writeClip } from "../../support/audio-files.ts";
import { runout } from "../../support/command.ts";
import { scratchFolder } from "../../support/folders.ts";
import { addClick, chord, SHAPES, shapeSamples } from "../../support/grooves.ts";

const worn = chord(4);
for (const at of [60000, 80000]) addClick(worn, at, shapeSamples(SHAPES.doublet, 48000), 0.2);

test("a folder is scanned to its end, past a broken file", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "c box"));
  await writeClip(join(folder, "a clean.wav"), [chord(1)]);
  writeFileSync(join(folder, "b broken.wav"), "not audio");
  await writeClip(join(folder, "c box/côté A.wav"), [worn]);
  const { code, stdout, stderr } = await runout(["scan", folder, "--json"]);
  expect(code).toBe(1);
  expect(stderr).toContain("b broken.wav");
  const files = JSON.parse(stdout);
  expect(files[0].version).toBe(1);
  expect(files.map(({ path, damagedShare }) => [basename(path), damagedShare])).toEqual([
    ["a clean.wav", 0],
    ["b broken.wav", undefined],
    ["côté A.wav", 0.25],
  ]);
  expect(files[1].error).toContain("b broken.wav");
  expect(files[2].probabilities.map(Math.round)).toEqual([0, 1, 0, 0]);
});

test("the text lists each second, and the summary only the share", async () => {
  const path = await writeClip(join(scratchFolder(), "side.wav"), [worn]);
  const full = await runout(["scan", path, "--classifier", "svm", "--prewhitening", "linear-prediction"]);
  expect(full.code).toBe(0);
  expect(full.stdout).toMatch(/side\.wav: clicks in 25\.0 % of 4\.0 s\n +0:00 {2}\d\.\d\d( \d\.\d\d){3}\n$/);
  const summary = await runout(["scan", path, "--summary", "--threshold", "0", "--threads", "1"]);
  expect(summary.stdout).toBe(`${path}: clicks in 100.0 % of 4.0 s\n`);
});

test("a folder with no audio fails, and a threshold past 1 is a wrong call", async () => {
  const folder = scratchFolder();
  expect(await runout(["scan", folder])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no audio files"),
  });
  expect((await runout(["scan", folder, "--threshold", "2"])).code).toBe(2);
});
