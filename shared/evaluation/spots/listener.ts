/**
 * Estimates PEAQ's noise-to-mask ratio of each frame with no reference. It is a convolutional network that
 * `scripts/learn/spots` trains, and it gives the log odds that the ratio passes each rung of a ladder.
 */
import learned from "../../../resources/learned/spots.json" with { type: "json" };
import type { Span } from "../../contract/alarm.ts";
import { probabilityOf } from "../../engine/auto/judge/network.ts";
import { descend, loadLayers, mix, rectified, type Rows } from "../../engine/damage/crackle/layers.ts";
import { ONE } from "../../engine/kernels/crackle-sizes.ts";
import { type Kernels, scratch, viewOf } from "../../engine/kernels/kernels.ts";
import type { Described } from "./features.ts";

/** In dB. */
const LADDER = { lowest: -24, step: 4, rungs: 18 };
/** What a frame that passes no rung is given. */
export const INAUDIBLE = LADDER.lowest - LADDER.step / 2;

/** Where the outputs lie in a row. */
const [TOTAL, HARM, LOW, MOMENTS] = [0, LADDER.rungs, 2 * LADDER.rungs, 2 * LADDER.rungs + 1];
const EIGHTHS = 8;
const COMPANY_HOPS = 63;

/** Two hops of one channel, on the master's frames. */
export interface HeardFrame extends Span {
  /** The expected ratios in dB: of all the error, and of what a repair brought. */
  total: number;
  harm: number;
  /** The share of the total that lies below 400 Hz. */
  low: number;
  /** The eighth of the frame in which most of the error lies. */
  worst: Span;
}

/** The mean of a quantity is the integral of the chance that it passes each value. */
function expectation(outputs: Int16Array, first: number): number {
  let passed = 0;
  for (let rung = 0; rung < LADDER.rungs; rung++) passed += probabilityOf(outputs[first + rung] / ONE);
  return INAUDIBLE + LADDER.step * passed;
}

/** Each row, and then the mean of those round it: how worn the disc is, and how sharp the music's own attacks are. */
function withCompany({ first, count, width }: Rows): Rows {
  const rows = viewOf(Int16Array, first, count * width);
  const sums = new Int32Array((count + 1) * width);
  for (let i = 0; i < rows.length; i++) sums[i + width] = sums[i] + rows[i];
  const both = scratch(Int16Array, 2 * rows.length);
  const length = Math.min(count, COMPANY_HOPS);
  for (let hop = 0; hop < count; hop++) {
    const from = width * Math.max(0, Math.min(count - length, hop - (length >> 1)));
    for (let unit = 0, at = 2 * hop * width; unit < width; unit++, at++) {
      both[at] = rows[hop * width + unit];
      both[at + width] = (sums[from + length * width + unit] - sums[from + unit]) / length;
    }
  }
  return { first: both.byteOffset, count, width: 2 * width };
}

/** A frame for each hop, which starts there. */
export function listen(described: Described, kernels: Kernels): HeardFrame[] {
  const { hops, origin, hopLength, describeHops } = described;
  const layers = loadLayers(learned.layers);
  const { slow } = descend(kernels, layers, described, describeHops);
  const width = layers.leave.outputs;
  const outputs = scratch(Int16Array, hops * width);
  mix(kernels, layers.leave, rectified(kernels, layers.weigh, withCompany(slow)), outputs.byteOffset);
  const spanOf = (from: number, length: number): Span => ({
    start: Math.round(origin + from * hopLength),
    end: Math.round(origin + (from + length) * hopLength),
  });
  return Array.from({ length: hops }, (_, hop) => {
    const row = hop * width;
    let worst = 0;
    for (let eighth = 1; eighth < EIGHTHS; eighth++)
      if (outputs[row + MOMENTS + eighth] > outputs[row + MOMENTS + worst]) worst = eighth;
    const { start, end } = spanOf(hop, 2);
    return {
      start,
      end,
      total: expectation(outputs, row + TOTAL),
      harm: expectation(outputs, row + HARM),
      low: probabilityOf(outputs[row + LOW] / ONE),
      worst: spanOf(hop + (2 * worst) / EIGHTHS, 2 / EIGHTHS),
    };
  });
}
