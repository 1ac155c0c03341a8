/**
 * The frames and critical bands of PEAQ's FFT ear model. Throughout this folder the constants are those of
 * ITU-R BS.1387-1, in the form that P. Kabal gives them (An Examination and Interpretation of ITU-R BS.1387, 2002).
 */

export const PEAQ_SAMPLE_RATE = 48000;
export const FRAME = 2048;
export const HOP = FRAME / 2;
export const BINS = FRAME / 2;
export const BIN_HZ = PEAQ_SAMPLE_RATE / FRAME;
export const BANDS = 109;
export const BARKS_PER_BAND = 0.25;

const LOWEST_HZ = 80;
const HIGHEST_HZ = 18000;
const LEAST_BAND_ENERGY = 1e-12;

const toBarks = (hz: number): number => 7 * Math.asinh(hz / 650);
const toHz = (barks: number): number => 650 * Math.sinh(barks / 7);
const edgeBarks = (band: number): number =>
  Math.min(toBarks(LOWEST_HZ) + band * BARKS_PER_BAND, toBarks(HIGHEST_HZ));

export const fromDecibels = (decibels: number): number => 10 ** (decibels / 10);

/** For positive bases. Several times faster than `**`. */
export const raise = (base: number, exponent: number): number => Math.exp(exponent * Math.log(base));

/** A table of one value for each band. */
export function perBand(value: (centreHz: number, band: number) => number): Float64Array {
  return Float64Array.from({ length: BANDS }, (_, band) =>
    value(toHz((edgeBarks(band) + edgeBarks(band + 1)) / 2), band),
  );
}

export const INTERNAL_NOISE = perBand((hz) => fromDecibels(1.456 * (hz / 1000) ** -0.8));

/** How much of a smoothed value survives a frame. Time constants fall from the given one at 100 Hz to 8 ms. */
export function decayPerFrame(secondsAt100Hz: number): Float64Array {
  return perBand((hz) => Math.exp(-HOP / PEAQ_SAMPLE_RATE / (0.008 + (100 / hz) * (secondsAt100Hz - 0.008))));
}

/** Band edges on a scale where bin k covers k up to k + 1. */
const EDGES = Float64Array.from({ length: BANDS + 1 }, (_, band) => toHz(edgeBarks(band)) / BIN_HZ + 0.5);

/** The bins from here up lie above every band. */
export const BANDED_BINS = Math.ceil(EDGES[BANDS]);

/** Sums the bins' energy by band. A bin on an edge is shared in proportion. */
export function groupIntoBands(bins: Float64Array, bands: Float64Array): void {
  for (let band = 0; band < BANDS; band++) {
    const first = Math.floor(EDGES[band]);
    const last = Math.floor(EDGES[band + 1]);
    let energy = bins[last] * (EDGES[band + 1] - last) - bins[first] * (EDGES[band] - first);
    for (let bin = first; bin < last; bin++) energy += bins[bin];
    bands[band] = Math.max(energy, LEAST_BAND_ENERGY);
  }
}
