/** What the command line will and will not write over, and what an interrupted run leaves. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { digest, writeClip } from "../../support/audio-files.ts";
import { folderAndCommand, launcher, usersNode } from "../../support/command.ts";
import { chord, withClicks } from "../../support/signals.ts";

const clicked = withClicks(chord(0.3), [6000]);

test.each([
  ["its own name", ["-o", "in/a.wav"]],
  ["its own folder", ["-o", "in"]],
  ["another path", ["-o", "in/../in/./a.wav"]],
  ["a path through a folder that is yet to be made", ["-o", "in/new/../a.wav"]],
  ["a symbolic link", ["-o", "soft.wav"]],
  ["a hard link", ["-o", "hard.wav"]],
  ["a linked folder", ["-o", "linked/a.wav"]],
  ["--removed", ["--removed", "in/a.wav"]],
  ["--labels", ["--labels", "soft.wav"]],
  ["--alarms", ["--alarms", "hard.wav"]],
])("an input is not overwritten through %s, even with --force", async (_, args) => {
  const { at, run } = folderAndCommand();
  const before = digest(await writeClip(at("in/a.wav"), [clicked]));
  symlinkSync(at("in/a.wav"), at("soft.wav"));
  symlinkSync(at("in"), at("linked"));
  linkSync(at("in/a.wav"), at("hard.wav"));
  const { code, stderr } = await run("restore", "in/a.wav", "--force", ...args);
  expect(stderr).toContain("inputs are never overwritten");
  expect([code, digest(at("in/a.wav")), readdirSync(at("in"))]).toEqual([1, before, ["a.wav"]]);
});

test("one input's output does not replace another input, nor another's output", async () => {
  const { at, run } = folderAndCommand();
  for (const name of ["a.wav", "x/b.wav", "y/b.wav"]) await writeClip(at(name), [clicked]);
  const before = digest(await writeClip(at("a.restored.wav"), [clicked]));
  expect((await run("restore", "a.wav", "a.restored.wav", "--force")).stderr).toContain(
    "inputs are never overwritten",
  );
  expect(digest(at("a.restored.wav"))).toBe(before);
  expect((await run("restore", "x", "y", "-o", "out", "--force")).stderr).toContain(
    "two outputs would both have this name",
  );
});

test("an existing output is replaced only with --force", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("a.wav"), [clicked]);
  writeFileSync(at("out.wav"), "precious");
  expect(await run("restore", "a.wav", "-o", "out.wav")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect(readFileSync(at("out.wav"), "utf8")).toBe("precious");
  expect((await run("restore", "a.wav", "-o", "out.wav", "--force")).code).toBe(0);
  expect(readFileSync(at("out.wav"), "latin1")).toMatch(/^RIFF/);
});

async function interruptedRun(signal, node, ...flags) {
  const { at, run } = folderAndCommand();
  const long = new Float64Array(400 * clicked.length);
  for (let start = 0; start < long.length; start += clicked.length) long.set(clicked, start);
  await writeClip(at("long.wav"), [long]);
  mkdirSync(at("out"));
  const child = spawn(node, [
    ...flags,
    launcher,
    "restore",
    at("long.wav"),
    "-o",
    at("out"),
    "--threads",
    "1",
  ]);
  await vi.waitUntil(() => readdirSync(at("out")).length > 0, { interval: 2, timeout: 60_000 });
  child.kill(signal);
  const [code] = await once(child, "exit");
  return { at, run, code };
}

test.each([
  ["the user's Node", usersNode],
  ["a new Node", process.execPath],
])("an interrupted run leaves nothing, on %s", async (_, node) => {
  const { at, code } = await interruptedRun("SIGINT", node);
  expect([code, readdirSync(at("out"))]).toEqual([130, []]);
});

test("a killed run leaves only a hidden file, which the next run clears", async () => {
  // With this flag, a new Node does the work in the very process that is killed.
  const { at, run } = await interruptedRun("SIGKILL", process.execPath, "--single-threaded");
  expect(readdirSync(at("out"))).toEqual([expect.stringMatching(/^\.runout-.*\.partial$/)]);
  await writeClip(at("short.wav"), [clicked]);
  await run("restore", "short.wav", "-o", "out");
  expect(readdirSync(at("out"))).toEqual(["short.wav"]);
});
