/** Each `groove` case is offered the sets of all the discs. It has no silent groove, so its music must tell. */
import { basename } from "node:path";
import { memorySource } from "../../shared/engine/in-memory.ts";
import { fitSets } from "../../shared/evaluation/fit-sets.ts";
import { corpusCases } from "../support/reference.ts";
import { clipOf, templatesFrom } from "./support/clips.ts";
import { checkClaim, printTable, requireReference } from "./support/report.ts";

export const summary = "how often the suggested template set is that of the recording's own disc";

export async function run() {
  requireReference();
  const cases = corpusCases("groove");
  const discs = [...new Set(cases.map(({ leadIn }) => leadIn))];
  const sets = await Promise.all(discs.map(async (leadIn, id) => ({ id, set: await templatesFrom(leadIn) })));
  const rows = discs.map((leadIn) => ({ disc: basename(leadIn), cases: 0, right: 0 }));
  for (const { input, leadIn } of cases) {
    const [best] = await fitSets(memorySource(await clipOf(input)), sets);
    const own = discs.indexOf(leadIn);
    rows[own].cases++;
    if (best?.id === own) rows[own].right++;
  }
  printTable(rows);
  const right = rows.reduce((sum, row) => sum + row.right, 0);
  checkClaim(
    `${right} of ${cases.length} are right, over twice as many as by chance`,
    right > (2 * cases.length) / discs.length,
  );
}
