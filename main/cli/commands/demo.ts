import type { Command } from "commander";
import { join } from "node:path";
import { print } from "../terminal.ts";

/** A program keeps the options that it has parsed, so each step of the demo gets a new one. */
export function addDemoCommand(program: Command, buildProgram: () => Command): void {
  program
    .command("demo")
    .description("make a transfer with clicks and restore it; then make a flat 78, and finish it as an MP3")
    .argument("[folder]", "where to write", "demo")
    .option("--force", "overwrite the files of an earlier demo")
    .action(async (folder: string, options: { force?: boolean }) => {
      const { writeDemo78, writeDemoTransfer } = await import("../../audio/write-demo.ts");
      const { DEMO_FINISH } = await import("../../../shared/engine/demo-78.ts");
      const at = (name: string): string => join(folder, name);
      async function run(...args: string[]): Promise<void> {
        print(`\n$ runout ${args.join(" ")}`);
        await buildProgram().parseAsync(options.force ? [...args, "--force"] : args, { from: "user" });
      }

      const [side, set, flat] = ["side.wav", "templates.json", "78.wav"].map(at);
      await writeDemoTransfer(side, { overwrite: options.force });
      print(`${side}: a generated side, with a silent lead-in, a tune and clicks`);
      await run("templates", "learn", side, "-o", set);
      const sidecars = ["--removed", at("side.removed.wav"), "--labels", at("side.labels.txt")];
      await run("restore", side, "--templates", set, ...sidecars);

      await writeDemo78(flat, { overwrite: options.force });
      print(`\n${flat}: the tune as a flat transfer of a 78, in two walls and too slow, with hum and hiss`);
      const finish = Object.entries(DEMO_FINISH).flatMap((setting) => ["--finish", setting.join("=")]);
      await run("restore", flat, "-o", at("78.finished.mp3"), ...finish);
    });
}
