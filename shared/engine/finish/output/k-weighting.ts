/** The K-weighting of ITU-R BS.1770-4. It gives coefficients for 48 kHz; these analogue values yield them, and serve any rate. */

const SHELF = {
  hertz: 1681.974450955533,
  q: 0.7071752369554196,
  gainDb: 3.999843853973347,
  middle: 0.4996667741545416,
};
const HIGH_PASS = { hertz: 38.13547087602444, q: 0.5003270373238773 };
const HIGH_GAIN = 10 ** (SHELF.gainDb / 20);
const MIDDLE_GAIN = HIGH_GAIN ** SHELF.middle;
const STANDARD_RATE = 48_000;

/** The bilinear transform of 1 + s/q + s². A corner that the rate cannot hold is brought under Nyquist. */
function polesOf({ hertz, q }: typeof HIGH_PASS, rate: number) {
  const k = Math.tan(Math.PI * Math.min(0.45, hertz / rate));
  const a0 = 1 + k / q + k * k;
  return { k, a0, a1: (2 * (k * k - 1)) / a0, a2: (1 - k / q + k * k) / a0 };
}

/** In the order that `weighPair` reads. */
export function kWeightingTerms(rate: number): number[] {
  const { k, a0, a1, a2 } = polesOf(SHELF, rate);
  const middle = (MIDDLE_GAIN * k) / SHELF.q;
  const zeros = [HIGH_GAIN + middle + k * k, 2 * (k * k - HIGH_GAIN), HIGH_GAIN - middle + k * k];
  const highPass = polesOf(HIGH_PASS, rate);
  return [...zeros.map((term) => term / a0), a1, a2, highPass.a1, highPass.a2];
}

/** The standard's numerator of 1, -2, 1 leaves the high-pass with this gain. */
const PASSED_GAIN = polesOf(HIGH_PASS, STANDARD_RATE).a0;

/** The gain in power. */
export function kWeighting(hertz: number): number {
  const [u, v] = [hertz / SHELF.hertz, hertz / HIGH_PASS.hertz];
  const shelf =
    ((1 - HIGH_GAIN * u * u) ** 2 + ((MIDDLE_GAIN * u) / SHELF.q) ** 2) /
    ((1 - u * u) ** 2 + (u / SHELF.q) ** 2);
  return (shelf * PASSED_GAIN ** 2 * v ** 4) / ((1 - v * v) ** 2 + (v / HIGH_PASS.q) ** 2);
}
