import type { Command } from "commander";
import { join } from "node:path";
import { print } from "../terminal.ts";

/** A program keeps the options that it has parsed, so each step of the demo gets a new one. */
export function addDemoCommand(program: Command, buildProgram: () => Command): void {
  program
    .command("demo")
    .description("make a transfer with clicks, learn templates from its lead-in, and restore it")
    .argument("[folder]", "where to write", "demo")
    .option("--force", "overwrite the files of an earlier demo")
    .action(async (folder: string, options: { force?: boolean }) => {
      const { writeDemoTransfer } = await import("../../audio/write-demo.ts");
      const [side, set, removed, labels] = [
        "side.wav",
        "templates.json",
        "side.removed.wav",
        "side.labels.txt",
      ].map((name) => join(folder, name));
      await writeDemoTransfer(side, { overwrite: options.force });
      print(`${side}: a generated side, with a silent lead-in, a tune and clicks`);
      for (const args of [
        ["templates", "learn", side, "-o", set],
        ["restore", side, "--templates", set, "--removed", removed, "--labels", labels],
      ]) {
        print(`\n$ runout ${args.join(" ")}`);
        await buildProgram().parseAsync(options.force ? [...args, "--force"] : args, { from: "user" });
      }
    });
}
