/** The `library` commands that hand work on. */
import { type Command, Option } from "commander";
import { COPY_BITS, COPY_RATES, MOST_EXCERPTS } from "../../../shared/contract/copies.ts";
import { DEFAULT_PATTERN, NAME_FIELDS } from "../../../shared/formats/name-pattern.ts";
import { wholeNumber } from "../options.ts";
import type * as actions from "../run-library.ts";

const collected = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function withCopyOptions(command: Command): Command {
  return command
    .option(
      "--copy <kind>",
      "restored or finished, or in full, as finished:flac:44100:16; may be repeated (default: finished if there is a finish)",
      collected,
    )
    .option("--format <name>", "bwf, flac or mp3; once, or once for each --copy (default: bwf)", collected)
    .option(
      "--rate <hertz>",
      "the finished copy's rate (default: the master's)",
      wholeNumber(COPY_RATES.min, COPY_RATES.max),
    )
    .option(
      "--bits <n>",
      `the finished copy's bits: ${COPY_BITS.join(", ")} (default: the master's)`,
      wholeNumber(8, 32),
    );
}

/** `command` declares one, with the options that every `library` command has. */
export function addDeliveryCommands(
  command: (usage: string, description: string, action: keyof typeof actions) => Command,
): void {
  withCopyOptions(
    command(
      "export [ids...]",
      "export approved tracks, with their alarm lists, PREMIS and a report",
      "exportAudio",
    ),
  )
    .addOption(
      new Option("--profile <name>", "a named choice of copies (see `runout library profiles`)").conflicts([
        "copy",
        "format",
        "rate",
        "bits",
      ]),
    )
    .requiredOption("-o, --output <folder>", "where to; nothing there is ever replaced")
    .option("--all", "every recording that has something to export")
    .option("--sides", "one file for each recording, in place of one for each track")
    .option(
      "--pattern <pattern>",
      `how to name folders and files, from {${NAME_FIELDS.join("}, {")}}`,
      DEFAULT_PATTERN,
    )
    .option("--unapproved", "include work that is not approved, and mark it so")
    .option("--bag", "make the folder a BagIt bag or, if it holds other things, make one inside it")
    .option("--originator <name>", 'the responsible body, as in "US, NARA" (default: the master\'s)')
    .option("--mark-repairs", "add a marker to the audio for every repair")
    .option(
      "--excerpts <n>",
      "embed audio from before and after in the report, for the first N spots",
      wholeNumber(0, MOST_EXCERPTS),
    );

  withCopyOptions(command("profiles", "list, save or delete export profiles", "profiles"))
    .option("--save <name>", "keep the copies that the options above choose, under this name")
    .option("--force", "replace a profile of that name")
    .addOption(new Option("--delete <name>", "delete a profile").conflicts("save"));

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
      collected,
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
