/** `runout compare`: how a recording differs from its reference. */
import type { Command } from "commander";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { RunoutError } from "../../../shared/errors.ts";
import type { Comparison } from "../../../shared/evaluation/compare.ts";
import { print, printJson, warn, withProgress } from "../terminal.ts";

interface Options {
  input?: string;
  json?: boolean;
}

const JSON_VERSION = 1;

const percent = (share: number): string => (Number.isNaN(share) ? "-" : `${(100 * share).toFixed(3)} %`);
const decibels = (value: number): string =>
  `${Number.isFinite(value) ? value.toFixed(2) : `${value < 0 ? "-" : ""}infinite`} dB`;

function describe({ seconds, peaq, snrDb, differingShare, restoration }: Comparison): string {
  const rows = [
    ["Compared", `${seconds.toFixed(3)} s`],
    ["PEAQ grade", peaq ? `${peaq.grade.toFixed(3)} (0 is imperceptible, -4 very annoying)` : "undefined"],
    ["Signal to error", decibels(snrDb)],
    ["Samples that differ", percent(differingShare)],
  ];
  if (restoration) {
    rows.push(
      ["Error reduction", decibels(restoration.errorReductionDb)],
      ["Samples changed", percent(restoration.changedShare)],
      ["Overlap", percent(restoration.overlap)],
      ["Click energy covered", percent(restoration.coverage)],
      ["Missed samples", percent(restoration.missedSamples)],
      ["False samples", percent(restoration.falseSamples)],
      ["Missed clicks", percent(restoration.missedClicks)],
      ["False alarms", percent(restoration.falseAlarms)],
    );
  }
  return rows.map(([label, value]) => `${label.padEnd(22)}${value}`).join("\n");
}

async function compare(referencePath: string, testPath: string, options: Options): Promise<void> {
  const { openAudio } = await import("../../audio/open-audio.ts");
  const { compareAudio } = await import("../../../shared/evaluation/compare.ts");
  const opened: Awaited<ReturnType<typeof openAudio>>[] = [];
  async function open(path: string): Promise<AudioSource> {
    const audio = await openAudio(path);
    opened.push(audio);
    for (const warning of audio.info.warnings) warn(path, warning);
    const [channels, wanted] = [audio.info.channels, opened[0].info.channels];
    if (channels === wanted) return audio;
    throw new RunoutError(
      "unsupported",
      `${path}: its number of channels is ${channels}, but that of ${referencePath} is ${wanted}. They must be equal.`,
    );
  }

  try {
    const reference = await open(referencePath);
    const test = await open(testPath);
    const input = options.input === undefined ? undefined : await open(options.input);
    const comparison = await withProgress(testPath, (onProgress) =>
      compareAudio(reference, test, { input, onProgress }),
    );
    for (const warning of comparison.warnings) warn(testPath, warning);
    if (options.json)
      printJson({ version: JSON_VERSION, reference: referencePath, test: testPath, ...comparison });
    else print(describe(comparison));
  } finally {
    await Promise.all(opened.map((audio) => audio.close()));
  }
}

export function addCompareCommand(program: Command): void {
  program
    .command("compare")
    .description("measure how a recording differs from its clean reference")
    .argument("<reference>", "the clean recording")
    .argument("<test>", "the same recording, damaged or restored, aligned to the sample")
    .option(
      "--input <file>",
      "the damaged recording that <test> was restored from; adds measures of the repair",
    )
    .option("--json", "print JSON, with PEAQ's model output variables")
    .action(compare);
}
