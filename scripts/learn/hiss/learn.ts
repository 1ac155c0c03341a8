/** Fits the stages one after another, each to what those before it leave. */
import type { StageDesign } from "../../../shared/engine/finish/noise/hiss/cascade.ts";
import { chanceFrom } from "../auto/chance.ts";
import { examplesOf } from "./examples.ts";
import { fitNetwork } from "./fit.ts";
import type { Mixture } from "./mixtures.ts";

/** As hiss/stage.ts gives them to the first stage, and to the others. */
const FEATURES = [11, 16];

export type Outline = Omit<StageDesign, "network"> & { units: number };

export function learnStages(mixtures: Mixture[], outlines: Outline[], steps: number): StageDesign[] {
  const chance = chanceFrom(2);
  const designs: StageDesign[] = [];
  for (const { units, ...frames } of outlines) {
    const unfitted = { ...frames, network: { biases: [], units: [] } };
    const tables = mixtures.map((mixture) => examplesOf(chance, mixture, [...designs, unfitted]));
    const rows = new Float32Array(Buffer.concat(tables.map(({ buffer }) => Buffer.from(buffer))).buffer);
    const isFirst = designs.length === 0;
    const network = fitNetwork(chance, rows, { inputs: FEATURES[isFirst ? 0 : 1], units, isFirst }, steps);
    designs.push({ ...frames, network });
  }
  return designs;
}
