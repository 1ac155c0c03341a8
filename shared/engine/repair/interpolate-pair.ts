/** Repairs two channels under one vector model, so that what is sound in one helps to fill the other. */
import type { Alarm, ChannelSpan } from "../../contract/alarm.ts";
import type { Block } from "../basics/block.ts";
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";
import { fitVectorModel, interleaved, orderOf, type VectorModel } from "../model/vector-model.ts";
import { byPosition } from "../basics/spans.ts";
import { blendContextMs, type Pass, refineGaps, ROUGH_ORDER, roughEstimate } from "./blend.ts";
import { orderAtRate, windowLength } from "./interpolate.ts";

/** A lag has four coefficients, and the equations' band is twice the order. */
const HIGHEST_ORDER = 512;

/** The rows of the process's inverse covariance for a left and a right sample, 2·order + 1 samples to each side. */
function precisionRows(kernels: Kernels, { filters, covariance }: VectorModel): Float64Array {
  const order = orderOf(filters);
  const size = 2 * (order + 1);
  const [leftVariance, shared, rightVariance] = covariance;
  // Less its share of the left residual, the right one is independent of it.
  const slope = shared / leftVariance;
  const independent = [filters.subarray(0, size), filters.subarray(size)].map((filter) =>
    scratch(Float64Array, filter),
  );
  kernels.addScaled(independent[1].byteOffset, independent[0].byteOffset, -slope, size);

  const lags = scratch(Float64Array, 4 * (order + 4));
  const own = scratch(Float64Array, lags.length);
  [leftVariance, rightVariance - slope * shared].forEach((variance, j) => {
    kernels.correlateFrames(own.byteOffset, independent[j].byteOffset, order + 1, order + 1);
    kernels.addScaled(lags.byteOffset, own.byteOffset, 1 / variance, lags.length);
  });
  const reach = size - 1;
  const rows = new Float64Array(2 * (2 * reach + 1));
  for (let j = 0, centre = reach; j < 2; j++, centre += 2 * reach + 1) {
    for (let k = 0; k <= order; k++) {
      for (let c = 0; c < 2; c++) {
        rows[centre + c - j + 2 * k] = lags[4 * k + 2 * c + j];
        rows[centre + c - j - 2 * k] = lags[4 * k + 2 * j + c];
      }
    }
  }
  return rows;
}

/** What fills gaps, in place, with the values that `model` finds most likely. They lie its order from both ends. */
export function pairFiller(
  model: VectorModel & { means: number[] },
): (pair: Float64Array[], gaps: ChannelSpan[]) => void {
  const rows = withKernels((kernels) => precisionRows(kernels, model));
  const reach = 2 * orderOf(model.filters) + 1;
  return (pair, gaps) =>
    withKernels((kernels) => {
      const x = interleaved(pair, 1);
      for (let k = 0; k < x.length; k++) x[k] -= model.means[k & 1];
      const unknown: number[] = [];
      for (const { channel, start, end } of gaps)
        for (let t = start; t < end; t++) unknown.push(2 * t + 2 + channel);
      const positions = scratch(Int32Array, unknown).sort();
      const count = positions.length;
      const work = scratch(Float64Array, count * (Math.min(count, reach + 1) + 3));
      const precision = scratch(Float64Array, rows);
      kernels.interpolateFramesAt(
        x.byteOffset,
        positions.byteOffset,
        count,
        precision.byteOffset,
        reach,
        work.byteOffset,
      );
      for (const k of unknown) pair[k & 1][(k >> 1) - 1] = x[k] + model.means[k & 1];
    });
}

/** With twice the coefficients for each channel, the model needs twice the window (equation 19). */
function passSize(repairOrder: number, sampleRate: number): Pick<Pass, "order" | "window"> {
  const order = Math.min(HIGHEST_ORDER, orderAtRate(repairOrder, sampleRate));
  return { order, window: windowLength(2 * order, sampleRate) };
}

export function pairContextMs(repairOrder: number, sampleRate: number): number {
  return blendContextMs(repairOrder, sampleRate, passSize(repairOrder, sampleRate).window);
}

/** Repairs a block of two channels. */
export function interpolatePair(
  block: Block,
  alarms: Alarm[],
  { repairOrder, bidirectional }: { repairOrder: number; bidirectional: boolean },
): Float64Array[] {
  const rough = [0, 1].map((channel) => roughEstimate(block, channel, alarms, repairOrder));
  const gaps = rough.flatMap((each) => each.gaps).sort(byPosition);
  const pass = (order: number, bothWays: boolean): Pass => {
    const size = passSize(order, block.sampleRate);
    const fit: Pass["fit"] = (pair) => {
      const model = withKernels(() => fitVectorModel(interleaved(pair), size.order, block.quantum ** 2 / 12));
      return { variances: [model.covariance[0], model.covariance[2]], fill: pairFiller(model) };
    };
    return { ...size, bidirectional: bothWays, fit };
  };
  // Filled apart, the gaps lack the channels' correlation. The first pass restores it for the last to learn.
  return [pass(Math.min(repairOrder, ROUGH_ORDER), false), pass(repairOrder, bidirectional)].reduce(
    (estimate, each) => refineGaps(estimate, gaps, block.start, each),
    rough.map(({ estimate }) => estimate),
  );
}
