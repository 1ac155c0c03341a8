/**
 * Scores every span of a stretch against one Toeplitz matrix T. The gain of a span G is b_Gᵀ·T⁻¹·b_G, a sum of
 * squared prediction errors of rising order, so a lattice filter gives all starts and lengths at once.
 */
import { reflect } from "../../one-channel/autoregression";
import { toDoubles } from "../../arithmetic/single-precision";
import { addScaled, at, dot } from "../../arithmetic/vectors";

/** The most starts, and the longest span, of one search. */
export const LONGEST_TRY = 64;
/** Only rounding leads past this. */
const MOST_REFLECTION = 0.999999;

/**
 * One order more, for one vector: forward[s] predicts b[s + order] from the values before it, backward[s] predicts
 * b[s]. Returns the new forward errors. A load across two recent stores would stall, hence the shuffle.
 */
function latticeStep<T>(forward: usize, backward: usize, reflection: v128): v128 {
  const here = v128.load(forward);
  const next = v128.load(forward, 16);
  const f =
    sizeof<T>() === 4 ? v128.shuffle<f32>(here, next, 1, 2, 3, 4) : v128.shuffle<f64>(here, next, 1, 2);
  const g = v128.load(backward);
  const errors = v128.add<T>(f, v128.mul<T>(reflection, g));
  v128.store(forward, errors);
  v128.store(backward, v128.add<T>(g, v128.mul<T>(reflection, f)));
  return errors;
}

/** log(1 - x). Most reflections are small, and then a short series is exact to 1e-8. */
function logOfOneLess(x: f64): f64 {
  return x > 0.01 ? Math.log(1 - x) : -x * (1 + x * (0.5 + x * (1.0 / 3)));
}

/**
 * Schur's recursion on T's first `size` lags. For each order below `size`, `lattice` takes three values:
 * the reflection that leads to it, the inverse of its error, and the log determinant of T up to it.
 * `work` is room for 2·size + 4 values.
 */
export function toeplitzLattice(lattice: usize, lags: usize, size: i32, work: usize): void {
  const forward = work;
  const backward = at(work, (size + 3) & ~1);
  memory.copy(forward, lags, (<usize>size) << 3);
  memory.copy(backward, lags, (<usize>size) << 3);
  let reflection = 0.0;
  let logDeterminant = 0.0;
  let error = load<f64>(lags);
  let logError = Math.log(error);
  for (let order = 0; order < size; order++, lattice += 24) {
    if (order > 0) {
      reflection = -load<f64>(forward, 8) / error;
      if (!(abs(reflection) < MOST_REFLECTION)) reflection = copysign(MOST_REFLECTION, reflection);
      for (let i: usize = 0; i < <usize>(8 * (size - order)); i += 16)
        inline.always(latticeStep<f64>(forward + i, backward + i, f64x2.splat(reflection)));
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

/** x = T⁻¹b, as the sum of each order's filter, weighted by what it leaves of b. `work` is room for 2·size + 4 values. */
export function solveByLattice(x: usize, b: usize, size: i32, lattice: usize, work: usize): void {
  memory.fill(x, 0, 8 * size);
  memory.fill(work, 0, 8 * (2 * size + 4));
  let reversed = at(work, 2 * size + 1);
  store<f64>(work, 1);
  store<f64>(reversed, 1);
  for (let order = 0; order < size; order++, lattice += 24) {
    if (order > 0) inline.always(reflect(work, (reversed -= 8), load<f64>(lattice), order));
    addScaled(x, reversed, dot(reversed, b, order + 1) * load<f64>(lattice, 8), order + 1);
  }
}

function searchSpans<T>(
  found: usize,
  b: usize,
  starts: i32,
  longest: i32,
  lattice: usize,
  variance: f64,
  work: usize,
): f64 {
  const size = <i32>sizeof<T>();
  const total = starts + longest;
  const padded = (total + 11) & ~3;
  const row = <usize>(size * starts);
  const backward = work;
  const forward = backward + size * padded;
  if (size === 4) memory.copy(backward, b, 4 * padded);
  else toDoubles(backward, b, padded);
  // The step to order 0 has no reflection, and only moves these back into place.
  memory.copy(forward + size, backward, size * (padded - 1));
  // A row of gains for each length, from 0.
  const gains = forward + size * padded;
  memory.fill(gains, 0, row);
  const precision = 1 / variance;
  let bestScores = v128.splat<T>(<T>-Infinity);
  let bestLengths = v128.splat<T>(1);
  for (let length = 1, last = gains, step = lattice; length <= longest; length++, last += row, step += 24) {
    const reflection = v128.splat<T>(<T>load<f64>(step));
    const weight = v128.splat<T>(<T>(load<f64>(step, 8) * precision));
    let most = v128.splat<T>(0);
    let i: usize = 0;
    for (; i < row; i += 16) {
      const error = inline.always(latticeStep<T>(forward + i, backward + i, reflection));
      const gain = v128.add<T>(v128.load(last + i), v128.mul<T>(v128.mul<T>(error, error), weight));
      v128.store(last + row + i, gain);
      most = v128.pmax<T>(most, gain);
    }
    for (; i < <usize>(size * (total - length)); i += 16)
      inline.always(latticeStep<T>(forward + i, backward + i, reflection));
    const scores = v128.sub<T>(most, v128.splat<T>(<T>load<f64>(step, 16)));
    bestLengths = v128.bitselect(v128.splat<T>(<T>length), bestLengths, v128.gt<T>(scores, bestScores));
    bestScores = v128.pmax<T>(bestScores, scores);
  }
  v128.store(work, bestScores);
  v128.store(work, bestLengths, 16);
  let lane = work;
  for (let each = work + size; each < work + 16; each += size) if (load<T>(each) > load<T>(lane)) lane = each;
  const length = <i32>load<T>(lane, 16);
  const first = gains + row * length;
  let best = first + (lane - work);
  for (let each = best + 16; each < first + row; each += 16) if (load<T>(each) > load<T>(best)) best = each;
  store<i32>(found, <i32>(best - first) / size);
  store<i32>(found, length, 4);
  return <f64>load<T>(lane);
}

/**
 * The best of gain/variance less the lattice's log determinant, over `starts`, a multiple of 4, and lengths up to
 * `longest`. b holds starts + longest + 11 singles. The span's start and length go to `found` (two i32).
 * `work` is room for (starts + 2)·(longest + 3) + 16 doubles.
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
  return searchSpans<f32>(found, b, starts, longest, lattice, variance, work);
}

/** The same, worked out in doubles. */
export function bestSpanPrecisely(
  found: usize,
  b: usize,
  starts: i32,
  longest: i32,
  lattice: usize,
  variance: f64,
  work: usize,
): f64 {
  return searchSpans<f64>(found, b, starts, longest, lattice, variance, work);
}
