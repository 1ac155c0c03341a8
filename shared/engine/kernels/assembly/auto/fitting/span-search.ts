/**
 * Scores every span of a stretch against one Toeplitz matrix T. The gain of a span G is b_Gᵀ·T⁻¹·b_G, a sum of
 * squared prediction errors of rising order, so a lattice filter gives all starts and lengths at once.
 */
import { at } from "../../arithmetic/vectors";

/** One order more: forward[s] predicts b[s + order] from the values before it, backward[s] predicts b[s]. */
function latticeStep(forward: usize, backward: usize, count: i32, reflection: f64): void {
  const k = f64x2.splat(reflection);
  for (let i: usize = 0; i < (<usize>count) << 3; i += 16) {
    const f = v128.load(forward + i, 8);
    const g = v128.load(backward + i);
    v128.store(forward + i, f64x2.add(f, f64x2.mul(k, g)));
    v128.store(backward + i, f64x2.add(g, f64x2.mul(k, f)));
  }
}

/** log(1 - x). Most reflections are small, and then a short series for -2·atanh(x/(2 - x)) is exact to 1e-10. */
function logOfOneLess(x: f64): f64 {
  if (x > 0.1) return Math.log(1 - x);
  const y = x / (2 - x);
  const square = y * y;
  return -2 * y * (1 + square * (1.0 / 3 + square * (1.0 / 5 + square / 7)));
}

/**
 * Schur's recursion on T's first `size` lags. For each order below `size`, `lattice` takes three values:
 * the reflection that leads to it, the inverse of its error, and the log determinant of T up to it.
 * `work` is room for 2·size + 4 values.
 */
export function toeplitzLattice(lattice: usize, lags: usize, size: i32, work: usize): void {
  const forward = work;
  const backward = at(work, size + 2);
  memory.copy(forward, lags, (<usize>size) << 3);
  memory.copy(backward, lags, (<usize>size) << 3);
  let reflection = 0.0;
  let logDeterminant = 0.0;
  let error = load<f64>(lags);
  let logError = Math.log(error);
  for (let order = 0; order < size; order++, lattice += 24) {
    if (order > 0) {
      reflection = max(-0.999999, min(0.999999, -load<f64>(forward, 8) / error));
      inline.always(latticeStep(forward, backward, size - order, reflection));
      const share = reflection * reflection;
      error *= 1 - share;
      logError += inline.always(logOfOneLess(share));
    }
    logDeterminant += logError;
    store<f64>(lattice, reflection);
    store<f64>(lattice, 1 / error, 8);
    store<f64>(lattice, logDeterminant, 16);
  }
}

/**
 * The best of gain/variance less the lattice's log determinant, over an even number of `starts` and lengths up
 * to `longest`. Its start and length go to `found` (two i32). `work` is room for 3·(starts + longest + 2) values.
 */
export function bestSpan(
  found: usize,
  b: usize,
  starts: i32,
  longest: i32,
  lattice: usize,
  variance: f64,
  work: usize,
): f64 {
  const total = starts + longest;
  const forward = work;
  const backward = at(forward, total + 2);
  const gains = at(backward, total + 2);
  memory.copy(forward, b, (<usize>total) << 3);
  memory.copy(backward, b, (<usize>total) << 3);
  memory.fill(gains, 0, (<usize>starts) << 3);
  let best = -Infinity;
  for (let order = 0; order < longest; order++, lattice += 24) {
    if (order > 0) inline.always(latticeStep(forward, backward, total - order, load<f64>(lattice)));
    const weight = f64x2.splat(load<f64>(lattice, 8) / variance);
    let most = f64x2.splat(0);
    for (let i: usize = 0; i < (<usize>starts) << 3; i += 16) {
      const error = v128.load(forward + i);
      const gain = f64x2.add(v128.load(gains + i), f64x2.mul(f64x2.mul(error, error), weight));
      v128.store(gains + i, gain);
      most = f64x2.pmax(most, gain);
    }
    const gain = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
    const score = gain - load<f64>(lattice, 16);
    if (!(score > best)) continue;
    best = score;
    let start = 0;
    while (start < starts - 1 && load<f64>(at(gains, start)) < gain) start++;
    store<i32>(found, start);
    store<i32>(found, order + 1, 4);
  }
  return best;
}
