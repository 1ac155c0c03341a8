import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderAndCommand, launcher, usersNode } from "../../support/command.ts";

test.each([
  ["the user's Node", usersNode, ["--threads", "1"]],
  ["a new Node", process.execPath, ["--threads=2"]],
])("with --threads on %s, the work is done where V8 has no helper threads", (_, node, threads) => {
  const { at } = folderAndCommand();
  writeFileSync(at("flags.cjs"), "console.log(process.execArgv.includes('--single-threaded'));");
  const env = { ...process.env, NODE_OPTIONS: `--require "${at("flags.cjs")}"` };
  const stdout = execFileSync(node, [launcher, "scan", ...threads, "--help"], { env, encoding: "utf8" });
  expect(stdout).toMatch(/^false\ntrue\nUsage:/);
});
