/** The deviation of the music's residual around each cell, against which a pulse there is scored. */
import { Doubles } from "../../memory/records";

/** The level is measured over this many cells on each side, and the larger counts: an onset raises one side. */
const SIDE_CELLS = 10;
/** Of a standard normal: √(2/π). */
const MEAN_MAGNITUDE = 0.7978845608;
const LARGER_SIDE_IN_CRACKLE = 0.7;

/** Hoare's selection, which reorders x. */
function median(x: Doubles, count: i32): f64 {
  const rank = count >> 1;
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = x[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (x[i] < pivot) i++;
      while (x[j] > pivot) j--;
      if (i > j) break;
      const swapped = x[i];
      x[i++] = x[j];
      x[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return x[rank];
}

/**
 * Fills `deviations` from cell `first` to `end`, and overwrites the `count` cells' `magnitudes`. Crackle raises the
 * level around each of its ticks; where there may be `crackle`, a raised level is drawn 5/8 of the way to the median.
 */
export function localDeviations(
  deviations: Doubles,
  magnitudes: Doubles,
  count: i32,
  first: i32,
  end: i32,
  least: f64,
  crackle: bool,
): void {
  memory.copy(deviations.at(0), magnitudes.at(0), 8 * count);
  const typical = crackle ? median(deviations, count) : Infinity;
  const share = crackle ? LARGER_SIDE_IN_CRACKLE : 1.0;
  for (let c = 1; c < count; c++) magnitudes[c] += magnitudes[c - 1];
  for (let c = first; c < end; c++) {
    const before = magnitudes[c - 2] - magnitudes[c - 2 - SIDE_CELLS];
    const after = magnitudes[c + 2 + SIDE_CELLS] - magnitudes[c + 2];
    let level = (share * max(before, after) + (1 - share) * min(before, after)) / SIDE_CELLS;
    if (level > typical) {
      const root = sqrt(<f32>(typical / level));
      level *= root * sqrt(sqrt(root));
    }
    deviations[c] = max(least, level / MEAN_MAGNITUDE);
  }
}
