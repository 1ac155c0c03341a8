/** One channel of a block in the kernels' memory, with room either side for windows and filters. */
import type { Span } from "../../../contract/alarm.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { fitBlockModel } from "../../model/block-model.ts";
import { spanLength } from "../../basics/spans.ts";

export const PADDING = 8192;
const EDGE_ORDER = 32;
const EDGE_WINDOW = 1024;
/** The continuation fades out over this many samples. */
const CONTINUATION = 512;
const FADE = new Float64Array(CONTINUATION + 1).map(
  (_, n) => Math.cos((Math.PI * n) / (2 * CONTINUATION)) ** 2,
);

export interface Lane {
  /** The channel without its mean, from index PADDING. */
  samples: Float64Array;
  /** Where the channel's own samples lie. */
  own: Span;
  /** The master's frame number of index 0. Frames count from the master's start. */
  origin: number;
  /** The variance of rounding, below which no model goes. */
  noiseVariance: number;
}

/** Predicts outwards from `edge`, so that the channel's end is no click. `step` is 1 or -1. */
function continueFrom(
  samples: Float64Array,
  edge: number,
  step: number,
  available: number,
  noise: number,
): void {
  const length = Math.min(EDGE_WINDOW, available);
  const first = step > 0 ? edge + 1 - length : edge;
  const { filter } = fitBlockModel(
    samples.subarray(first, first + length),
    Math.min(EDGE_ORDER, length >> 2),
    noise,
  );
  withKernels((kernels) => {
    const from = samples.byteOffset + 8 * (edge + step);
    kernels.extrapolate(
      from,
      CONTINUATION,
      8 * step,
      scratch(Float64Array, filter).byteOffset,
      filter.length - 1,
    );
  });
  for (let n = 1; n <= CONTINUATION; n++) samples[edge + n * step] *= FADE[n];
}

/** Its own samples are for the caller to fill. */
export function emptyLane(length: number, start: number, noiseVariance: number): Lane {
  const samples = scratch(Float64Array, length + 2 * PADDING, PADDING);
  return { samples, own: { start: PADDING, end: PADDING + length }, origin: start - PADDING, noiseVariance };
}

export function continueEnds({ samples, own, noiseVariance }: Lane): void {
  continueFrom(samples, own.start, -1, spanLength(own), noiseVariance);
  continueFrom(samples, own.end - 1, 1, spanLength(own), noiseVariance);
}

export function loadLane(channel: Float64Array, start: number, quantum: number): Lane {
  const lane = emptyLane(channel.length, start, quantum ** 2 / 12);
  const { samples } = lane;
  samples.set(channel, PADDING);
  withKernels((kernels) => kernels.removeMean(samples.byteOffset + 8 * PADDING, channel.length));
  continueEnds(lane);
  return lane;
}

/** The start of the frame that holds `index`. */
export function frameStart({ origin }: Lane, index: number, hop: number): number {
  return Math.floor((origin + index) / hop) * hop - origin;
}
