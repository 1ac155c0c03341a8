/** The command line's entry. Exit codes: 0 done, 1 failed, 2 wrong call. */
import { CommanderError } from "commander";
import { constants } from "node:os";
import { RunoutError } from "../../shared/errors.ts";
import { errorCode } from "../files/system-errors.ts";
import { withDefaultCommand } from "./commands/open.ts";
import { buildProgram } from "./program.ts";
import { reportFailure } from "./terminal.ts";

// Leaving through process.exit lets unfinished outputs be removed.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

// A reader that has seen enough, as `head` has, must not stop a batch.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") throw error;
  });
}

try {
  await buildProgram().parseAsync(withDefaultCommand(process.argv.slice(2)), { from: "user" });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    reportFailure(error);
    if (error instanceof RunoutError && error.kind === "usage") process.exitCode = 2;
  }
}

// When all is done and printed, leaving this way spares 50 ms of freeing the heap page by page.
process.once("beforeExit", () => process.exit());
