/** Runs the formatter's check, the linter, the layout's check and the type checkers, in two lanes to use two cores. */
import { spawn } from "node:child_process";
import { once } from "node:events";

const LANES = [
  ["eslint .", "node scripts/check-layout.ts"],
  [
    "prettier --check --cache --log-level warn .",
    "tsc -p shared",
    "tsc -p main",
    "tsc -p scripts",
    "svelte-check --workspace renderer --fail-on-warnings --output human",
  ],
];

/** @type {(commands: string[]) => Promise<void>} */
async function runInTurn(commands) {
  for (const command of commands) {
    const [code] = await once(spawn(command, { shell: true, stdio: "inherit" }), "exit");
    console.log(`${code === 0 ? "passed" : "FAILED"}: ${command}`);
    if (code !== 0) process.exitCode = 1;
  }
}

await Promise.all(LANES.map(runInTurn));
