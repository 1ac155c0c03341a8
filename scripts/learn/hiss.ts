/** `node scripts/learn/hiss.ts` writes the networks of the hiss step. It needs the corpus, apt and ffmpeg. */
import { writeFileSync } from "node:fs";
import { chanceFrom } from "./auto/chance.ts";
import { learnStages } from "./hiss/learn.ts";
import { gatherMaterial, makeMixture } from "./hiss/mixtures.ts";

const MIXTURES = 160;
const STEPS = 25_000;
const STAGES = [
  { seconds: 0.17, units: 8 },
  { seconds: 0.043, units: 8 },
  { seconds: 0.011, units: 8 },
];

const [chance, material] = [chanceFrom(1), await gatherMaterial()];
const mixtures = [];
while (mixtures.length < MIXTURES) mixtures.push(await makeMixture(chance, material));
const stages = learnStages(mixtures, STAGES, STEPS);
writeFileSync(
  new URL("../../resources/learned/hiss.json", import.meta.url),
  `${JSON.stringify({ stages })}\n`,
);
