/** A click in a recording's first or last samples has music on one side only, so it is tested from that side. */
import type { Span } from "../../../contract/alarm.ts";
import { robustDeviation } from "../../dsp/statistics.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { fitBlockModel } from "../../model/block-model.ts";

const EDGE = 24;
const ORDER = 32;
const WINDOW = 1024;
const DEVIATIONS = 10;
/** A click also stands this far above every residual further in, as a pitch pulse does not. */
const ABOVE_REST = 3;

export interface Outlier extends Span {
  /** In deviations of the residual. */
  height: number;
}

/** How many samples at the start of x are a click, and its height. */
function clickAtStart(x: Float64Array, quantum: number): { length: number; height: number } | undefined {
  const { filter, mean } = fitBlockModel(x.subarray(EDGE), ORDER, quantum ** 2 / 12);
  const backward = withKernels((kernels) => {
    const [out, samples, taps] = [WINDOW / 2, x, filter].map((each) => scratch(Float64Array, each));
    for (let t = 0; t < samples.length; t++) samples[t] -= mean;
    kernels.weightedSum(out.byteOffset, out.length, samples.byteOffset, 1, taps.byteOffset, 1, taps.length);
    return out.slice();
  });
  const inside = backward.subarray(EDGE);
  const deviation = Math.max(quantum, robustDeviation(inside));
  let threshold = DEVIATIONS * deviation;
  for (let t = 0; t < inside.length; t++) threshold = Math.max(threshold, ABOVE_REST * Math.abs(inside[t]));
  const t = backward.subarray(0, EDGE).findLastIndex((error) => Math.abs(error) > threshold);
  // Music that is cut off, or faded, falls short of its prediction. A click overshoots.
  if (t < 0 || Math.abs(x[t] - mean) < Math.abs(x[t] - mean - backward[t]) || x[t] === 0) return undefined;
  return { length: t + 1, height: Math.abs(backward[t]) / deviation };
}

export function findEdgeClicks(samples: Float64Array, quantum: number): Outlier[] {
  const { length } = samples;
  if (length < WINDOW) return [];
  const first = clickAtStart(samples.slice(0, WINDOW), quantum);
  const last = clickAtStart(samples.slice(-WINDOW).reverse(), quantum);
  return [
    ...(first ? [{ start: 0, end: first.length, height: first.height }] : []),
    ...(last ? [{ start: length - last.length, end: length, height: last.height }] : []),
  ];
}
