/** `runout templates learn`. */
import { type Command, Option } from "commander";
import {
  learningParameters,
  type LearningSettings,
} from "../../../shared/engine/templates/learning-parameters.ts";
import { describeRange } from "../../../shared/engine/basics/settings.ts";
import { parseRange } from "../../../shared/engine/templates/grooves/ranges.ts";
import type { TemplateSet } from "../../../shared/contract/template-set.ts";
import { counted } from "../../../shared/words.ts";
import { print, printJson, warn } from "../terminal.ts";

interface LearnFlags extends Partial<LearningSettings> {
  output: string;
  range?: string[];
  name?: string;
  description?: string;
  force?: boolean;
  json?: boolean;
}

function summarise({ name, sampleRate, source, settings, templates, clicks, tails = [] }: TemplateSet) {
  const ranges = source.recordings.flatMap((recording) => recording.ranges);
  return {
    name,
    sampleRate,
    recordings: source.recordings,
    grooveSeconds: Number(ranges.reduce((sum, { from, to }) => sum + to - from, 0).toFixed(3)),
    settings,
    clicks: clicks.length,
    templates: templates.map(({ id, samples, members }) => ({
      id,
      length: samples.length,
      clicks: members.length,
    })),
    tails: tails.map(({ id, samples, examples }) => ({ id, length: samples.length, examples })),
  };
}

async function learn(
  inputs: string[],
  { output, range = [], force, json, ...options }: LearnFlags,
): Promise<void> {
  const ranges = range.map(parseRange);
  const { learnTemplateFile } = await import("../../restore/learn-template-file.ts");
  const { set, warnings } = await learnTemplateFile({ inputs, ranges, output, overwrite: force, options });
  for (const message of warnings) warn(output, message);
  const summary = summarise(set);
  if (json) return printJson({ output, ...summary, warnings });
  print(
    `${output}: ${counted(summary.templates.length, "template")} from ${counted(summary.clicks, "click")} ` +
      `in ${summary.grooveSeconds.toFixed(1)} s of silent groove` +
      (summary.tails.length > 0 ? `, and ${counted(summary.tails.length, "tail")}` : ""),
  );
}

export function addTemplatesCommand(program: Command): void {
  const command = program
    .command("templates")
    .description("work with template sets")
    .command("learn")
    .description("learn a template set from silent grooves, which are found in each recording unless given")
    .argument("<in...>", "recordings, or folders of them")
    .requiredOption("-o, --output <set.json>", "the template set to write")
    .option(
      "--range <from-to>",
      "a silent groove of every recording, in seconds or mm:ss; may be repeated",
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option("--name <text>", "the set's name (default: the first recording's)")
    .option("--description <text>", "where the set comes from: disc, stylus, equaliser");
  for (const [name, parameter] of Object.entries(learningParameters)) {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const meaning = parameter.meaning.replace(/^./, (letter) => letter.toLowerCase()).replace(/\.$/, "");
    command.addOption(
      new Option(`--${flag} <n>`, `${meaning} (${describeRange(parameter)}, default: ${parameter.default})`),
    );
  }
  command
    .option("--force", "overwrite an existing set")
    .option("--json", "print the summary as JSON")
    .action(learn);
}
