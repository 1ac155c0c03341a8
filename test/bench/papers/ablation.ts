/** What the two ablations share: the same runs on the same pieces, under several conditions. */
import { fixed, mean } from "../support/report.ts";
import { mapInThreads } from "../support/threads.ts";

/** Its name, and a task for each piece. */
export type Condition = [string, unknown[]];
/** One piece's figures, by the label of the run. */
type Scores = Record<string, number>;

/** Gives every task to `scorePiece` of the module at `url`. */
export async function scoreConditions(url: string, conditions: Condition[]) {
  const tasks = conditions.flatMap(([, each]) => each);
  const scores = await mapInThreads<Scores>(url, "scorePiece", tasks);
  return Object.fromEntries(conditions.map(([name, { length }]) => [name, scores.splice(0, length)]));
}

export const meanGrades = (pieces: Scores[], labels: string[]) =>
  Object.fromEntries(labels.map((label) => [label, fixed(mean(pieces.map((scores) => scores[label])))]));

/** The mean difference between two runs, and as text with its standard error. */
export function gainOf(pieces: Scores[], label: string, over: string) {
  const each = pieces.map((scores) => scores[label] - scores[over]);
  const gain = mean(each);
  const error = Math.sqrt(mean(each.map((value) => (value - gain) ** 2)) / (each.length - 1));
  return { gain, text: `${fixed(gain)} ± ${fixed(error)}` };
}
