/** How impulsive a prewhitened frame is (Brandt et al., section 2.2). */
import { select } from "../dsp/statistics.ts";

export interface Features {
  /** Equation 6: the peak over the root mean square. About 4.4 for a second of Gaussian noise. */
  crestFactor: number;
  /** Equation 7. Gaussian noise has 3. */
  kurtosis: number;
}

const TRIMMED_SHARE = 0.05;

function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < values.length; n++) sum += values[n];
  return sum / values.length;
}

/** The standard deviation without the smallest and the largest 5 %, which clicks do not raise. */
export function trimmedDeviation(frame: Float64Array): number {
  if (frame.length === 0) return 0;
  const trimmed = Math.floor(TRIMMED_SHARE * frame.length);
  const values = frame.slice();
  select(values, trimmed);
  select(values.subarray(trimmed), frame.length - 2 * trimmed - 1);
  const kept = values.subarray(trimmed, frame.length - trimmed);
  const mean = meanOf(kept);
  let squares = 0;
  for (let n = 0; n < kept.length; n++) squares += (kept[n] - mean) * (kept[n] - mean);
  return Math.sqrt(squares / kept.length);
}

/** Of the frame in units of its trimmed deviation. A constant frame gets the least values that there are. */
export function featuresOf(frame: Float64Array): Features {
  const scale = 1 / (trimmedDeviation(frame) || 1);
  const mean = scale * meanOf(frame);
  let peak = 0;
  let second = 0;
  let fourth = 0;
  for (let n = 0; n < frame.length; n++) {
    const sample = scale * frame[n];
    const square = (sample - mean) * (sample - mean);
    if (Math.abs(sample) > peak) peak = Math.abs(sample);
    second += square;
    fourth += square * square;
  }
  if (!(second > 0)) return { crestFactor: 1, kurtosis: 1 };
  const variance = second / frame.length;
  return { crestFactor: peak / Math.sqrt(variance + mean * mean), kurtosis: fourth / second / variance };
}
