import { type Command, InvalidArgumentError } from "commander";
import { SHIPPED_PRESET_IDS } from "../../../shared/contract/shipped-presets.ts";
import { finishOption, setOption, threadsOption } from "../options.ts";
import type { RestoreOptions, Shard } from "../run-restore.ts";

function parseShard(text: string): Shard {
  const [number, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= count) return { number, count };
  throw new InvalidArgumentError("Write it as K/N, with K from 1 to N.");
}

export function addRestoreCommand(program: Command): void {
  program
    .command("restore")
    .summary("remove the clicks from recordings")
    .description(
      "Removes the clicks from files, or from every recording in folders. Inputs are never changed.\n" +
        "With several recordings, -o, --alarms, --labels, --spots and --removed name folders.",
    )
    .argument("<in...>", "files and folders")
    .option(
      "-o, --output <out>",
      "a file, whose extension picks the container, or a folder (default: NAME.restored.EXT)",
    )
    .option("--preset <name>", `${SHIPPED_PRESET_IDS.join(", ")}: see \`runout presets\``)
    .option("--method <name>", "see `runout methods` (default: auto)")
    .option("--templates <set.json>", "a template set from `runout templates learn`")
    .addOption(setOption())
    .addOption(finishOption())
    .addOption(threadsOption())
    .option("--alarms <file.json>", "also write the alarms, with all that is needed to repair them again")
    .option("--labels <file.txt>", "also write the alarms as Audacity labels")
    .option("--removed <file.wav>", "also write what was taken out")
    .option("--spots <file.json>", "also write the places worth hearing, the most audible first")
    .option(
      "--shard <k/n>",
      "take only the Kth of every N recordings, and write an alarm file for each",
      parseShard,
    )
    .option("--skip-existing", "pass over recordings whose restored file exists")
    .option("--force", "overwrite outputs that exist")
    .option("--json", "print the results as a JSON array")
    .action(async (inputs: string[], options: RestoreOptions) => {
      // The workers start first, and load their code while this thread loads its own.
      const { withWorkerPool } = await import("../../workers/worker-pool.ts");
      await withWorkerPool(options.threads, async (pool) => {
        const { runRestore } = await import("../run-restore.ts");
        await runRestore(inputs, options, pool);
      });
    });
}
