/** Template learning at its stated sizes. Noisy clicks of one shape are the clique search's hardest case. */
import { memorySource } from "../../shared/engine/in-memory.ts";
import { learnTemplateSet, makeTemplates } from "../../shared/engine/templates/learn.ts";
import { similarityMatrix } from "../../shared/engine/templates/similarity.ts";
import { groove } from "../support/grooves.ts";
import { checkClaim, checkTarget, fixed, printTable } from "./support/report.ts";

export const summary = "the time to learn templates from 500 and 5,000 near-identical clicks";

const LIMIT_SECONDS = { 500: 2, 5000: 60 };
const NOISE = { faint: 5e-4, heavy: 8e-3 };

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

async function measure(clicks, noise) {
  const audio = memorySource({ sampleRate: 48000, channels: [groove({ clicks, noise: NOISE[noise] })] });
  const recording = { name: "groove", audio, ranges: [{ from: 0, to: Infinity }] };
  const learning = await timed(() => learnTemplateSet([recording]));
  const { set } = learning.result;
  const matrix = similarityMatrix(set.clicks, set.sampleRate);
  const regrouping = await timed(() =>
    makeTemplates(set.clicks, matrix, { ...set.settings, mostTemplates: 24 }),
  );
  return { clicks, noise, set, seconds: learning.seconds, regrouping: regrouping.seconds };
}

export async function run() {
  const runs = [];
  for (const clicks of [500, 5000])
    for (const noise of Object.keys(NOISE)) runs.push(await measure(clicks, noise));
  printTable(
    runs.map(({ clicks, noise, set, seconds, regrouping }) => ({
      clicks,
      noise,
      found: set.clicks.length,
      templates: set.templates.length,
      "learning, s": fixed(seconds),
      "regrouping, s": fixed(regrouping),
    })),
  );
  for (const { clicks, noise, seconds } of runs) {
    checkTarget(`${clicks} clicks in ${noise} noise`, seconds, { atMost: LIMIT_SECONDS[clicks], unit: "s" });
  }
  checkClaim(
    "every run found 95 % of its clicks",
    runs.every(({ clicks, set }) => set.clicks.length >= 0.95 * clicks),
  );
}
