import { type Command, Option } from "commander";
import { finishOption, setOption, threadsOption } from "../options.ts";
import type { ApplyOptions } from "../run-apply.ts";

export function addApplyCommand(program: Command): void {
  program
    .command("apply")
    .summary("repair exactly the spans in a label or alarm file")
    .description(
      "Repairs exactly the spans in a label or alarm file, and detects nothing. An empty file repairs none.",
    )
    .argument("<in>", "the recording")
    .addOption(new Option("--labels <file.txt>", "Audacity labels").conflicts("alarms"))
    .option("--alarms <file.json>", "an alarm file, which brings its own method, settings and finish")
    .option("-o, --output <out>", "the restored file (default: NAME.restored.EXT)")
    .addOption(
      new Option("--method <name>", "whose repair to use on labels (default: auto)").conflicts("alarms"),
    )
    .addOption(setOption())
    .addOption(finishOption())
    .addOption(
      new Option(
        "--copy <name>",
        "restored, finished, or a file that the alarm file lists (default: finished, if it has a finish)",
      ).conflicts("labels"),
    )
    .addOption(threadsOption())
    .option("--removed <file.wav>", "also write what was taken out")
    .option("--spots <file.json>", "also write the places worth hearing, the most audible first")
    .option("--force", "overwrite outputs that exist")
    .option("--json", "print the result as a JSON array")
    .action(async (input: string, options: ApplyOptions) => {
      const { runApply } = await import("../run-apply.ts");
      await runApply(input, options);
    });
}
