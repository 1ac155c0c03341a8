/** The reference folder of real audio, which sits beside the project and is not part of it. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const referenceFolder = resolve(import.meta.dirname, "../../../shared");
export const hasReference = existsSync(join(referenceFolder, "corpus/cases.json"));

export const referencePath = (...parts: string[]) => join(referenceFolder, ...parts);

/** Not every suite's cases have every path. */
export type CorpusCase = Record<"suite" | "name" | "input" | "reference" | "leadIn" | "truth", string>;

/** The cases of one suite, with absolute paths. */
export function corpusCases(suite: string): CorpusCase[] {
  const absolute = (path: string) => path && referencePath("corpus", path);
  const cases: CorpusCase[] = ["cases.json", "heavy.json"]
    .map(absolute)
    .filter(existsSync)
    .flatMap((list) => JSON.parse(readFileSync(list, "utf8")));
  return cases
    .filter((entry) => entry.suite === suite)
    .map((entry) => ({
      ...entry,
      input: absolute(entry.input),
      reference: absolute(entry.reference),
      leadIn: absolute(entry.leadIn),
      truth: absolute(entry.truth),
    }));
}

/** The true click spans of a case. */
export function readTruth(path: string) {
  const rows = readFileSync(path, "utf8").trim().split("\n").slice(1);
  return rows.map((row) => {
    const [channel, start, end] = row.split("\t").map(Number);
    return { channel, start, end };
  });
}
