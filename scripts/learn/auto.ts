/** `node scripts/learn/auto.ts` writes the numbers that the default method ships with. It needs the corpus. */
import { writeFileSync } from "node:fs";
import { learnAuto, makeTrainingSet } from "./auto/learn.ts";

writeFileSync(
  new URL("../../resources/learned/auto.json", import.meta.url),
  `${JSON.stringify(learnAuto(await makeTrainingSet()))}\n`,
);
