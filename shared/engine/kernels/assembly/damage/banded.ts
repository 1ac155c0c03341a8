/**
 * Symmetric banded equations. Row j of a matrix starts at its diagonal, and holds `width` values.
 * The rows of a factor are followed by 16 zeros, so that whole vectors may be read past the band.
 */
import { addScaled, at, dot } from "../arithmetic/vectors";
import { weightedSum } from "../arithmetic/weighted-sums";
import { precision } from "../one-channel/interpolation";

const CHUNK = 16;

/**
 * For the `count` samples of x from `first` on: matrix += weight·R and gradient += weight·Rx, where R is the
 * inverse covariance under the filter `a`. `lags` is its autocorrelation for lags -order..order.
 */
export function addPrecision(
  matrix: usize,
  width: i32,
  gradient: usize,
  x: usize,
  length: i32,
  first: i32,
  count: i32,
  a: usize,
  lags: usize,
  order: i32,
  weight: f64,
): void {
  const centre = at(lags, order);
  for (let j = 0; j < count; j++) {
    const t = first + j;
    const row = at(matrix, j * width);
    const entries = min(min(width, order + 1), count - j);
    let sum = 0.0;
    if (t >= order && t + order < length) {
      addScaled(row, centre, weight, entries);
      sum = dot(lags, at(x, t - order), 2 * order + 1);
    } else {
      for (let u = max(0, t - order); u <= min(length - 1, t + order); u++) {
        const entry = precision(a, centre, order, length, min(t, u), max(t, u));
        sum += entry * load<f64>(at(x, u));
        if (u >= t && u < t + entries) store<f64>(at(row, u - t), load<f64>(at(row, u - t)) + weight * entry);
      }
    }
    store<f64>(at(gradient, j), load<f64>(at(gradient, j)) + weight * sum);
  }
}

/**
 * Solves (matrix + prior)·c = gradient by Cholesky's method. The prior's band is no wider than the matrix's.
 * `factor` is count·(width + 16) values, zero at first. Returns the log determinant.
 */
export function solveBanded(
  c: usize,
  factor: usize,
  matrix: usize,
  width: i32,
  prior: usize,
  priorWidth: i32,
  gradient: usize,
  count: i32,
): f64 {
  const stride = width + CHUNK;
  let logDeterminant = 0.0;
  memory.copy(c, gradient, (<usize>count) << 3);
  for (let j = 0; j < count; j++) {
    const row = at(factor, j * stride);
    const entries = min(width, count - j);
    // Σ U[k,j]·U[k,j+m] over the rows k above that reach both columns.
    for (let m = 0; m < entries; m += CHUNK) {
      const k = max(0, j + m - width + 1);
      const column = at(factor, k * stride + j - k);
      weightedSum(
        at(row, m),
        entries - m > 8 ? CHUNK : 8,
        at(column, m),
        stride - 1,
        column,
        stride - 1,
        j - k,
      );
    }
    const given = at(matrix, j * width);
    const diagonal = load<f64>(given) + load<f64>(at(prior, j * priorWidth));
    addScaled(row, given, -1, entries);
    addScaled(row, at(prior, j * priorWidth), -1, min(priorWidth, entries));
    // The floor keeps rounding from making a pivot negative.
    const pivot = max(-load<f64>(row), diagonal * 1e-14);
    const inverse = 1 / sqrt(pivot);
    const scale = f64x2.splat(-inverse);
    for (let p = row; p < at(row, entries); p += 16) v128.store(p, f64x2.mul(v128.load(p), scale));
    memory.fill(at(row, entries), 0, CHUNK << 3);
    store<f64>(row, inverse);
    logDeterminant += Math.log(pivot);

    const value = load<f64>(at(c, j)) * inverse;
    store<f64>(at(c, j), value);
    addScaled(at(c, j + 1), row + 8, -value, entries - 1);
  }
  for (let j = count - 1; j >= 0; j--) {
    const row = at(factor, j * stride);
    const known = dot(row + 8, at(c, j + 1), min(width, count - j) - 1);
    store<f64>(at(c, j), (load<f64>(at(c, j)) - known) * load<f64>(row));
  }
  return logDeterminant;
}
