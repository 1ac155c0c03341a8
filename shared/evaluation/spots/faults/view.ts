/** One channel of a tile's context, as the finders of faults see it. Positions count from the context's start. */
import type { Span } from "../../../contract/alarm.ts";
import type { FAULT_CAUSES } from "../../../contract/spots.ts";
import { msToSamples } from "../../../engine/basics/block.ts";
import { finiteSamples } from "../../../engine/basics/samples.ts";
import { inChannel, shifted } from "../../../engine/basics/spans.ts";
import { scratch, withKernels } from "../../../engine/kernels/kernels.ts";
import type { TileTask } from "../tiles.ts";

/** A cell's slope is taken at about this rate, whatever the file's, so that ultrasound does not rule it. */
const SLOPE_RATE = 24_000;

export interface View {
  channel: number;
  sampleRate: number;
  quantum: number;
  original: Float64Array;
  restored: Float64Array;
  repairs: Span[];
  tile: Span;
  /** The samples in a cell: about a millisecond. */
  cell: number;
  /** The mean square of the original's slope in each cell. It is 0 for zeros and for held samples alike. */
  slopes: Float64Array;
}

export interface Fault {
  cause: (typeof FAULT_CAUSES)[number];
  span: Span;
  focus: Span;
  audibility: number;
  reason: string;
}

/** A stretch's noise-to-mask ratio in dB, for the tile's levels. */
export interface Damage extends Span {
  ratio: number;
}

export const decibels = (power: number): number => 10 * Math.log10(power + 1e-30);

/** About its mean, so that an offset is no sound. */
export function varianceOf(samples: Float64Array): number {
  let [sum, squares] = [0, 0];
  for (let t = 0; t < samples.length; t++) {
    sum += samples[t];
    squares += samples[t] * samples[t];
  }
  return Math.max(0, squares - (sum * sum) / samples.length) / samples.length;
}

function slopesOf(samples: Float64Array, cell: number, stride: number): Float64Array {
  const slopes = new Float64Array(Math.floor(samples.length / cell));
  const steps = Math.floor((cell - 1) / stride);
  for (let i = 0; i < slopes.length; i++) {
    let sum = 0;
    let last = samples[i * cell];
    for (let t = i * cell + stride, end = (i + 1) * cell; t < end; t += stride) {
      const step = samples[t] - last;
      sum += step * step;
      last = samples[t];
    }
    slopes[i] = sum / steps;
  }
  return slopes;
}

/** Far quicker than a test of each sample. */
const isSound = (samples: Float64Array): boolean =>
  withKernels((kernels) => {
    const { byteOffset, length } = scratch(Float64Array, samples);
    return kernels.dot(byteOffset, byteOffset, length) < 2 ** 64;
  });

export function viewOf(task: TileTask, channel: number): View {
  const { sampleRate, quantum, start } = task;
  const cell = Math.max(2, msToSamples(1, sampleRate));
  const stride = Math.max(1, Math.round(sampleRate / SLOPE_RATE));
  const given = [task.original[channel], task.restored[channel]];
  const [original, restored] = isSound(given[0]) ? given : given.map(finiteSamples);
  return {
    channel,
    sampleRate,
    quantum,
    original,
    restored,
    repairs: inChannel(task.repairs, channel).map((alarm) => shifted(alarm, -start)),
    tile: shifted(task.tile, -start),
    cell,
    slopes: slopesOf(original, cell, stride),
  };
}

/** A fault at one instant is heard with a little of the music either side. */
export function spansAt(at: number, { sampleRate }: View): Pick<Fault, "span" | "focus"> {
  const round = (ms: number): Span => ({
    start: at - msToSamples(ms, sampleRate),
    end: at + msToSamples(ms, sampleRate),
  });
  return { span: round(100), focus: round(4) };
}
