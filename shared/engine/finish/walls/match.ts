/** The gain and delay between two walls, by cross-correlation weighted by coherence (Knapp & Carter 1976). */
import { BASS_HERTZ } from "./leans.ts";
import { type MonoWalls, MOST_DELAY_FRAMES } from "./walls.ts";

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
const DELAY_COST = 0.02;
const LEAST_COHERENCE = 0.25;
const MOST_WEIGHT = 1e4;
/** Beyond this gain, the weak wall has only the other's crosstalk. */
const MOST_MATCHED_GAIN = 12;
/** The share of the weight that one delay must explain. */
const LEAST_AGREEMENT = 0.7;

interface Bin {
  /** In radians a frame. */
  omega: number;
  /** The radians by which the right wall lags. */
  phase: number;
  gain: number;
  /** The music's power over the noise's. */
  weight: number;
}

function delayOf(bins: Bin[], sampleRate: number): { delay: number; inverted: boolean; agreement: number } {
  const most = Math.min(MOST_DELAY_FRAMES - 1, MOST_DELAY_SECONDS * sampleRate);
  // The square root lets the whole band choose among the peaks, and not its one strongest partial.
  const weights = bins.map(({ weight }) => Math.sqrt(weight));
  const correlationAt = (delay: number): number =>
    bins.reduce((sum, { omega, phase }, i) => sum + weights[i] * Math.cos(phase - omega * delay), 0);
  const step = Math.min(most, 0.4 / bins[bins.length - 1].omega);
  let [delay, best] = [0, 0];
  for (let i = -Math.floor(most / step); i * step <= most; i++) {
    const correlation = correlationAt(i * step);
    const score =
      Math.abs(correlation) * (1 - DELAY_COST * (Math.abs(i * step) / most + (correlation < 0 ? 1 : 0)));
    if (score > best) [delay, best] = [i * step, score];
  }
  const inverted = correlationAt(delay) < 0;
  for (let round = 0; round < 4; round++) {
    let [slope, curvature] = [0, 0];
    for (const { omega, phase, weight } of bins) {
      slope += weight * omega * Math.sin(phase - omega * delay);
      curvature += weight * omega * omega;
    }
    delay = Math.max(-most, Math.min(most, delay + ((inverted ? -1 : 1) * slope) / curvature));
  }
  return { delay, inverted, agreement: Math.abs(correlationAt(delay)) / weights.reduce((a, b) => a + b) };
}

/** A median, as hum may be alike in both walls at a gain of its own. */
function gainOf(bins: Bin[]): number {
  let left = bins.reduce((sum, { weight }) => sum + weight, 0) / 2;
  const rising = bins.toSorted((a, b) => a.gain - b.gain);
  return (rising.find(({ weight }) => (left -= weight) <= 0) ?? rising[0]).gain;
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
      weight,
    });
  }
  if (bins.length === 0) return { match: null, leftPower, rightPower };
  const { delay, inverted, agreement } = delayOf(bins, sampleRate);
  const gain = gainOf(bins);
  const matches = agreement > LEAST_AGREEMENT && Math.max(gain, 1 / gain) < MOST_MATCHED_GAIN;
  const match = { gain: Number(gain.toFixed(5)), inverted, delay: Number(delay.toFixed(4)) + 0 };
  return { match: matches ? match : null, leftPower, rightPower };
}
