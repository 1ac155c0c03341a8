/** Every recording is offered the sets of all twelve lead-ins. No set has heard the clicks that it is asked about. */
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { LEAST_GOOD_FIT } from "../../shared/contract/api/workshop.ts";
import { memorySource } from "../../shared/engine/in-memory.ts";
import { learnTemplateSet } from "../../shared/engine/templates/learn.ts";
import { fitSets } from "../../shared/evaluation/fit-sets.ts";
import { corpusCases, referencePath } from "../support/reference.ts";
import { clipOf, templatesFrom } from "./support/clips.ts";
import { checkClaim, printTable, requireReference } from "./support/report.ts";

export const summary = "how far the fit of a recording's own template set stands above those of other discs";

/** The measure was chosen on these. */
const TUNED_ON = /disc-[ab]|lofi-vinyl-(01|06|11|19)/;
/** The eight lofi recordings have much the same clicks, so none counts as a wrong disc for another. */
const familyOf = (name) => name.replace(/(-\d+)?\.wav$/, "");

function halfOf(clip, half) {
  const length = clip.channels[0].length >> 1;
  const channels = clip.channels.map((samples) => samples.slice(half * length, (half + 1) * length));
  return memorySource({ ...clip, channels });
}

export async function run() {
  requireReference();
  const names = readdirSync(referencePath("corpus/lead-in"));
  const paths = names.map((name) => referencePath("corpus/lead-in", name));
  const [wholeSets, halfSets, results] = [[], [], []];
  for (const [id, name] of names.entries()) {
    const ranges = [{ from: 0, to: Infinity }];
    halfSets.push({
      id,
      ...(await learnTemplateSet([{ name, audio: halfOf(await clipOf(paths[id]), 0), ranges }])),
    });
    wholeSets.push({ id, set: await templatesFrom(paths[id]) });
  }
  async function ask(by, name, audio, sets) {
    const fits = await fitSets(audio, sets);
    const own = fits.find(({ id }) => names[id] === name);
    const wrong = fits.find(({ id }) => familyOf(names[id]) !== familyOf(name));
    results.push({
      group: `${familyOf(name)}, by its ${by}, ${TUNED_ON.test(name) ? "tuned on" : "held out"}`,
      own: own.fit,
      wrong: wrong.fit,
    });
  }
  for (const [id, name] of names.entries())
    await ask("groove", name, halfOf(await clipOf(paths[id]), 1), halfSets);
  for (const { input, leadIn } of corpusCases("groove"))
    await ask("music", basename(leadIn), memorySource(await clipOf(input)), wholeSets);

  const range = (values) =>
    [Math.min(...values), Math.max(...values)].map((value) => Math.round(100 * value)).join(" to ");
  printTable(
    [...Map.groupBy(results, ({ group }) => group)].map(([group, cases]) => ({
      group,
      cases: cases.length,
      first: cases.filter(({ own, wrong }) => own > wrong).length,
      "own set, %": range(cases.map(({ own }) => own)),
      "best wrong set, %": range(cases.map(({ wrong }) => wrong)),
    })),
  );
  const heldOut = results.filter(({ group }) => group.endsWith("held out"));
  const count = (cases, holds) => cases.filter(holds).length;
  console.log(
    `The own set fits well in ${count(heldOut, ({ own }) => own >= LEAST_GOOD_FIT)} of ${heldOut.length} held-out cases.`,
  );
  const first = count(heldOut, ({ own, wrong }) => own > wrong);
  checkClaim(
    `the own set comes first in ${first} of ${heldOut.length} held-out cases, nine in ten or more`,
    first >= 0.9 * heldOut.length,
  );
  checkClaim(
    "no wrong set is said to fit well",
    results.every(({ wrong }) => wrong < LEAST_GOOD_FIT),
  );
}
