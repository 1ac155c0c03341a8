/** Takes examples from the music itself: clicks so sure and so loud that their estimates show their shape. */
import type { Block } from "../basics/block.ts";
import { withKernels } from "../kernels/kernels.ts";
import type { Judges } from "./judge/judge.ts";
import { loadNetwork, probabilityOf } from "./judge/network.ts";
import { loadPriors } from "./models/priors.ts";
import type { Basis } from "./models/shapes.ts";
import { CLICKS } from "./models/stages.ts";
import { survey } from "./search/survey.ts";
import { WorkingLane } from "./lanes/working-lane.ts";

export interface Example {
  samples: ArrayLike<number>;
  /** Its peak, in deviations of the noise. */
  strength: number;
}

const SURE = 0.9;
/** An estimate holds no hiss, so it is worth a groove's example of several times its strength. */
const WORTH = 3;

/** Of the block's first channel, at the working rate. */
export function sureClicks(block: Block, shapes: Basis, judges: Judges): Example[] {
  return withKernels((kernels) => {
    const { lane } = new WorkingLane(kernels, block, block.channels[0]);
    const { candidates } = survey(kernels, lane, loadPriors(kernels, [shapes]), CLICKS);
    const judge = loadNetwork(kernels, judges.alone);
    return candidates
      .filter(({ features }) => probabilityOf(judge(features)) > SURE)
      .map(({ wave, score }) => ({ samples: [0, ...wave, 0], strength: WORTH * Math.sqrt(score) }));
  });
}
