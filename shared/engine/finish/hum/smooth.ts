/** Whittaker's smoother: x minimises Σ w·(x - y)² + λ·Σ (third difference of x)², with the λ that makes y likeliest. */

const DIFFERENCE = [-1, 3, -3, 1];
const BANDS = DIFFERENCE.length;
/** Periods, in values, at which the smoother halves a wave. The shortest keeps a note 3 Hz away out of the track. */
const PERIODS = [7, 10, 14, 20, 28, 40, 60, 100, 200];

/** The cost by which a curve must beat a straight line. */
const STRAIGHT_CREDIT = 6;

/** By a banded LDLᵀ factorisation. `cost` is -2 log of the marginal likelihood, but for a constant. */
function solve(y: Float64Array, weights: Float64Array, lambda: number): { x: Float64Array; cost: number } {
  const n = y.length;
  // a[BANDS·i + k] is the element in row i + k and column i.
  const a = new Float64Array(BANDS * n);
  for (let i = 0; i + BANDS <= n; i++) {
    for (let p = 0; p < BANDS; p++)
      for (let q = p; q < BANDS; q++) a[BANDS * (i + p) + q - p] += lambda * DIFFERENCE[p] * DIFFERENCE[q];
  }
  const x = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    a[BANDS * i] += weights[i];
    x[i] = weights[i] * y[i];
  }
  let cost = -(n - BANDS + 1) * Math.log(lambda);
  for (let i = 0; i < n; i++) {
    const pivot = a[BANDS * i];
    cost += Math.log(pivot);
    for (let k = 1; k < BANDS && i + k < n; k++) {
      const factor = a[BANDS * i + k] / pivot;
      for (let j = k; j < BANDS; j++) a[BANDS * (i + k) + j - k] -= factor * a[BANDS * i + j];
      x[i + k] -= factor * x[i];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = 1; k < BANDS && i + k < n; k++) x[i] -= a[BANDS * i + k] * x[i + k];
    x[i] /= a[BANDS * i];
    cost += weights[i] * (y[i] - x[i]) ** 2;
    if (i + BANDS <= n) cost += lambda * (x[i + 3] - 3 * x[i + 2] + 3 * x[i + 1] - x[i]) ** 2;
  }
  return { x, cost };
}

export function straightLine(y: Float64Array, weights: Float64Array): Float64Array {
  const meanOf = (valueAt: (i: number) => number): number =>
    weights.reduce((sum, weight, i) => sum + weight * valueAt(i), 0) / total;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const [middle, mean] = [meanOf((i) => i), meanOf((i) => y[i])];
  const slope = meanOf((i) => (i - middle) * y[i]) / meanOf((i) => (i - middle) ** 2);
  return y.map((_, i) => mean + slope * (i - middle));
}

/** `weights` are inverse variances. Where they are all zero, or too few to fit, the answer is null. */
export function smoothed(y: Float64Array, weights: Float64Array): Float64Array | null {
  const meanWeight = weights.reduce((sum, weight) => sum + weight, 0) / weights.length;
  const fits = PERIODS.map((period) => solve(y, weights, meanWeight * (period / (2 * Math.PI)) ** 6)).filter(
    ({ cost }) => Number.isFinite(cost),
  );
  if (fits.length === 0) return null;
  const best = fits.reduce((a, b) => (b.cost < a.cost ? b : a));
  const stiffest = fits[fits.length - 1];
  const line = straightLine(y, weights);
  const misfit = (x: Float64Array): number =>
    x.reduce((sum, value, i) => sum + weights[i] * (value - y[i]) ** 2, 0);
  return stiffest.cost + misfit(line) - misfit(stiffest.x) - STRAIGHT_CREDIT < best.cost ? line : best.x;
}
