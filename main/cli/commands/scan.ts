/** `runout scan`: which seconds of each recording hold clicks. */
import { type Command, InvalidArgumentError, Option } from "commander";
import {
  CLASSIFIERS,
  DAMAGE_THRESHOLD,
  DEFAULT_VARIANT,
  PREWHITENINGS,
  type Variant,
} from "../../../shared/engine/classify/choices.ts";
import type { Scan } from "../../../shared/engine/scan.ts";
import { messageOf, RunoutError } from "../../../shared/errors.ts";
import { warnOfLeftOut } from "../left-out.ts";
import { threadsOption } from "../options.ts";
import { print, printJson, reportFailure, warn, withProgress } from "../terminal.ts";

interface Options extends Variant {
  threshold: number;
  threads?: number;
  summary?: boolean;
  json?: boolean;
}

const JSON_VERSION = 1;
const SECONDS_A_LINE = 10;

function parseProbability(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError("It must be a number from 0 to 1.");
}

function describe(
  path: string,
  { seconds, probabilities, damagedShare }: Scan,
  { summary }: Options,
): string {
  const lines = [`${path}: clicks in ${(100 * damagedShare).toFixed(1)} % of ${seconds.toFixed(1)} s`];
  for (let second = 0; !summary && second < probabilities.length; second += SECONDS_A_LINE) {
    const time = `${Math.floor(second / 60)}:${String(second % 60).padStart(2, "0")}`;
    const cells = probabilities.slice(second, second + SECONDS_A_LINE).map((each) => each.toFixed(2));
    lines.push(`${time.padStart(7)}  ${cells.join(" ")}`);
  }
  return lines.join("\n");
}

async function scan(inputs: string[], options: Options): Promise<void> {
  const { findAudio } = await import("../../files/find-audio.ts");
  const { scanFile } = await import("../../workers/scan.ts");
  const { withWorkerPool } = await import("../../workers/worker-pool.ts");
  const { files, failures, leftOut } = await findAudio(inputs);
  warnOfLeftOut(leftOut);
  failures.forEach(reportFailure);
  if (files.length === 0)
    reportFailure(new RunoutError("missing", `${inputs.join(", ")}: no audio files were found.`));

  const { prewhitening, classifier, threshold } = options;
  const results: object[] = [];
  await withWorkerPool(options.threads, async (pool) => {
    for (const { path } of files) {
      try {
        const result = await withProgress(path, (onProgress) =>
          scanFile(path, pool, { prewhitening, classifier, threshold, onProgress }),
        );
        for (const warning of result.warnings) warn(path, warning);
        if (options.json)
          results.push({ version: JSON_VERSION, path, prewhitening, classifier, threshold, ...result });
        else print(describe(path, result, options));
      } catch (error) {
        const message = error instanceof RunoutError ? error.message : `${path}: ${messageOf(error)}`;
        reportFailure(message);
        results.push({ version: JSON_VERSION, path, error: message });
      }
    }
  });
  if (options.json) printJson(results);
}

export function addScanCommand(program: Command): void {
  program
    .command("scan")
    .description("print the probability of clicks in each second")
    .argument("<inputs...>", "audio files, or folders of them")
    .option("--summary", "print one line a file")
    .option("--json", "print the results as a JSON array")
    .option(
      "--threshold <p>",
      "the probability from which a second counts as damaged",
      parseProbability,
      DAMAGE_THRESHOLD,
    )
    .addOption(
      new Option("--prewhitening <name>", "how the music is suppressed")
        .choices(PREWHITENINGS)
        .default(DEFAULT_VARIANT.prewhitening),
    )
    .addOption(
      new Option("--classifier <name>", "what judges each second")
        .choices(CLASSIFIERS)
        .default(DEFAULT_VARIANT.classifier),
    )
    .addOption(threadsOption())
    .action(scan);
}
