/** Above the working band there is little but noise, so a click's part there is turned down to the level around it. */
import type { Span } from "../../../contract/alarm.ts";
import { median } from "../../dsp/statistics.ts";
import { type Kernels, scratch } from "../../kernels/kernels.ts";
import type { Band } from "../lanes/band.ts";
import type { Lane } from "../lanes/lane.ts";
import { CELL } from "../../kernels/auto-sizes.ts";

const SURROUNDING_CELLS = 48;
/** Noise itself swings this far above its median from cell to cell. */
const HEADROOM = 1.5;

/** Cell 0 of `magnitudes` starts at `shift`. */
function quietenSpan(
  change: Float64Array,
  high: Float64Array,
  magnitudes: Float64Array,
  shift: number,
  { start, end }: Span,
): void {
  const first = Math.floor((start - shift) / CELL);
  const last = Math.floor((end - shift) / CELL);
  const allowed = HEADROOM * median(magnitudes.subarray(first - SURROUNDING_CELLS, last + SURROUNDING_CELLS));
  const gainAt = (cell: number): number => {
    const level = Math.max(magnitudes[cell - 1], magnitudes[cell]);
    return level > allowed ? (allowed / level) ** 2 : 1;
  };
  for (let cell = first, from, to = gainAt(first); cell <= last; cell++) {
    from = to;
    to = gainAt(cell + 1);
    if (from === 1 && to === 1) continue;
    const origin = shift + cell * CELL;
    for (let t = Math.max(start, origin); t < Math.min(end, origin + CELL); t++) {
      change[t] += (from + ((to - from) * (t - origin)) / CELL - 1) * high[t];
    }
  }
}

/** Adds to `change` what quietens the part of `full` above `band`, within the disjoint `spans`. */
export function quietenUltrasound(
  kernels: Kernels,
  full: Lane,
  band: Band,
  spans: Span[],
  change: Float64Array,
): void {
  const high = scratch(Float64Array, full.samples);
  band.addTo(high, band.lane.samples, -1);
  // Cells count from the master's start, so that every block cuts them alike.
  const shift = ((-full.origin % CELL) + CELL) % CELL;
  const magnitudes = scratch(Float64Array, Math.floor(high.length / CELL) - 1);
  kernels.cellMagnitudes(magnitudes.byteOffset, high.byteOffset + 8 * shift, magnitudes.length);
  for (const span of spans) quietenSpan(change, high, magnitudes, shift, span);
}
