/** GstPEAQ's results on the corpus, to check ours against. */
import { readFileSync } from "node:fs";
import { peaq } from "../../../shared/evaluation/peaq/peaq.ts";
import { referencePath } from "../../support/reference.ts";
import { clipOf } from "./clips.ts";

/** Each row's two paths, and its variables and grade (`ODG`) by name. */
export function peaqReferenceRows() {
  const [[, , ...names], ...rows] = readFileSync(referencePath("corpus/peaq-reference.tsv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split("\t"));
  return rows.map(([reference, test, ...values]) => ({
    reference: referencePath("corpus", reference),
    test: referencePath("corpus", test),
    expected: Object.fromEntries(names.map((name, i) => [name, Number(values[i])])),
  }));
}

/** How far each of our figures lies from the row's, and the time that a second of one channel took. */
export async function peaqDeviations({ reference, test, expected }) {
  const [{ channels, sampleRate }, other] = [await clipOf(reference), await clipOf(test)];
  const started = performance.now();
  const { grade, variables } = peaq(channels, other.channels);
  const ms = (performance.now() - started) / ((channels.length * channels[0].length) / sampleRate);
  const ours = { ...variables, ODG: grade };
  const deviations = Object.entries(expected).map(([name, value]) => [name, Math.abs(ours[name] - value)]);
  return { deviations: Object.fromEntries(deviations), ms };
}
