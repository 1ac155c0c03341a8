/** Flat stretches that a predictor stumbles over, but that are no clicks: clipped peaks and cuts to silence. */

const SHORTEST_PLATEAU = 3;
/** Quiet music repeats a sample value by chance; clipping happens above -26 dB. */
const LOWEST_CEILING = 0.05;
/** Clipping makes no slope steeper, whereas a click that clips does. */
const STEEPER = 1.5;

/** Whether the `length` samples from `start` exist and are all equal. */
export function isFlat(samples: Float64Array, start: number, length: number): boolean {
  for (let t = start + 1; t < start + length; t++) if (samples[t] !== samples[start]) return false;
  return true;
}

function steepestStep(samples: Float64Array, start: number, end: number): number {
  let steepest = 0;
  for (let t = Math.max(1, start); t < Math.min(end, samples.length); t++) {
    steepest = Math.max(steepest, Math.abs(samples[t] - samples[t - 1]));
  }
  return steepest;
}

/**
 * Whether a clipped peak lies within `reach` before `t`, or starts there, while the signal is no steeper
 * than in the `history` before.
 */
export function isAtClippedPeak(samples: Float64Array, t: number, reach: number, history: number): boolean {
  const first = Math.max(0, t - reach);
  const nearby = samples.subarray(first, t + SHORTEST_PLATEAU + 1);
  const ceiling = nearby.reduce((highest, value) => Math.max(highest, Math.abs(value)), LOWEST_CEILING);
  if (!nearby.some((value, k) => Math.abs(value) === ceiling && isFlat(nearby, k, SHORTEST_PLATEAU)))
    return false;
  return steepestStep(samples, t, t + reach) <= STEEPER * steepestStep(samples, t - history, t);
}
