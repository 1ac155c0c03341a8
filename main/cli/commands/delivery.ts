/** The `library` commands that hand work on. */
import { type Command, Option } from "commander";
import { DEFAULT_PATTERN, NAME_FIELDS } from "../../../shared/formats/name-pattern.ts";
import { wholeNumber } from "../options.ts";
import type * as actions from "../run-library.ts";

/** `command` declares one, with the options that every `library` command has. */
export function addDeliveryCommands(
  command: (usage: string, description: string, action: keyof typeof actions) => Command,
): void {
  command(
    "export [ids...]",
    "export approved tracks, with their alarm lists, PREMIS and a report",
    "exportAudio",
  )
    .requiredOption("-o, --output <folder>", "where to; nothing there is ever replaced")
    .option("--all", "every recording that has something to export")
    .addOption(new Option("--format <name>", "the audio's format").choices(["bwf", "flac"]).default("bwf"))
    .option("--sides", "one file for each recording, in place of one for each track")
    .option(
      "--pattern <pattern>",
      `how to name folders and files, from {${NAME_FIELDS.join("}, {")}}`,
      DEFAULT_PATTERN,
    )
    .option("--unapproved", "include work that is not approved, and mark it so")
    .option("--bag", "make the folder a BagIt bag or, if it holds other things, make one inside it")
    .option("--originator <name>", 'the responsible body, as in "US, NARA" (default: the master\'s)')
    .option("--mark-repairs", "add a marker to the audio for every repair");

  command(
    "import-csv <file>",
    "fill in catalogue fields from CSV, matched by file name or identifier",
    "importCsv",
  )
    .option("--preview", "show what would change, and change nothing")
    .option("--encoding <name>", "the code page of a file that is not Unicode, such as windows-1252")
    .addOption(
      new Option("--separator <name>", "what parts the cells").choices(["comma", "semicolon", "tab", "bar"]),
    )
    .option("--heading-line <n>", "the line that holds the headings", wholeNumber(1, 10_000))
    .option(
      "--column <heading=field>",
      'what a column holds, by its heading or number; "none" ignores it; may be repeated',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .addOption(
      new Option("--match-by <field>", "what finds a row's recording").choices(["fileName", "identifier"]),
    )
    .option("--clear-empty", "let an empty cell clear its field")
    .option(
      "--change-identifiers",
      "believe a row's file name, though its identifier is not that recording's",
    );

  command("status [ids...]", "print where each recording's work stands, as CSV", "status")
    .option("-o, --output <file.csv>", "save it in this file")
    .option("--force", "replace that file if it exists");
}
