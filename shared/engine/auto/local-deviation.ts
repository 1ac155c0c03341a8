/** The deviation of the music's residual around each cell, against which a pulse there is scored. */
import type { Span } from "../../contract/alarm.ts";
import { median } from "../dsp/statistics.ts";

/** The level is measured over this many cells on each side, and the larger counts: an onset raises one side. */
const SIDE_CELLS = 10;
/** Of a standard normal. */
const MEAN_MAGNITUDE = Math.sqrt(2 / Math.PI);
const LARGER_SIDE_IN_CRACKLE = 0.7;

/**
 * Fills `deviations` within `cells`, and overwrites the cells' `magnitudes`. Crackle raises the level around each
 * of its ticks; where there may be `crackle`, a raised level is drawn 5/8 of the way to the frame's median.
 */
export function localDeviations(
  deviations: Float64Array,
  magnitudes: Float64Array,
  cells: Span,
  least: number,
  crackle: boolean,
): void {
  const typical = crackle ? median(magnitudes) : Infinity;
  const share = crackle ? LARGER_SIDE_IN_CRACKLE : 1;
  for (let c = 1; c < magnitudes.length; c++) magnitudes[c] += magnitudes[c - 1];
  for (let c = cells.start; c < cells.end; c++) {
    const before = magnitudes[c - 2] - magnitudes[c - 2 - SIDE_CELLS];
    const after = magnitudes[c + 2 + SIDE_CELLS] - magnitudes[c + 2];
    let level = (share * Math.max(before, after) + (1 - share) * Math.min(before, after)) / SIDE_CELLS;
    if (level > typical) {
      const root = Math.sqrt(typical / level);
      level *= root * Math.sqrt(Math.sqrt(root));
    }
    deviations[c] = Math.max(least, level / MEAN_MAGNITUDE);
  }
}
