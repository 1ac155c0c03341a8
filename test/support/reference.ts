/** The reference folder of real audio, which sits beside the project and is not part of it. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const referenceFolder = resolve(import.meta.dirname, "../../../shared");
export const hasReference = existsSync(join(referenceFolder, "corpus/cases.json"));

export const referencePath = (...parts) => join(referenceFolder, ...parts);

/** The cases of one suite, with absolute paths. */
export function corpusCases(suite) {
  const absolute = (path) => path && referencePath("corpus", path);
  return JSON.parse(readFileSync(absolute("cases.json"), "utf8"))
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
export function readTruth(path) {
  const rows = readFileSync(path, "utf8").trim().split("\n").slice(1);
  return rows.map((row) => {
    const [channel, start, end] = row.split("\t").map(Number);
    return { channel, start, end };
  });
}
