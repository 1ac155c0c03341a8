/**
 * A tail is a cubic B-spline in time since the blow. Its knots are 1 ms apart at first and 16 ms at the last, as
 * an arm's quick ringing dies first; on that scale a tail is nearly one damped sinusoid.
 */

const KNOTS_PER_FOLD = 40;
const FOLD_SECONDS = 0.04;
const REFINEMENTS = 8;

/** Weight j is centred on knot j - 1. */
export type Spline = Float64Array;

const knotAt = (seconds: number): number =>
  KNOTS_PER_FOLD * Math.log1p(Math.max(seconds, -0.002) / FOLD_SECONDS);
const secondsAt = (knot: number): number => FOLD_SECONDS * Math.expm1(knot / KNOTS_PER_FOLD);

/** How many weights a tail has that is over in this time, and the other way round. */
export const weightsFor = (seconds: number): number => Math.max(1, Math.floor(knotAt(seconds)));
export const durationOf = (weights: number): number => secondsAt(weights);

/** Fills `shares` with those of the four weights that count at a moment, and returns the first one's index. */
export function basisAt(seconds: number, shares: Float64Array): number {
  const knot = knotAt(seconds);
  const index = Math.max(0, Math.floor(knot));
  const f = knot - index;
  const g = 1 - f;
  shares[0] = (g * g * g) / 6;
  shares[1] = 2 / 3 - f * f * (1 - f / 2);
  shares[2] = 2 / 3 - g * g * (1 - g / 2);
  shares[3] = (f * f * f) / 6;
  return index;
}

const shares = new Float64Array(4);

export function valueAt(spline: Spline, seconds: number): number {
  const index = basisAt(seconds, shares);
  let value = 0;
  for (let k = 0; k < 4 && index + k < spline.length; k++) value += shares[k] * spline[index + k];
  return value;
}

/** The spline that meets a waveform at its knots. */
export function splineOf(waveform: (seconds: number) => number, weights: number): Spline {
  const values = Float64Array.from({ length: weights }, (_, j) => waveform(secondsAt(j - 1)));
  let spline = values;
  for (let pass = 0; pass < REFINEMENTS && weights > 2; pass++) {
    const last = spline;
    const bend = (j: number): number => last[j - 1] - 2 * last[j] + (last[j + 1] ?? 0);
    spline = values.map((value, j) => value - bend(Math.max(1, j)) / 6);
  }
  return spline;
}

/** Without the end that stays below `least`. */
export function trimmed(spline: Spline, least: number): Spline {
  return spline.subarray(
    0,
    1 +
      Math.max(
        0,
        spline.findLastIndex((weight) => Math.abs(weight) > least),
      ),
  );
}

/** How many times it changes sides before it stays below a tenth of its peak. */
export function swingsOf(spline: Spline): number {
  const clear = 0.1 * Math.max(...spline.map(Math.abs));
  const signs = spline.filter((weight) => Math.abs(weight) > clear).map(Math.sign);
  return signs.filter((sign, j) => j > 0 && sign !== signs[j - 1]).length;
}
