/** Learns `auto`'s shipped shapes and judges from clean music and silent grooves. */
import type { Network } from "../../../shared/engine/auto/judge/network.ts";
import { basisOf } from "../../../shared/engine/auto/models/shapes.ts";
import type { Learned } from "../../../shared/engine/auto/study.ts";
import { mapInThreads } from "../../../test/bench/support/threads.ts";
import type { Examples, Fold } from "./examples.ts";
import { trainingMaterial } from "./material.ts";
import type { Table } from "./train-network.ts";

/** The second judge learns from mixtures that the first has not seen, so it knows how far to trust it. */
const ROUNDS = { first: 30, second: 60 };
const MIXTURES_A_ROUND = 100;

async function makeMixtures(firstSeed: number, rounds: number, folds?: Fold[]): Promise<Examples[]> {
  const tasks = Array.from({ length: rounds }, (_, i) => ({
    seed: firstSeed + i,
    count: MIXTURES_A_ROUND,
    folds,
  }));
  return (await mapInThreads<Examples[]>(import.meta.resolve("./examples.ts"), "makeExamples", tasks)).flat();
}

const train = (tableSets: Table[][]): Promise<Network[]> =>
  mapInThreads(import.meta.resolve("./train-network.ts"), "trainNetwork", tableSets);

/** One set of numbers for each of `leftOuts`. A lead-in there leaves out that disc, and the music of its cases. */
export async function learnAuto(leftOuts: (string | undefined)[]): Promise<Learned[]> {
  const { discs } = await trainingMaterial();
  const tablesOf = (mixtures: Examples[], table: (mixture: Examples, fold: number) => Table | undefined) =>
    leftOuts.map((leftOut, fold) =>
      mixtures.flatMap((mixture) => (mixture.leadIns.includes(leftOut) ? [] : (table(mixture, fold) ?? []))),
    );
  const first = await makeMixtures(0, ROUNDS.first);
  const alone = await train(tablesOf(first, (mixture) => mixture.alone));
  const folds = leftOuts.map((leftOut, fold) => ({ leftOut, alone: alone[fold] }));
  const second = await makeMixtures(ROUNDS.first, ROUNDS.second, folds);
  const inCompany = await train(tablesOf(second, (mixture, fold) => mixture.inCompany[fold]));
  const bumps = await train(tablesOf([...first, ...second], (mixture) => mixture.bumps));
  return leftOuts.map((leftOut, fold) => ({
    shapes: basisOf(discs.flatMap(({ leadIn, waves }) => (leadIn === leftOut ? [] : waves))),
    judges: { alone: alone[fold], inCompany: inCompany[fold], bumps: bumps[fold] },
  }));
}
