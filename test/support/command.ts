import { spawn } from "node:child_process";
import { join } from "node:path";
import { scratchFolder } from "./folders.ts";
import { launcher, usersNode } from "./launcher.ts";

export { launcher, usersNode };

/** Runs the real command line to its end. */
export function runout(args, options = {}) {
  return new Promise((done, fail) => {
    const child = spawn(usersNode, [launcher, ...args], options);
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    child.on("error", fail).on("close", (code) => done({ code, ...output }));
  });
}

/** A scratch folder: `at` makes a path in it, and `run` runs the command line there. */
export function folderAndCommand() {
  const folder = scratchFolder();
  return { at: (name) => join(folder, name), run: (...args) => runout(args, { cwd: folder }) };
}
