/**
 * Exponentially weighted least squares, by its normal equations. Unlike the usual recursion for their inverse,
 * these sums only ever decay and add, so silence and pure tones cannot blow them up.
 *
 * A matrix has order + 1 rows of `stride` values, a multiple of 4, and uses its lower triangle. Index p stands
 * for the sample y[t - order + p]: the oldest comes first, and the predicted one last.
 */
import { at, dot } from "../arithmetic/vectors";

/** White noise this far below the signal keeps the equations of pure tones well conditioned. */
const CONDITIONING: f64 = 1e-12;

/** out[n] = Σ taps[k]·x[n+k], for n below `count` rounded up to a multiple of 8. */
export function slideTaps(out: usize, x: usize, count: i32, taps: usize, length: i32): void {
  const tapsEnd = at(taps, length);
  for (const end = at(out, count); out < end; out += 64, x += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = taps, p = x; tap < tapsEnd; tap += 8, p += 8) {
      const weight = v128.load64_splat(tap);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(p)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(p, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(p, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(p, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

/**
 * Takes the `count` samples at `y` into `sums`. `powers` holds λ^count down to λ^0.
 * Only the last row costs time per sample: each other row is the one below it, a sample earlier.
 * `work` is room for count + order + 16 values.
 */
export function ewlsAccumulate(
  sums: usize,
  stride: i32,
  order: i32,
  y: usize,
  count: i32,
  powers: usize,
  work: usize,
): void {
  const weighted = at(work, order + 16);
  for (let k = 0; k < count; k++) {
    store<f64>(at(weighted, k), load<f64>(at(y, k)) * load<f64>(at(powers, k + 1)));
  }
  const first = at(y, -order);
  const last = at(first, count);
  slideTaps(work, first, order + 1, weighted, count);

  const decay = f64x2.splat(load<f64>(powers));
  const undo = 1 / load<f64>(at(powers, count - 1));
  const undoBoth = f64x2.splat(undo);
  // `row` moves along `work`, so that each diagonal keeps its place there.
  for (let p = order, row = work; p >= 0; p--, row += 8) {
    const target = at(sums, p * stride);
    const entering = f64x2.splat(p > 0 ? load<f64>(at(first, p - 1)) * load<f64>(powers, 8) : 0);
    const leaving = f64x2.splat(load<f64>(at(last, p - 1)) * undo);
    // The row's first value is not used again, so the sample before `first`, which may not exist, is not read.
    let older = v128.load64_splat(first);
    for (let q: usize = 0; q <= (<usize>p) << 3; q += 16) {
      const sum = v128.load(row + q);
      v128.store(target + q, f64x2.add(f64x2.mul(decay, v128.load(target + q)), sum));
      const change = f64x2.sub(f64x2.mul(entering, older), f64x2.mul(leaving, v128.load(last + q - 8)));
      v128.store(row + q, f64x2.add(f64x2.mul(sum, undoBoth), change));
      older = v128.load(first + q, 8);
    }
  }
}

/**
 * Solves the normal equations, with `noise` added to their diagonal, for the whitening `filter`: minus the
 * coefficients, oldest first, and then 1. Eliminating the newest sample first gives the residual energy of
 * every lower order on the way. Of these it takes the least of energy·`orderPenalty`^order, and returns that order.
 * `work` is room for order + 4 rows.
 */
export function ewlsSolve(
  filter: usize,
  sums: usize,
  stride: i32,
  order: i32,
  noise: f64,
  orderPenalty: f64,
  work: usize,
): i32 {
  const targets = at(sums, order * stride);
  const reciprocals = at(work, order * stride);
  const projections = at(reciprocals, stride);
  const factors = at(projections, stride);
  const rowBytes = (<usize>stride) << 3;
  const ridge = noise + CONDITIONING * (load<f64>(sums) + load<f64>(at(targets, order)));
  let energy = load<f64>(at(targets, order)) + ridge;
  let penalty: f64 = 1;
  let leastCost = Infinity;
  let oldest = order;

  for (let p = order - 1; p >= 0; p--) {
    const row = at(work, p * stride);
    let projection = load<f64>(at(targets, p));
    for (let m = p + 1, above = at(row + rowBytes, p); m < order; m++, above += rowBytes) {
      const factor = load<f64>(above) * load<f64>(at(reciprocals, m));
      store<f64>(at(factors, m), factor);
      projection -= factor * load<f64>(at(projections, m));
    }
    const source = at(sums, p * stride);
    const factorsEnd = at(factors, order);
    for (let q: usize = 0; q <= (<usize>p) << 3; q += 32) {
      let low = v128.load(source + q);
      let high = v128.load(source + q, 16);
      for (
        let f = at(factors, p + 1), above = row + rowBytes + q;
        f < factorsEnd;
        f += 8, above += rowBytes
      ) {
        const factor = v128.load64_splat(f);
        low = f64x2.sub(low, f64x2.mul(factor, v128.load(above)));
        high = f64x2.sub(high, f64x2.mul(factor, v128.load(above, 16)));
      }
      v128.store(row + q, low);
      v128.store(row + q, high, 16);
    }
    const pivot = load<f64>(at(row, p)) + ridge;
    // Rounding has used up the precision: a lower order is the best that can be had.
    if (!(pivot > 0.5 * ridge)) break;
    const reciprocal = 1 / pivot;
    store<f64>(at(reciprocals, p), reciprocal);
    store<f64>(at(projections, p), projection);
    energy -= projection * projection * reciprocal;
    penalty *= orderPenalty;
    if (energy * penalty <= leastCost) {
      leastCost = energy * penalty;
      oldest = p;
    }
  }

  for (let p = 0; p < oldest; p++) store<f64>(at(filter, p), 0);
  for (let p = oldest; p < order; p++) {
    const explained = dot(at(work, p * stride), filter, p);
    store<f64>(at(filter, p), -(load<f64>(at(projections, p)) + explained) * load<f64>(at(reciprocals, p)));
  }
  store<f64>(at(filter, order), 1);
  return order - oldest;
}
