/** The restored audio at a lower rate, where jumps of the stylus are sought cheaply. */
import { scratch, withKernels } from "../../../engine/kernels/kernels.ts";
import { hannWindow } from "../../../engine/model/block-model.ts";

/** In samples at the lower rate. */
const FILTER_LENGTH = 4;

export interface Lane {
  /** A scratch array. */
  samples: Float64Array;
  /** Sample n stands for the context's `offset` + n·`factor`. */
  factor: number;
  offset: number;
}

/** The lane at about `rate`, of audio at `sampleRate` that `lane` holds. */
export function lowered(lane: Lane, sampleRate: number, rate: number): Lane {
  const factor = Math.round(sampleRate / lane.factor / rate);
  if (factor <= 1) return lane;
  const length = FILTER_LENGTH * factor;
  const taps = hannWindow(length).map((weight, k) => {
    const angle = (0.8 * Math.PI * (k + 0.5 - length / 2)) / factor;
    return (weight * Math.sin(angle)) / angle / factor;
  });
  const samples = scratch(Float64Array, Math.max(0, Math.floor((lane.samples.length - length) / factor)), 0);
  withKernels((kernels) => {
    const weights = scratch(Float64Array, taps).byteOffset;
    kernels.decimate(samples.byteOffset, samples.length, lane.samples.byteOffset, factor, weights, length);
  });
  return { samples, factor: lane.factor * factor, offset: lane.offset + (lane.factor * length) / 2 };
}
