import type { Command } from "commander";
import { SHIPPED_PRESETS } from "../../../shared/contract/shipped-presets.ts";
import { describeValue } from "../../../shared/engine/basics/settings.ts";
import { print, printJson } from "../terminal.ts";

export function addPresetsCommand(program: Command): void {
  program
    .command("presets")
    .description("list the presets that come with Runout")
    .option("--json", "print them as a JSON array")
    .action((options: { json?: boolean }) => {
      if (options.json) return printJson(SHIPPED_PRESETS);
      for (const { id, summary, method, settings, finish = {} } of SHIPPED_PRESETS) {
        const flags = Object.entries(settings).map(
          ([name, value]) => `--set ${name}=${describeValue(value)}`,
        );
        flags.push(...Object.entries(finish).map(([name, value]) => `--finish ${name}=${value}`));
        print(`${id.padEnd(18)}${summary}\n${"".padEnd(18)}--method ${method} ${flags.join(" ")}`);
      }
    });
}
