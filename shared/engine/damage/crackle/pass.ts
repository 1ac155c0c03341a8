/** One pass over a pair of channels, or one alone: what the network would subtract from each. */
import {
  BANDS,
  CELLS_A_HOP,
  CONTROLS,
  FEATURES,
  HOP,
  LANES,
  ODDS,
  ONE,
} from "../../kernels/crackle-sizes.ts";
import { type Kernels, scratch, withKernels } from "../../kernels/kernels.ts";
import { VALUE_BYTES } from "./layers.ts";
import { loadCrackleNetwork, type Network, runNetwork } from "./network.ts";

/** The network was trained to tell this many passes apart. */
export const MOST_PASSES = 3;
/** The medians over frames need this much. */
export const FEWEST_HOPS = 6;

/** Whole hops of one channel, in the kernels' memory. */
export interface Stretch {
  /** What the repairs so far have left, and what they have taken. */
  left: Float32Array;
  taken: Float32Array;
}

/** Nothing is said of a stretch's first and last hop, which only one frame covers. */
export interface Finding {
  change: Float32Array;
  /** For each cell: the change's energy over the music's, as a mean of the bands; and the log odds that it helps. */
  strengths: Float32Array;
  odds: Float32Array;
}

export interface CrackleTools {
  kernels: Kernels;
  bank: number;
  network: Network;
}

export const crackleTools = (kernels: Kernels): CrackleTools => ({
  kernels,
  bank: kernels.makeBank(),
  network: loadCrackleNetwork(),
});

/** Of the frames from -LANES to a group past the last, mirrored at both ends. */
export function frameStarts(frames: number, groups: number): number {
  const last = frames - 1;
  const mirrored = (frame: number): number => Math.abs(last - Math.abs(last - Math.abs(frame)));
  return scratch(
    Int32Array,
    Array.from({ length: LANES * (groups + 2) }, (_, i) => HOP * mirrored(i - LANES)),
  ).byteOffset;
}

/** `pass` counts from 0. The findings are scratch arrays of the caller's. */
export function runPass(
  { kernels, bank, network }: CrackleTools,
  stretches: Stretch[],
  pass: number,
): Finding[] {
  const { length } = stretches[0].left;
  const frames = length / HOP - 1;
  const groups = Math.ceil(frames / LANES);
  const cells = CELLS_A_HOP * LANES * (groups + 1);
  const findings = stretches.map(() => ({
    change: scratch(Float32Array, length),
    strengths: scratch(Float32Array, cells),
    odds: scratch(Float32Array, cells),
  }));
  withKernels(() => {
    const starts = frameStarts(frames, groups);
    const walls = stretches.map(({ left, taken }) =>
      kernels.makeWall(groups, left.byteOffset, taken.byteOffset),
    );
    const last = walls.length - 1;
    withKernels(() => kernels.analyseWalls(bank, walls[0], walls[last], network.slopes, starts, frames));
    walls.forEach((wall, side) =>
      withKernels(() => {
        const controls = scratch(Int16Array, cells * CONTROLS);
        const firstHop = {
          features: kernels.featuresOf(wall) + VALUE_BYTES * CELLS_A_HOP * FEATURES,
          controls: controls.byteOffset + VALUE_BYTES * CELLS_A_HOP * CONTROLS,
          hops: frames - 1,
        };
        withKernels(() =>
          runNetwork(kernels, network, firstHop, (rows, stride) => {
            kernels.describeHops(rows.byteOffset, stride, wall, frames);
            for (let row = 4 * BANDS; row < rows.length; row += stride) {
              rows[row] = last * ONE;
              rows[row + 1 + pass] = ONE;
            }
          }),
        );
        const { change, strengths, odds } = findings[side];
        const outputs = [change.byteOffset, strengths.byteOffset] as const;
        kernels.addChange(...outputs, bank, wall, walls[last - side], controls.byteOffset, starts, frames);
        change.fill(0, 0, HOP).fill(0, length - HOP);
        strengths.fill(0, 0, CELLS_A_HOP).fill(0, CELLS_A_HOP * frames);
        for (let cell = 0; cell < cells; cell++) odds[cell] = controls[cell * CONTROLS + ODDS] / ONE;
      }),
    );
  });
  return findings;
}
