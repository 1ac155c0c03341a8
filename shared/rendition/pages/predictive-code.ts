/**
 * A lossless code for runs of whole numbers that are smooth, as what a repair takes out of the audio is:
 * linear prediction, then Rice codes whose parameter follows the recent errors. Low bits that are zero in a whole
 * group of numbers, as crackle's repair leaves them in a 24-bit master, are left out.
 */
import { type BitReader, type BitWriter, folded, unfolded } from "./bits.ts";

export const ORDER = 6;
/** Coefficients are whole multiples of 1/SCALE. JavaScript fixes how a sum rounds, so every machine predicts alike. */
const SCALE = 2 ** 20;
/** With numbers up to LARGEST_VALUE, this bound keeps every error exact in a double. */
const LARGEST_COEFFICIENT = 256 * SCALE;
export const LARGEST_VALUE = 2 ** 33;
/** How much of the mean error the newest makes. */
const ADAPTATION = 1 / 2;
const FIRST_MEAN_BITS = 6;
const GROUP = 64;
const MOST_ZERO_BITS = 16;

/** Solves the covariance equations of least squares by Cholesky's method. `sums[i][j]` is Σ x[t-i]·x[t-j]. */
function solve(sums: Float64Array[]): number[] {
  const lower = sums.slice(1).map((row) => row.slice(1));
  const x = sums[0].slice(1);
  for (let i = 0; i < ORDER; i++) {
    lower[i][i] += 1e-10 * lower[i][i] + 1e-12;
    for (let j = 0; j <= i; j++) {
      let sum = lower[i][j];
      for (let k = 0; k < j; k++) sum -= lower[i][k] * lower[j][k];
      lower[i][j] = i === j ? Math.sqrt(sum) : sum / lower[j][j];
      if (j < i) x[i] -= lower[i][j] * x[j];
    }
    x[i] /= lower[i][i];
  }
  for (let i = ORDER - 1; i >= 0; i--) {
    for (let j = i + 1; j < ORDER; j++) x[i] -= lower[j][i] * x[j];
    x[i] /= lower[i][i];
  }
  return [...x];
}

/** One predictor for all the runs. A bit costs the same in a faint run as in a loud one, so each is weighed alike. */
export function fitPredictor(runs: Float64Array[]): Float64Array {
  const sums = Array.from({ length: ORDER + 1 }, () => new Float64Array(ORDER + 1));
  for (const x of runs.filter(({ length }) => length > 2 * ORDER)) {
    let roughness = 1;
    for (let t = 2; t < x.length; t++) roughness += (x[t] - 2 * x[t - 1] + x[t - 2]) ** 2;
    const weight = x.length / roughness;
    for (let lag = 0; lag <= ORDER; lag++) {
      let sum = 0;
      for (let t = ORDER; t < x.length; t++) sum += x[t] * x[t - lag];
      for (let i = 0, j = lag; j <= ORDER; i++, j++) {
        sums[j][i] = sums[i][j] += weight * sum;
        // The next sum on this diagonal is over the same run, one sample earlier.
        if (j < ORDER) sum += x[ORDER - 1 - i] * x[ORDER - 1 - j] - x[x.length - 1 - i] * x[x.length - 1 - j];
      }
    }
  }
  const coefficients = Float64Array.from(solve(sums), (value) => Math.round(value * SCALE) + 0);
  return coefficients.every((value) => Math.abs(value) <= LARGEST_COEFFICIENT)
    ? coefficients
    : coefficients.fill(0);
}

/** Until a run is as long as the predictor, it is taken to go straight on. */
function predict(x: Float64Array, t: number, coefficients: Float64Array): number {
  if (t < ORDER) return t > 1 ? 2 * x[t - 1] - x[t - 2] : t > 0 ? x[0] : 0;
  let sum = 0;
  for (let i = 0; i < ORDER; i++) sum += coefficients[i] * x[t - 1 - i];
  return sum / SCALE;
}

const parameterFor = (mean: number): number => (mean < 2 ** 31 ? 31 - Math.clz32(mean + 1) : 31);

/** How many low bits are zero in all of them. Zeros alone keep the `last` count, which costs least. */
function zeroBitsOf(group: Float64Array, last: number): number {
  let union = 0;
  for (let t = 0; t < group.length; t++) union |= group[t];
  const low = union & ((1 << MOST_ZERO_BITS) - 1);
  if (low !== 0) return 31 - Math.clz32(low & -low);
  return group.some((value) => value !== 0) ? MOST_ZERO_BITS : last;
}

/** Each group begins with the change in its count of zero bits, and its errors count units of 2^count. */
export function writeRun(bits: BitWriter, x: Float64Array, coefficients: Float64Array): void {
  const firstMeanBits = parameterFor(folded(x[0]));
  bits.write(firstMeanBits, FIRST_MEAN_BITS);
  for (let t = 0, mean = 2 ** firstMeanBits, zeros = 0; t < x.length;) {
    const end = Math.min(x.length, t + GROUP);
    const change = zeroBitsOf(x.subarray(t, end), zeros) - zeros;
    bits.rice(folded(change), 0);
    const share = 1 / (1 << (zeros += change));
    mean *= (1 << (zeros - change)) * share;
    for (; t < end; t++) {
      const error = folded(x[t] * share - Math.floor(predict(x, t, coefficients) * share + 0.5));
      bits.rice(error, parameterFor(mean));
      mean += (error - mean) * ADAPTATION;
    }
  }
}

/** The first `length` numbers of a run. */
export function readRun(bits: BitReader, length: number, coefficients: Float64Array): Float64Array {
  const x = new Float64Array(length);
  for (let t = 0, mean = 2 ** bits.read(FIRST_MEAN_BITS), zeros = 0; t < length;) {
    const end = Math.min(length, t + GROUP);
    const change = unfolded(bits.rice(0));
    const unit = 1 << (zeros += change);
    const share = 1 / unit;
    mean *= (1 << (zeros - change)) * share;
    for (; t < end; t++) {
      const error = bits.rice(parameterFor(mean));
      x[t] = (unfolded(error) + Math.floor(predict(x, t, coefficients) * share + 0.5)) * unit;
      mean += (error - mean) * ADAPTATION;
    }
  }
  return x;
}
