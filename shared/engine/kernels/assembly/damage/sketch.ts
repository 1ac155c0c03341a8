/** Summaries of a signal in cells, for the search for blows. */
import { at } from "../arithmetic/vectors";

/**
 * For each cell of `size` samples, `stride` apart: their mean; their power about a straight line, which is that above
 * about two thirds of the cells' rate; and the power of their second differences. Two samples must precede x.
 */
export function sketchCells(
  means: usize,
  upper: usize,
  treble: usize,
  cells: i32,
  x: usize,
  size: i32,
  stride: i32,
): void {
  const step = (<usize>stride) << 3;
  const share = 1.0 / size;
  const rampEnergy = (<f64>size * (size * size - 1)) / 12;
  let last = load<f64>(x - step);
  let lastSlope = last - load<f64>(x - 2 * step);
  for (let cell = 0; cell < cells; cell++) {
    let sum = 0.0;
    let sumOfSums = 0.0;
    let squares = 0.0;
    let bends = 0.0;
    for (let k = 0; k < size; k++, x += step) {
      const value = load<f64>(x);
      const slope = value - last;
      sum += value;
      sumOfSums += sum;
      squares += value * value;
      bends += (slope - lastSlope) * (slope - lastSlope);
      last = value;
      lastSlope = slope;
    }
    const ramp = sumOfSums - 0.5 * (size + 1) * sum;
    store<f64>(at(means, cell), sum * share);
    store<f64>(at(upper, cell), max(0, squares - sum * sum * share - (ramp * ramp) / rampEnergy) * share);
    store<f64>(at(treble, cell), bends * share);
  }
}
