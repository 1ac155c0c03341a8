/**
 * Band-limited interpolation by any ratio, with a Kaiser-windowed sinc (J. O. Smith, "Digital Audio Resampling").
 * Flat to 90 % of the lower Nyquist frequency, and 90 dB down from 110 %. It adds no delay.
 */

/** Zero crossings of the sinc on each side. */
const HALF_WIDTH = 32;
const KAISER_BETA = 9.5;
const TABLE_STEPS = 1024;
/** Rates in a simple ratio repeat a few filters, which are then worth keeping. */
const MOST_PHASES = 4096;

let table: Float64Array | undefined;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-16 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

function windowedSinc(): Float64Array {
  const values = new Float64Array(HALF_WIDTH * TABLE_STEPS + 1);
  const peak = besselI0(KAISER_BETA);
  values[0] = 1;
  for (let i = 1; i < values.length; i++) {
    const x = i / TABLE_STEPS;
    const window = besselI0(KAISER_BETA * Math.sqrt(1 - (x / HALF_WIDTH) ** 2)) / peak;
    values[i] = i % TABLE_STEPS === 0 ? 0 : (window * Math.sin(Math.PI * x)) / (Math.PI * x);
  }
  return values;
}

/** Weights of the input samples from 1 - reach to reach, for an output at `fraction` past sample 0. */
export function filterAt(
  fraction: number,
  bandwidth: number,
  reach: number,
  taps: Float64Array = new Float64Array(2 * reach),
): Float64Array {
  const sinc = (table ??= windowedSinc());
  for (let k = 0; k < 2 * reach; k++) {
    const position = Math.abs(k + 1 - reach - fraction) * bandwidth * TABLE_STEPS;
    const i = Math.floor(position);
    taps[k] = i + 1 < sinc.length ? bandwidth * (sinc[i] + (position - i) * (sinc[i + 1] - sinc[i])) : 0;
  }
  return taps;
}

function periodOf(fromRate: number, toRate: number): number {
  if (!Number.isInteger(fromRate) || !Number.isInteger(toRate)) return Infinity;
  let [divisor, rest] = [fromRate, toRate];
  while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  return toRate / divisor;
}

/** How many input samples either side of its position one output sample depends on. */
export function resamplingReach(fromRate: number, toRate: number): number {
  return Math.ceil(HALF_WIDTH * Math.max(1, fromRate / toRate));
}

export interface ResampleOptions {
  /** The input position of the first output sample; may be negative or fractional. 0 unless given. */
  start?: number;
  /** Output samples. Unless given, as many as last as long as the input. */
  length?: number;
}

/** Output n is the signal at input position start + n·fromRate/toRate. Beyond its ends the input is zero. */
export function resample(
  samples: ArrayLike<number>,
  fromRate: number,
  toRate: number,
  { start = 0, length = Math.ceil((samples.length * toRate) / fromRate) }: ResampleOptions = {},
): Float64Array {
  if (!(fromRate > 0 && toRate > 0 && Number.isFinite(fromRate + toRate))) {
    throw new RangeError(`cannot resample from ${fromRate} Hz to ${toRate} Hz`);
  }
  const output = new Float64Array(length);
  if (fromRate === toRate && Number.isInteger(start)) return output.map((_, n) => samples[start + n] ?? 0);

  const bandwidth = Math.min(1, toRate / fromRate);
  const reach = resamplingReach(fromRate, toRate);
  const period = periodOf(fromRate, toRate);
  const phases = period <= MOST_PHASES ? period : length;
  for (let phase = 0; phase < Math.min(phases, length); phase++) {
    const position = start + (phase * fromRate) / toRate;
    const taps = filterAt(position - Math.floor(position), bandwidth, reach);
    const stride = Math.round((phases * fromRate) / toRate);
    for (let n = phase, first = Math.floor(position) + 1 - reach; n < length; n += phases, first += stride) {
      const end = Math.min(taps.length, samples.length - first);
      let sum = 0;
      for (let k = Math.max(0, -first); k < end; k++) sum += taps[k] * samples[first + k];
      output[n] = sum;
    }
  }
  return output;
}
