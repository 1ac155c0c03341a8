/**
 * One stage of the hiss step. In frames of one length it takes the spectrum Y of the input and the spectrum S of the
 * music as estimated so far, and improves that to m·S + (1 - m)·g·Y. A small network gives each bin its gain g and
 * its trust m, from the powers round it, in units of the noise's. Linked channels share both, so the image stays put.
 */
import type { Span } from "../../../../contract/alarm.ts";
import { type Kernels, scratch, withKernels } from "../../../kernels/kernels.ts";
import { planFrames } from "./frames.ts";

/** The frames on either side of a frame that its gains depend on: of the input, and of the estimate. */
export const INPUT_REACH = 2;
export const ESTIMATE_REACH = 1;
/** More than the 13 bins on either side that the widest sum takes in. */
const PADDING = 16;

/** A hidden unit's bias and weights, and its weights in the two outputs. */
export interface Unit {
  bias: number;
  inputs: number[];
  outputs: number[];
}

export interface Network {
  biases: number[];
  /** A multiple of 8. */
  units: Unit[];
}

export interface Stage {
  size: number;
  bins: number;
  /** In units of 100 Hz. */
  pitches: Float32Array;
  /** For each linked channel, what turns a bin's power into its share of the power in units of the noise's. */
  weights: Float32Array[];
  network: Float32Array;
  hiddenUnits: number;
  /** A Wiener gain below this is taken as 0, so that noise alone leaves nothing. */
  gate: number;
  isFirst: boolean;
}

/** In the kernels' memory, one for each linked channel. */
export interface Signals {
  inputs: Float32Array[];
  estimates: Float32Array[];
}

/** Addresses in the kernels' memory, by frame. Frame 0 is the first that overlaps the span. */
export interface Analysis {
  plan: number;
  /** An even number. */
  frames: number;
  input(channel: number, frame: number): number;
  estimate(channel: number, frame: number): number;
  features(frame: number): number[];
}

/** As the kernel `hissGains` reads it. */
export function packNetwork({ biases, units }: Network): Float32Array {
  const values = [...biases];
  for (let first = 0; first < units.length; first += 8) {
    const eight = units.slice(first, first + 8);
    values.push(...eight.map(({ bias }) => bias));
    eight[0].inputs.forEach((_, i) => values.push(...eight.map(({ inputs }) => inputs[i])));
    values.push(...eight.flatMap(({ outputs }) => outputs));
  }
  return new Float32Array(4 * values.length).map((_, i) => values[i >> 2]);
}

/** The samples on either side of a span that a stage reads or writes. */
export const marginOf = ({ size }: Stage): number => (INPUT_REACH + 2) * (size / 2);

/** Of the frames that overlap `span`. The span is a whole number of hops. */
export function analyse(
  kernels: Kernels,
  stage: Stage,
  { inputs, estimates }: Signals,
  span: Span,
): Analysis {
  const { size, bins, isFirst } = stage;
  const hop = size / 2;
  const frames = 2 * Math.ceil(((span.end - span.start) / hop + 1) / 2);
  const plan = planFrames(size);
  const weights = stage.weights.map((each) => scratch(Float32Array, each).byteOffset);

  const spectraOf = (signals: Float32Array[], reach: number): Analysis["input"] => {
    const spectra = signals.map(({ byteOffset }) => {
      const out = scratch(Float32Array, 2 * bins * (frames + 2 * reach), 1).byteOffset;
      kernels.analyseFrames(
        plan,
        out,
        byteOffset + 4 * (span.start - (reach + 1) * hop),
        frames / 2 + reach,
        bins,
      );
      return out;
    });
    return (channel, frame) => spectra[channel] + 8 * bins * (frame + reach);
  };
  const input = spectraOf(inputs, INPUT_REACH);
  const estimate = isFirst ? () => 0 : spectraOf(estimates, ESTIMATE_REACH);

  // A plane holds a row of powers for each frame, and is known by the address of frame 0's first bin.
  const row = bins + 2 * PADDING;
  const newPlane = (margin?: number): number =>
    scratch(Float32Array, row * (frames + 2 * INPUT_REACH) + 2 * PADDING, margin).byteOffset +
    4 * (row * INPUT_REACH + 2 * PADDING);
  const powersOf = (reach: number, a: Analysis["input"], b: Analysis["input"] = () => 0): number => {
    const plane = newPlane();
    for (let frame = -reach; frame < frames + reach; frame++) {
      const out = plane + 4 * row * frame;
      weights.forEach((each, c) => kernels.addWeightedPower(out, a(c, frame), b(c, frame), each, bins));
      kernels.mirrorEnds(out, bins, PADDING);
    }
    return plane;
  };
  const summed = (plane: number, distance: number, reach = 0): number => {
    const [sums, before] = [newPlane(row * INPUT_REACH + PADDING), 4 * (row * reach + PADDING)];
    kernels.sumOfThree(sums - before, plane - before, distance, row * (frames + 2 * reach));
    return sums;
  };
  const withNeighbours = (plane: number): number[] => [plane, plane - 4 * row, plane + 4 * row];

  const heard = powersOf(INPUT_REACH, input);
  const three = summed(heard, 1, 1);
  const nine = summed(three, 3, 1);
  const planes = [heard, summed(heard, row), summed(heard, 2 * row), nine];
  planes.push(...withNeighbours(three), ...withNeighbours(summed(nine, 9, 1)));
  if (!isFirst) {
    const kept = powersOf(ESTIMATE_REACH, estimate);
    const left = powersOf(0, input, estimate);
    const round = summed(summed(kept, 1, 1), row);
    planes.push(kept, round, summed(summed(round, 3), 9), summed(summed(left, 1), 3), left);
  }
  const pitches = scratch(Float32Array, stage.pitches).byteOffset;
  const features = (frame: number): number[] =>
    planes.map((plane) => plane + 4 * row * frame).toSpliced(1, 0, pitches);
  return { plan, frames, input, estimate, features };
}

/** Improves the estimates inside `span`, and spoils them outside it. */
export function improve(stage: Stage, signals: Signals, span: Span): void {
  withKernels((kernels) => {
    const { size, bins, gate, hiddenUnits } = stage;
    const { plan, frames, input, estimate, features } = analyse(kernels, stage, signals, span);
    const network = scratch(Float32Array, stage.network).byteOffset;
    const gains = scratch(Float32Array, 2 * bins).byteOffset;
    const rows = scratch(Uint32Array, features(0));
    for (let frame = 0; frame < frames; frame++) {
      rows.set(features(frame));
      kernels.hissGains(gains, rows.byteOffset, rows.length, network, hiddenUnits / 8, bins, gate);
      signals.inputs.forEach((_, c) =>
        kernels.applyHissGains(input(c, frame), estimate(c, frame), gains, bins),
      );
    }
    signals.estimates.forEach(({ byteOffset }, c) =>
      kernels.addFrames(plan, byteOffset + 4 * (span.start - size / 2), input(c, 0), frames / 2, bins),
    );
  });
}
