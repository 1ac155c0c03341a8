/** Options that several commands share. */
import { InvalidArgumentError, Option } from "commander";

const MOST_THREADS = 256;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** A script's unset variable must not come to mean the working folder. */
export function notEmpty(text: string): string {
  if (text !== "") return text;
  throw new InvalidArgumentError("It must not be empty.");
}

export function threadsOption(): Option {
  return new Option("--threads <n>", "worker threads, each using one core (default: all cores)").argParser(
    wholeNumber(1, MOST_THREADS),
  );
}

/** Collects each `name=value` into one object. */
function pairsOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser(
    (text: string, earlier: Record<string, string> | undefined) => {
      const split = text.indexOf("=");
      if (split < 1) throw new InvalidArgumentError("Write it as name=value.");
      return { ...earlier, [text.slice(0, split)]: text.slice(split + 1) };
    },
  );
}

export function setOption(): Option {
  return pairsOption("--set <name=value>", "change a setting; may be repeated (see `runout methods`)");
}

export function finishOption(): Option {
  return pairsOption(
    "--finish <name=value>",
    "a step after the repairs; may be repeated (see `runout finishes`)",
  );
}
