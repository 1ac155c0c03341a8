/**
 * `node scripts/learn/auto.ts` writes the numbers that the default method ships with, and those that the benchmark
 * scores: for each of the corpus's discs, the same learned without that disc and its music. It needs the corpus.
 */
import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { FEATURE_NAMES } from "../../shared/engine/auto/judge/feature-names.ts";
import { corpusCases } from "../../test/support/reference.ts";
import { learnAuto } from "./auto/learn.ts";

const write = (path: string, value: unknown): void =>
  writeFileSync(new URL(path, import.meta.url), `${JSON.stringify(value)}\n`);

const leadIns = [...new Set(corpusCases("clean").map(({ leadIn }) => leadIn))];
const [shipped, ...heldOut] = await learnAuto([undefined, ...leadIns]);
write("../../resources/learned/auto.json", { features: FEATURE_NAMES, ...shipped });
write(
  "../../test/bench/support/auto-held-out.json",
  Object.fromEntries(leadIns.map((leadIn, i) => [basename(leadIn), heldOut[i]])),
);
