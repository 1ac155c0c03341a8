/** Results go to stdout; progress, warnings and failures to stderr. */
import cliProgress from "cli-progress";
import { messageOf } from "../../shared/errors.ts";

/** Names and tags come from files, and must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function warn(file: string, message: string): void {
  process.stderr.write(`${printable(`${file}: warning: ${message}`)}\n`);
}

/** Reports an error and makes the command end with code 1. */
export function reportFailure(error: unknown): void {
  process.stderr.write(`${printable(messageOf(error))}\n`);
  process.exitCode = 1;
}

/** Shows a bar while `work` runs, if stderr is a terminal. */
export async function withProgress<T>(
  label: string,
  work: (report: (share: number) => void) => Promise<T>,
): Promise<T> {
  const STEPS = 1000;
  const bar = new cliProgress.SingleBar(
    { format: "{bar} {percentage}%  {label}", barsize: 30, clearOnComplete: true, linewrap: true },
    cliProgress.Presets.shades_classic,
  );
  bar.start(STEPS, 0, { label: printable(label) });
  try {
    return await work((share) => bar.update(Math.floor(share * STEPS)));
  } finally {
    bar.stop();
  }
}
