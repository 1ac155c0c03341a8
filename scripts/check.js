/** Runs the formatter's check, the linter, the layout's check and the type checkers, in two lanes to use two cores. */
import { spawn } from "node:child_process";
import { once } from "node:events";

/** The longest first, so that the lanes end together. */
const waiting = [
  "eslint .",
  "svelte-check --workspace renderer --fail-on-warnings --output human",
  "prettier --check --cache --log-level warn .",
  "tsc -p main",
  "tsc -p scripts",
  "tsc -p shared",
  "node scripts/check-layout.ts",
];

/** @type {() => Promise<void>} */
async function runLane() {
  for (let command; (command = waiting.shift());) {
    const [code] = await once(spawn(command, { shell: true, stdio: "inherit" }), "exit");
    console.log(`${code === 0 ? "passed" : "FAILED"}: ${command}`);
    if (code !== 0) process.exitCode = 1;
  }
}

await Promise.all([runLane(), runLane()]);
