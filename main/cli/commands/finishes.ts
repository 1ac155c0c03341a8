import type { Command } from "commander";
import { print, printJson } from "../terminal.ts";

export function addFinishesCommand(program: Command): void {
  program
    .command("finishes")
    .description("list the settings of --finish, in the order in which they act")
    .option("--json", "print them, and the curves, as JSON")
    .action(async (options: { json?: boolean }) => {
      const { FINISH_PARAMETERS } = await import("../../../shared/engine/finish/settings.ts");
      const { CURVES } = await import("../../../shared/contract/curves.ts");
      if (options.json) return printJson({ settings: FINISH_PARAMETERS, curves: CURVES });
      for (const [name, { range, meaning }] of Object.entries(FINISH_PARAMETERS))
        print(`--finish ${name}=  (${range})\n    ${meaning}\n`);
    });
}
