/**
 * The prediction errors of a signal, with one model for each cell of the master's grid, measured in the cell's
 * own median-based standard deviation. Lengths are in samples.
 */
import type { Span } from "../../contract/alarm.ts";
import { robustDeviation } from "../dsp/statistics.ts";
import type { InverseFilter, Predictor } from "../model/predictor.ts";
import { windowAround } from "../repair/interpolate.ts";
import { intersection, spanLength } from "../basics/spans.ts";

export interface ResidualSettings {
  predictor: Predictor;
  cellLength: number;
  /** The master's frame number of the first sample. */
  origin: number;
  /** No deviation is taken to be less. */
  quantum: number;
}

export type Direction = "forward" | "backward";

/** A Hann window of two cells weighs as much as one whole cell, and still sees the cell's edges. */
const CELLS_PER_WINDOW = 2;

/** How far from a sample the audio can change its error. */
export function residualReach({ predictor, cellLength }: ResidualSettings): number {
  return CELLS_PER_WINDOW * cellLength + predictor.reach;
}

/** The errors in `span`, in forward time. The samples must extend `reach` beyond it on the predicting side. */
function errorsIn(
  samples: Float64Array,
  { start, end }: Span,
  direction: Direction,
  filter: InverseFilter,
  reach: number,
): Float64Array {
  if (direction === "forward") return filter(samples.subarray(start - reach, end));
  return filter(samples.slice(start, end + reach).reverse()).reverse();
}

/**
 * For each of `directions`, every sample's |error| / deviation. Samples that a direction cannot predict, at its
 * start, are judged from the other side; those that neither can predict get 0. The models are those of `fitted`.
 */
export function blockResiduals(
  samples: Float64Array,
  directions: readonly Direction[],
  { predictor, cellLength, origin, quantum }: ResidualSettings,
  fitted: Float64Array = samples,
): Float64Array[] {
  const { length } = samples;
  const { reach } = predictor;
  const predictable = { forward: { start: reach, end: length }, backward: { start: 0, end: length - reach } };
  const unpredictable = {
    forward: intersection({ start: 0, end: reach }, predictable.backward),
    backward: intersection({ start: length - reach, end: length }, predictable.forward),
  };
  const residuals = directions.map(() => new Float64Array(length));

  for (let start = -(origin % cellLength); start < length; start += cellLength) {
    const cell = { start, end: start + cellLength };
    const window = windowAround(cell, CELLS_PER_WINDOW * cellLength, length);
    const filter = predictor.fit(fitted.subarray(window.start, window.end));

    const judge = (residual: Float64Array, part: Span, direction: Direction): void => {
      const judged = intersection(cell, part);
      if (spanLength(judged) <= 0) return;
      // A cut cell borrows from its neighbour, so that a click cannot be most of what the median sees.
      const { start: first, end: last } = predictable[direction];
      const from = Math.max(first, Math.min(cell.start, last - cellLength));
      const measured = { start: from, end: Math.min(last, from + cellLength) };
      const errors = errorsIn(samples, measured, direction, filter, reach);
      const scale = 1 / Math.max(quantum, robustDeviation(errors));
      for (let t = judged.start; t < judged.end; t++) residual[t] = scale * Math.abs(errors[t - from]);
    };
    directions.forEach((direction, index) => {
      judge(residuals[index], predictable[direction], direction);
      judge(residuals[index], unpredictable[direction], direction === "forward" ? "backward" : "forward");
    });
  }
  return residuals;
}
