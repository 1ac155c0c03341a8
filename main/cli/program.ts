/** The commands. Each imports its heavy services only when it runs, to keep start-up quick. */
import { Command } from "commander";
import { VERSION } from "../../shared/version.ts";
import { addApplyCommand } from "./commands/apply.ts";
import { addCompareCommand } from "./commands/compare.ts";
import { addDemoCommand } from "./commands/demo.ts";
import { addFinishesCommand } from "./commands/finishes.ts";
import { addInspectCommand } from "./commands/inspect.ts";
import { addLibraryCommand } from "./commands/library.ts";
import { addMethodsCommand } from "./commands/methods.ts";
import { addOpenCommand } from "./commands/open.ts";
import { addPresetsCommand } from "./commands/presets.ts";
import { addRestoreCommand } from "./commands/restore.ts";
import { addScanCommand } from "./commands/scan.ts";
import { addServeCommand } from "./commands/serve.ts";
import { addTemplatesCommand } from "./commands/templates.ts";

const commands: ((program: Command) => void)[] = [
  addOpenCommand,
  addRestoreCommand,
  addApplyCommand,
  addTemplatesCommand,
  addInspectCommand,
  addScanCommand,
  addCompareCommand,
  addLibraryCommand,
  addServeCommand,
  addMethodsCommand,
  addPresetsCommand,
  addFinishesCommand,
  (program) => addDemoCommand(program, buildProgram),
];

export function buildProgram(): Command {
  const program = new Command("runout")
    .description("Removes clicks from digitised records.")
    .version(VERSION)
    .showHelpAfterError("Add --help to see how to call it.")
    .exitOverride();
  for (const addCommand of commands) addCommand(program);
  return program;
}
