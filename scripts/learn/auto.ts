/** `node scripts/learn/auto.ts` writes the numbers that the default method ships with. It needs the corpus. */
import { writeFileSync } from "node:fs";
import { learnAuto } from "./auto/learn.ts";

const [learned] = await learnAuto();
writeFileSync(new URL("../../resources/learned/auto.json", import.meta.url), `${JSON.stringify(learned)}\n`);
