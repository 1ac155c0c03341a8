import { mkdirSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { writeClip } from "../../support/audio-files.ts";
import { folderAndCommand } from "../../support/command.ts";
import { chord } from "../../support/grooves.ts";

async function shareWithBin() {
  const { at, run } = folderAndCommand();
  mkdirSync(at("in/#recycle"), { recursive: true });
  await writeClip(at("in/side.wav"), [chord(1)]);
  await writeClip(at("in/#recycle/deleted.wav"), [chord(0.5)]);
  writeFileSync(at("in/take.caf"), "caff");
  return run;
}

test.each([
  [["library", "add", "in", "--library", "library"]],
  [["scan", "in"]],
  [["restore", "in", "-o", "out", "--method", "kalman"]],
])("%j works on the masters alone, and says what it left out", async (args) => {
  const run = await shareWithBin();
  const { code, stdout, stderr } = await run(...args);
  expect(code).toBe(0);
  expect(stdout).toContain("side.wav");
  expect(stdout).not.toContain("deleted.wav");
  expect(stderr).toMatch(/#recycle: warning: left out.*\n.*take\.caf: warning: left out.*CAF/);
});

test("restoring a folder writes nothing for what is in its bin", async () => {
  const run = await shareWithBin();
  const { code, stdout } = await run("restore", "in", "-o", "out", "--method", "kalman", "--json");
  expect([code, JSON.parse(stdout).map(({ input }) => basename(input))]).toEqual([0, ["side.wav"]]);
});
