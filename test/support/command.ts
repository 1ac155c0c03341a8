import { spawn } from "node:child_process";
import { join, resolve } from "node:path";
import { scratchFolder } from "./folders.ts";

export const launcher = resolve(import.meta.dirname, "../../resources/launcher/runout.js");

/** The Node that started npm, which is the one that users run. npm scripts themselves get a newer one. */
export const usersNode = process.env.npm_node_execpath ?? process.execPath;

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
