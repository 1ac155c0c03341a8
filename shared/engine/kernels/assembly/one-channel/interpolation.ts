/** Least-squares interpolation under an autoregressive model (Janssen, Veldhuis & Vries 1986). */
import { reflect } from "./autoregression";
import { addScaled, at, dot } from "../arithmetic/vectors";

/**
 * R[i,j] for i ≤ j ≤ i + order, where R is the inverse covariance of `length` samples of the process.
 * Inside it is the filter's autocorrelation; within one order of either end the sum is cut short.
 */
export function precision(a: usize, centre: usize, order: i32, length: i32, i: i32, j: i32): f64 {
  const lag = j - i;
  const terms = min(i, length - 1 - j);
  return terms >= order - lag ? load<f64>(at(centre, lag)) : dot(a, at(a, lag), terms + 1);
}

function sumOf(values: usize, count: i32): f64 {
  let sum = 0.0;
  for (let k = 0; k < count; k++) sum += load<f64>(at(values, k));
  return sum;
}

/**
 * Replaces x at `count` ascending `positions` (i32) with the values that minimise (x-mean)ᵀR(x-mean),
 * by solving R_GG·δ = (R(x-mean))_G with a Cholesky factor stored in its band.
 * `lags` holds the filter's autocorrelation for lags -order..order. `length` must exceed twice the order.
 * `work` is room for count·(min(count, order + 1) + 1) values.
 */
export function interpolateAt(
  x: usize,
  length: i32,
  mean: f64,
  positions: usize,
  count: i32,
  a: usize,
  lags: usize,
  order: i32,
  work: usize,
): void {
  const centre = at(lags, order);
  const width = min(count, order + 1);
  const delta = work;
  // Row n keeps columns n-width+1..n, so that column m of row n is at rows + n·(width-1) + m.
  const rows = at(work, count + width - 1);
  const lagSum = sumOf(lags, 2 * order + 1);

  let first = 0;
  for (let n = 0; n < count; n++) {
    const t = load<i32>(positions + (n << 2));
    while (t - load<i32>(positions + (first << 2)) > order) first++;

    let gradient = 0.0;
    if (t >= order && t + order < length) {
      gradient = dot(lags, at(x, t - order), 2 * order + 1) - mean * lagSum;
    } else {
      for (let u = max(0, t - order); u <= min(length - 1, t + order); u++) {
        gradient += precision(a, centre, order, length, min(t, u), max(t, u)) * (load<f64>(at(x, u)) - mean);
      }
    }

    const row = at(rows, n * (width - 1));
    for (let m = first; m < n; m++) {
      const other = at(rows, m * (width - 1));
      const entry = precision(a, centre, order, length, load<i32>(positions + (m << 2)), t);
      const known = dot(at(row, first), at(other, first), m - first);
      store<f64>(at(row, m), (entry - known) * load<f64>(at(other, m)));
    }
    const diagonal = precision(a, centre, order, length, t, t);
    const pivot = diagonal - dot(at(row, first), at(row, first), n - first);
    // The diagonal is stored inverted. The floor keeps rounding from making a pivot negative.
    const inverse = 1 / sqrt(max(pivot, diagonal * 1e-14));
    store<f64>(at(row, n), inverse);
    store<f64>(at(delta, n), (gradient - dot(at(row, first), at(delta, first), n - first)) * inverse);
  }

  for (let n = count - 1; n >= 0; n--) {
    const t = load<i32>(positions + (n << 2));
    while (first > 0 && t - load<i32>(positions + ((first - 1) << 2)) <= order) first--;
    const row = at(rows, n * (width - 1));
    const change = load<f64>(at(delta, n)) * load<f64>(at(row, n));
    addScaled(at(delta, first), at(row, first), -change, n - first);
    store<f64>(at(x, t), load<f64>(at(x, t)) - change);
  }
}

/**
 * The same for one run of `count` samples from `gap`, at least one order from either end. R_GG is then Toeplitz,
 * and Levinson's recursion solves it in count² steps, not count·order². `work` is 3·count + 4 zeros.
 * Returns false, with nothing changed, if rounding uses up the precision.
 */
export function interpolateRun(
  gap: usize,
  count: i32,
  mean: f64,
  lags: usize,
  order: i32,
  work: usize,
): bool {
  const offset = mean * sumOf(lags, 2 * order + 1);
  const delta = work;
  const filter = at(delta, count);
  let reversed = at(filter, 2 * count + 1);
  store<f64>(filter, 1);
  store<f64>(reversed, 1);
  let energy = load<f64>(at(lags, order));
  for (let m = 0; m < count; m++) {
    // Row m of R_GG, from its first non-zero column up to the diagonal.
    const first = max(0, m - order);
    const row = at(lags, order + first - m);
    if (m > 0) {
      const reflection = -dot(row, at(filter, first), m - first) / energy;
      if (!(abs(reflection) < 1)) return false;
      reversed -= 8;
      reflect(filter, reversed, reflection, m);
      energy *= 1 - reflection * reflection;
    }
    const gradient = dot(lags, at(gap, m) - ((<usize>order) << 3), 2 * order + 1) - offset;
    addScaled(delta, reversed, (gradient - dot(row, at(delta, first), m - first)) / energy, m + 1);
  }
  addScaled(gap, delta, -1, count);
  return true;
}
