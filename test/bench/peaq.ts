import { peaqDeviations, peaqReferenceRows } from "./support/peaq-reference.ts";
import { checkTarget, fixed, mean, printTable, requireReference } from "./support/report.ts";

export const summary = "our PEAQ against GstPEAQ 0.6.1, on every case of the corpus";

export async function run() {
  requireReference();
  const results = [];
  for (const row of peaqReferenceRows()) results.push(await peaqDeviations(row));
  const deviationsOf = (name) => results.map(({ deviations }) => deviations[name]);
  printTable(
    Object.keys(results[0].deviations).map((name) => ({
      variable: name,
      "mean difference": fixed(mean(deviationsOf(name)), 7),
      "worst difference": fixed(Math.max(...deviationsOf(name)), 7),
    })),
  );
  console.log(
    `${results.length} cases, ${fixed(mean(results.map(({ ms }) => ms)), 1)} ms a second of one channel\n`,
  );
  checkTarget("mean grade difference", mean(deviationsOf("ODG")), { atMost: 0.03, digits: 4 });
  checkTarget("worst grade difference", Math.max(...deviationsOf("ODG")), { atMost: 0.15, digits: 4 });
}
