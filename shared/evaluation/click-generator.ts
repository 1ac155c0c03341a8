/**
 * Artificial record clicks (Brandt, Doclo, Gerkmann & Bitzer 2017, section 1, after Välimäki et al. 2008):
 * impulses at gamma-distributed intervals, with lognormal heights, through a low-pass filter that keeps changing.
 */
import { msToSamples } from "../engine/basics/block.ts";
import { type Random, seededRandom } from "../engine/dsp/random.ts";

const INTERVAL_SHAPE = 0.2;
const INTERVAL_SCALE_SECONDS = 2433.8 / 44100;
const LOG_HEIGHT_MEAN = -3.63;
const LOG_HEIGHT_DEVIATION = 0.74;
const FILTER_BLOCK_MS = 25;
const LOWEST_CUTOFF_HZ = 2205;
const HIGHEST_CUTOFF_HZ = 11025;
/** By then the slowest filter's response has fallen by 200 dB. */
const RESPONSE_MS = 4;
/** When the density sets the SNR, clicks are as loud as they are at this SNR and the usual density. */
const USUAL_SNR_DB = 30;
const SNR_TOLERANCE_DB = 0.1;
const MOST_ATTEMPTS = 200;

export interface Clicks {
  /** To be added to the music. Zero between clicks. */
  disturbance: Float64Array;
  /** Where each click starts, in order. */
  positions: number[];
}

/** Marsaglia & Tsang's method, with their step down to shapes under 1. The scale is 1. */
function gammaVariate(random: Random, shape: number): number {
  const d = shape + 2 / 3;
  for (;;) {
    const x = random.normal();
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.uniform()) < (x * x) / 2 + d - d * v + d * Math.log(v)) {
      return d * v * random.uniform() ** (1 / shape);
    }
  }
}

/** Of a third-order Butterworth low-pass: 1 / ((s + 1)(s² + s + 1)) under the bilinear transform. */
export function butterworthResponse(cutoffHz: number, sampleRate: number): Float64Array {
  const k = Math.tan(Math.PI * Math.min(cutoffHz / sampleRate, 0.45));
  const [k2, k3] = [k * k, k * k * k];
  const a0 = 1 + 2 * k + 2 * k2 + k3;
  const feedback = [-3 - 2 * k + 2 * k2 + 3 * k3, 3 - 2 * k - 2 * k2 + 3 * k3, -1 + 2 * k - 2 * k2 + k3];
  const response = new Float64Array(msToSamples(RESPONSE_MS, sampleRate));
  for (let n = 0; n < response.length; n++) {
    let sum = n < 4 ? k3 * (n % 3 === 0 ? 1 : 3) : 0;
    for (let lag = 1; lag <= Math.min(3, n); lag++) sum -= feedback[lag - 1] * response[n - lag];
    response[n] = sum / a0;
  }
  return response;
}

/** The paper's default disturbance; `spacing` stretches its intervals, which average 11 ms. */
export function generateClicks(length: number, sampleRate: number, seed: number, spacing = 1): Clicks {
  const random = seededRandom(seed);
  const interval = (): number =>
    gammaVariate(random, INTERVAL_SHAPE) * INTERVAL_SCALE_SECONDS * spacing * sampleRate;
  const blockLength = msToSamples(FILTER_BLOCK_MS, sampleRate);
  const disturbance = new Float64Array(length);
  const positions: number[] = [];
  let block = -1;
  let response: Float64Array = new Float64Array(0);
  for (let at = Math.floor(interval()); at < length; at += Math.max(1, Math.round(interval()))) {
    if (Math.floor(at / blockLength) > block) {
      block = Math.floor(at / blockLength);
      const cutoff = LOWEST_CUTOFF_HZ + random.uniform() * (HIGHEST_CUTOFF_HZ - LOWEST_CUTOFF_HZ);
      response = butterworthResponse(cutoff, sampleRate);
    }
    const sign = random.uniform() < 0.5 ? -1 : 1;
    const height = sign * Math.exp(LOG_HEIGHT_MEAN + LOG_HEIGHT_DEVIATION * random.normal());
    for (let n = 0; n < Math.min(response.length, length - at); n++)
      disturbance[at + n] += height * response[n];
    positions.push(at);
  }
  return { disturbance, positions };
}

export interface ClickRequest {
  sampleRate: number;
  snrDb: number;
  /** What is changed to reach the SNR: the clicks' level, or their number. */
  by: "gain" | "density";
  seed: number;
}

function energyOf(samples: Float64Array): number {
  let energy = 0;
  for (let n = 0; n < samples.length; n++) energy += samples[n] * samples[n];
  return energy;
}

/**
 * Clicks for this music at the given SNR. By density, a short piece at a high SNR has so few clicks that
 * no draw may come within 0.1 dB; the nearest is then scaled to fit.
 */
export function clicksAtSnr(music: Float64Array, { sampleRate, snrDb, by, seed }: ClickRequest): Clicks {
  let nearest = generateClicks(music.length, sampleRate, seed);
  if (by === "density") {
    const wantedEnergy = energyOf(nearest.disturbance) * 10 ** ((USUAL_SNR_DB - snrDb) / 10);
    const excessDb = ({ disturbance }: Clicks): number =>
      10 * Math.log10(energyOf(disturbance) / wantedEnergy);
    let smallestMiss = Math.abs(excessDb(nearest));
    let spacing = 10 ** ((snrDb - USUAL_SNR_DB) / 10);
    for (let attempt = 1; attempt <= MOST_ATTEMPTS && smallestMiss > SNR_TOLERANCE_DB; attempt++) {
      const clicks = generateClicks(music.length, sampleRate, Math.imul(seed, 7919) + attempt, spacing);
      const excess = excessDb(clicks);
      if (Math.abs(excess) < smallestMiss) [nearest, smallestMiss] = [clicks, Math.abs(excess)];
      // Shrinking steps average out the luck of each draw.
      spacing *= 10 ** (Math.max(-3, Math.min(3, excess)) / 10 / attempt);
    }
  }
  const energy = energyOf(nearest.disturbance);
  const gain = energy > 0 ? Math.sqrt(energyOf(music) / energy) * 10 ** (-snrDb / 20) : 0;
  return { disturbance: nearest.disturbance.map((sample) => gain * sample), positions: nearest.positions };
}
