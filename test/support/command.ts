import { spawn } from "node:child_process";
import { resolve } from "node:path";

export const launcher = resolve(import.meta.dirname, "../../resources/launcher/runout.js");

/** Runs the real command line to its end. */
export function runout(args, options = {}) {
  return new Promise((done, fail) => {
    const child = spawn(process.execPath, [launcher, ...args], options);
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    child.on("error", fail).on("close", (code) => done({ code, ...output }));
  });
}
