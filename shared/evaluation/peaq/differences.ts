/** How one frame of one channel differs from its reference (BS.1387, 4.2 to 4.6). */
import type { Adaptation } from "./adaptation.ts";
import {
  BANDED_BINS,
  BANDS,
  BARKS_PER_BAND,
  BINS,
  fromDecibels,
  groupIntoBands,
  INTERNAL_NOISE,
  perBand,
  raise,
} from "./bands.ts";
import type { Ear } from "./ear.ts";

const NOISE_ENVELOPE = INTERNAL_NOISE.map((noise) => 100 * noise ** 0.3);

/** In per cent. `second` counts new modulation ten times as much as lost modulation. */
export function modulationDifference(
  reference: Ear,
  test: Ear,
): { first: number; second: number; weight: number } {
  let first = 0;
  let second = 0;
  let weight = 0;
  for (let band = 0; band < BANDS; band++) {
    const modulation = reference.modulation[band];
    const change = test.modulation[band] - modulation;
    first += Math.abs(change) / (1 + modulation);
    second += Math.max(change, -0.1 * change) / (0.01 + modulation);
    weight += reference.meanEnvelope[band] / (reference.meanEnvelope[band] + NOISE_ENVELOPE[band]);
  }
  return { first: (100 / BANDS) * first, second: (100 / BANDS) * second, weight };
}

/** The loudness in sones of what was added, partly masked by the reference. */
export function noiseLoudness(reference: Ear, test: Ear, adapted: Adaptation): number {
  let total = 0;
  for (let band = 0; band < BANDS; band++) {
    const referenceIndex = 0.15 * reference.modulation[band] + 0.5;
    const testIndex = 0.15 * test.modulation[band] + 0.5;
    const r = adapted.reference.pattern[band];
    const t = adapted.test.pattern[band];
    const excess = testIndex * t - referenceIndex * r;
    if (excess <= 0) continue;
    const masker = INTERNAL_NOISE[band] + referenceIndex * r * Math.exp((-1.5 * (t - r)) / r);
    total += raise(INTERNAL_NOISE[band] / testIndex, 0.23) * (raise(1 + excess / masker, 0.23) - 1);
  }
  return (24 / BANDS) * total;
}

/** 21.6 kHz: what the test signal has above it is taken as the noise floor. */
const FLOOR_BIN = 921;
/** 8.1 kHz. */
const NARROWEST_BANDWIDTH = 346;

/** In bins. Frames whose reference is narrow have none. */
export function bandwidths(reference: Ear, test: Ear): { reference: number; test: number } | undefined {
  let floor = 0;
  for (let bin = FLOOR_BIN; bin < BINS; bin++) floor = Math.max(floor, test.power[bin]);
  let referenceWidth = FLOOR_BIN;
  while (referenceWidth > 0 && reference.power[referenceWidth - 1] <= 10 * floor) referenceWidth--;
  if (referenceWidth <= NARROWEST_BANDWIDTH) return undefined;
  let testWidth = referenceWidth;
  while (testWidth > 0 && test.power[testWidth - 1] < Math.sqrt(10) * floor) testWidth--;
  return { reference: referenceWidth, test: testWidth };
}

/** The masking threshold lies 3 dB under the excitation up to 12 Bark, and lower from there. */
export const MASK_OFFSET = perBand((_, band) => fromDecibels(Math.max(3, 0.25 * band * BARKS_PER_BAND)));
const noiseBins = new Float64Array(BANDED_BINS);
const noiseBands = new Float64Array(BANDS);

/** The mean and the largest of the bands' noise-to-mask ratios. */
export function noiseToMask(reference: Ear, test: Ear): { mean: number; largest: number } {
  for (let bin = 0; bin < BANDED_BINS; bin++) {
    const difference = Math.sqrt(reference.weightedPower[bin]) - Math.sqrt(test.weightedPower[bin]);
    noiseBins[bin] = difference * difference;
  }
  groupIntoBands(noiseBins, noiseBands);
  let sum = 0;
  let largest = 0;
  for (let band = 0; band < BANDS; band++) {
    const ratio = (noiseBands[band] * MASK_OFFSET[band]) / reference.excitation[band];
    sum += ratio;
    largest = Math.max(largest, ratio);
  }
  return { mean: sum / BANDS, largest };
}
