/** The gain and delay between two walls, from their cross-spectrum. */
import { BASS_HERTZ, type MonoWalls, MOST_DELAY_FRAMES } from "./walls.ts";

export interface Spectra {
  /** Each bin is its real part and then its imaginary part. */
  windows: { left: Float64Array; right: Float64Array }[];
  size: number;
  bins: number;
  sampleRate: number;
}

export type Match = Pick<MonoWalls, "gain" | "inverted" | "delay">;

const MOST_DELAY_SECONDS = 0.001;
/** A single tone fits many delays, so the longest gives up this share of its score. */
const DELAY_COST = 0.005;
const LEAST_COHERENCE = 0.25;
const MOST_WEIGHT = 1e4;
/** Beyond this gain, the weak wall has only the other's crosstalk. */
const MOST_MATCHED_GAIN = 12;
/** The share of the common power that one delay must explain. */
const LEAST_AGREEMENT = 0.7;

interface Bin {
  /** In radians a frame. */
  omega: number;
  /** The radians by which the right wall lags. */
  phase: number;
  gain: number;
  /** What the walls have in common. */
  power: number;
  /** The music's power over the noise's. */
  weight: number;
}

/** The strongest of the music chooses the peak and the polarity, since vertical noise is coherent too. */
function roughDelayOf(bins: Bin[], most: number): { delay: number; sign: number; agreement: number } {
  const step = Math.min(most, 0.4 / bins[bins.length - 1].omega);
  const strongest = Math.max(...bins.map(({ power }) => power));
  const strong = bins.filter(({ power }) => power > 0.002 * strongest);
  const total = strong.reduce((sum, { power }) => sum + power, 0);
  let best = { delay: 0, sign: 1, agreement: 0 };
  for (let delay = -step * Math.floor(most / step); delay <= most; delay += step) {
    const correlation = strong.reduce(
      (sum, { omega, phase, power }) => sum + power * Math.cos(phase - omega * delay),
      0,
    );
    const doubt = DELAY_COST * ((delay / most) ** 2 + (correlation < 0 ? 1 : 0));
    const agreement = (Math.abs(correlation) / total) * (1 - doubt);
    if (agreement > best.agreement) best = { delay, sign: Math.sign(correlation), agreement };
  }
  return best;
}

const agreeing = (bins: Bin[], delay: number, sign: number): Bin[] =>
  bins.filter(({ omega, phase }) => sign * Math.cos(phase - omega * delay) > 0.5);

/** By Newton's method, in which the cleanest bins count most. */
function fineDelayOf(bins: Bin[], rough: number, sign: number): number {
  let delay = rough;
  for (let round = 0; round < 5; round++) {
    let [slope, curvature] = [0, 0];
    for (const { omega, phase, weight } of agreeing(bins, delay, sign)) {
      slope += weight * omega * Math.sin(phase - omega * delay);
      curvature += weight * omega * omega;
    }
    delay += (sign * slope) / curvature || 0;
  }
  return delay;
}

/** A median, as hum may be alike in both walls at a gain of its own. */
function gainOf(bins: Bin[]): number {
  let left = bins.reduce((sum, { weight }) => sum + weight, 0) / 2;
  const rising = bins.toSorted((a, b) => a.gain - b.gain);
  return (rising.find(({ weight }) => (left -= weight) <= 0) ?? rising[0]).gain;
}

function matchOf(bins: Bin[], sampleRate: number): Match | null {
  const most = Math.min(MOST_DELAY_FRAMES / 2, MOST_DELAY_SECONDS * sampleRate);
  const { delay: rough, sign, agreement } = roughDelayOf(bins, most);
  const delay = fineDelayOf(bins, rough, sign);
  const matched = agreeing(bins, delay, sign);
  if (agreement < LEAST_AGREEMENT || matched.length === 0 || Math.abs(delay) > 2 * most) return null;
  const gain = gainOf(matched);
  if (Math.max(gain, 1 / gain) > MOST_MATCHED_GAIN) return null;
  return { gain: Number(gain.toFixed(5)), inverted: sign < 0, delay: Number(delay.toFixed(4)) + 0 };
}

/** `match` is null where the walls share no music. */
export function matchWalls(spectra: Spectra): { match: Match | null; leftPower: number; rightPower: number } {
  const { windows, size, sampleRate } = spectra;
  const bins: Bin[] = [];
  let [leftPower, rightPower] = [0, 0];
  const leastCoherence = Math.max(LEAST_COHERENCE, 12 / (12 + windows.length));
  for (let k = Math.ceil((0.6 * BASS_HERTZ * size) / sampleRate); k < spectra.bins; k++) {
    let [ll, rr, re, im] = [0, 0, 0, 0];
    for (const { left, right } of windows) {
      ll += left[2 * k] ** 2 + left[2 * k + 1] ** 2;
      rr += right[2 * k] ** 2 + right[2 * k + 1] ** 2;
      re += left[2 * k] * right[2 * k] + left[2 * k + 1] * right[2 * k + 1];
      im += left[2 * k + 1] * right[2 * k] - left[2 * k] * right[2 * k + 1];
    }
    leftPower += ll;
    rightPower += rr;
    const coherence = (re * re + im * im) / (ll * rr);
    if (!(coherence > leastCoherence)) continue;
    const weight = coherence / (Math.max(0, 1 - coherence) + 1 / MOST_WEIGHT);
    bins.push({
      omega: (2 * Math.PI * k) / size,
      phase: Math.atan2(im, re),
      gain: Math.sqrt(rr / ll),
      power: Math.hypot(re, im),
      weight,
    });
  }
  return { match: bins.length > 0 ? matchOf(bins, sampleRate) : null, leftPower, rightPower };
}
