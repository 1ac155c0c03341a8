/** How likely a listener is to notice a frame's difference, with either ear (BS.1387, 4.7). */
import { BANDS, raise } from "./bands.ts";
import type { Ear } from "./ear.ts";

const DECIBELS_PER_NEPER = 10 / Math.LN10;

/** The smallest change of level that is heard at a level, both in dB. */
function noticeableStep(level: number): number {
  const polynomial =
    -0.198719 + level * (0.0550197 + level * (-0.00102438 + level * (5.05622e-6 + level * 9.01033e-11)));
  return 5.95072 * raise(6.39468 / level, 1.71332) + polynomial;
}

export interface Audibility {
  probability: number;
  /** The size of the difference, in just-noticeable steps. */
  steps: number;
}

export function audibility(channels: { reference: Ear; test: Ear }[]): Audibility {
  // A band goes unnoticed with probability 2^-x, so the bands' exponents add.
  let exponent = 0;
  let steps = 0;
  for (let band = 0; band < BANDS; band++) {
    let bandExponent = 0;
    let bandSteps = 0;
    for (const { reference, test } of channels) {
      const referenceLevel = DECIBELS_PER_NEPER * Math.log(reference.excitation[band]);
      const testLevel = DECIBELS_PER_NEPER * Math.log(test.excitation[band]);
      const level = 0.3 * Math.max(referenceLevel, testLevel) + 0.7 * testLevel;
      if (level <= 0) continue;
      const step = noticeableStep(level);
      const loss = referenceLevel - testLevel;
      const square = (loss / step) * (loss / step);
      bandExponent = Math.max(bandExponent, square * square * (loss > 0 ? 1 : square));
      bandSteps = Math.max(bandSteps, Math.floor(Math.abs(loss)) / step);
    }
    exponent += bandExponent;
    steps += bandSteps;
  }
  return { probability: 1 - 2 ** -exponent, steps };
}
