import type { Command } from "commander";
import type { MethodDescription } from "../../../shared/contract/parameters.ts";
import { describeRange, describeValue } from "../../../shared/engine/basics/settings.ts";
import { print, printJson } from "../terminal.ts";

function printSettings({ name, title, summary, parameters }: MethodDescription): void {
  print(`${name}: ${title}\n${summary}`);
  for (const [setting, parameter] of Object.entries(parameters)) {
    print(
      `\n  --set ${setting}=${describeValue(parameter.default)}  (${describeRange(parameter)})\n      ${parameter.meaning}`,
    );
  }
}

export function addMethodsCommand(program: Command): void {
  program
    .command("methods")
    .description("list the methods, or one method's settings")
    .argument("[name]", "a method")
    .option("--json", "print them as a JSON array")
    .action(async (wanted: string | undefined, options: { json?: boolean }) => {
      const { findMethod, methods } = await import("../../../shared/engine/methods/index.ts");
      const described = (wanted === undefined ? methods : [findMethod(wanted)]).map(
        ({ name, title, summary, usesTemplates, parameters }) => ({
          name,
          title,
          summary,
          usesTemplates,
          parameters,
        }),
      );
      if (options.json) printJson(described);
      else if (wanted !== undefined) printSettings(described[0]);
      else for (const { name, summary } of described) print(`${name.padEnd(18)}${summary}`);
    });
}
