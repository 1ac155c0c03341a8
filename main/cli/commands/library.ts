import type { Command } from "commander";
import type { LibraryCall } from "../library/call.ts";
import type * as actions from "../run-library.ts";
import { finishOption, notEmpty, setOption, threadsOption } from "../options.ts";
import { addDeliveryCommands } from "./delivery.ts";

export function addLibraryCommand(program: Command): void {
  const library = program.command("library").description("work on a library, safely beside a running app");
  const command = (usage: string, description: string, action: keyof typeof actions): Command =>
    library
      .command(usage)
      .description(description)
      .option("--library <folder>", "the library (default: the one that the app last used)", notEmpty)
      .option("--json", "print the result as JSON")
      .action(async function (this: Command) {
        if (this.args.includes("")) this.error("error: an argument is empty");
        const call: LibraryCall = { ...this.opts(), words: this.args };
        await (await import("../run-library.ts"))[action](call);
      });

  command("add <paths...>", "add files and folders, creating the library if need be", "add")
    .option("--collection <name>", "put them in this collection, creating it if need be")
    .option("--source <name>", "give them this source, creating it if need be");
  command("list", "list the recordings", "list").option(
    "--search <words>",
    "only those with all these words",
  );
  command(
    "restore [ids...]",
    "restore recordings, keeping people's edits and the earlier versions",
    "restore",
  )
    .option("--all", "every recording that has not yet been restored in this way")
    .option("--force", "with --all, restore the others again too")
    .option("--preset <name>", "see `runout library presets` (default: that of each recording's source)")
    .option("--method <name>", "use this method (see `runout methods`)")
    .option("--templates <set.json>", "use this template set, which is added to the library")
    .addOption(setOption())
    .addOption(finishOption())
    .addOption(threadsOption());
  command("finish [ids...]", "give recordings a finish; with no option, their source's default", "finish")
    .option("--all", "every recording")
    .option("--preset <name>", "take this preset's finish (see `runout library presets`)")
    .addOption(finishOption())
    .option("--clear", "first remove the present finish, with its trims and marked noise");
  command("presets", "list the shipped presets and the library's own, as --preset takes them", "presets");
  command("adopt <paths...>", "take in, for review, what `runout restore` wrote with alarm files", "adopt");
  command("spots <id>", "list the places worth hearing in a recording, the most audible first", "spots");
  command("approve [ids...]", "approve every track of recordings", "approve")
    .requiredOption("--reviewer <name>", "who approves them")
    .option("--all", "every restored recording that has no rejected track")
    .option("--note <text>", "a note for the record", "");
  addDeliveryCommands(command);
  command(
    "verify [ids...]",
    "recheck the database, the masters and the stored repairs, and record the outcome",
    "verify",
  ).option("--all", "every recording, as when no ids are given");
  command("rebuild [ids...]", "compute damaged repairs again from their alarms", "rebuild").option(
    "--all",
    "every recording",
  );
  command(
    "delete-versions [ids...]",
    "delete old versions on which no approval or export rests",
    "deleteOldVersions",
  )
    .option("--all", "of every recording")
    .option("--numbers <n,n>", "only the versions with these numbers")
    .option("--preview", "say what would go, and delete nothing");
  command("compact", "recode the repairs of an upgraded library, and give unused space back", "compact");
  command("backup [folder]", "back up the library's database", "backup");
  command(
    "restore-backup <file>",
    "put a backup in the library's place, keeping what was there",
    "restoreFromBackup",
  )
    .option("--force", "even if it is a backup of another library, and this one holds work")
    .option("--dry-run", "only say what the backup holds, and whether it would be refused");
}
