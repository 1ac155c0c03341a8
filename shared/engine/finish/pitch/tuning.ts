/** How far the music lies from equal temperament at A = 440 Hz: the circular mean of its held partials' pitches. */
import type { AudioSource } from "../../../contract/audio.ts";
import { fftSizeFor } from "../../dsp/fft.ts";
import { hannWindow, type LowBand, lowBandOf, powerSpectra } from "./low-band.ts";

export interface Tuning {
  /** Within ±50. Sharp is positive. */
  cents: number;
  /** From 0 to 1: how well the partials agree. */
  confidence: number;
}

const WINDOW_SECONDS = 0.25;
const HOP_SECONDS = 0.07;
const EXCERPT_SECONDS = 2;
const MOST_EXCERPTS = 30;
const [LOWEST_HERTZ, HIGHEST_HERTZ] = [100, 2500];
/** A partial has this many times the power of the spectrum a few bins away, on both sides. */
const PROMINENCE = 10;
/** From one window to the next, a held partial moves and fades by less than this. Speech glides, and drums die away. */
const HELD_CENTS = 15;
const HELD_POWER = 0.4;
const LEAST_HELD_SHARE = 0.07;
const LEAST_AGREEMENT = 0.3;

interface Peak {
  hertz: number;
  power: number;
}

const centsOf = (ratio: number): number => 1200 * Math.log2(ratio);

/** The turntable's hum is held for ever, and says nothing of the music. */
const isMains = (hertz: number): boolean =>
  hertz < 650 && [50, 60].some((mains) => Math.abs(hertz / (mains * Math.round(hertz / mains)) - 1) < 0.001);

function peaksOf(powers: Float64Array, hertzPerBin: number): Peak[] {
  const reach = Math.ceil(3 / WINDOW_SECONDS / hertzPerBin);
  const first = Math.max(reach, Math.ceil(LOWEST_HERTZ / hertzPerBin));
  const peaks: Peak[] = [];
  for (let bin = first; bin < powers.length - reach; bin++) {
    const power = powers[bin];
    if (power <= powers[bin - 1] || power < powers[bin + 1]) continue;
    if (power < PROMINENCE * Math.max(powers[bin - reach], powers[bin + reach])) continue;
    const [below, above] = [powers[bin - 1], powers[bin + 1]].map((side) => Math.log(side / power + 1e-30));
    const hertz = (bin + (0.5 * (below - above)) / (below + above)) * hertzPerBin;
    if (!isMains(hertz)) peaks.push({ hertz, power });
  }
  return peaks;
}

/** The power spectra of one excerpt after another, summed over the channels. */
async function* spectraOf(band: LowBand, size: number): AsyncGenerator<Float64Array[]> {
  const window = hannWindow(Math.round(WINDOW_SECONDS * band.rate));
  const hop = Math.round(HOP_SECONDS * band.rate);
  const excerpts = Math.max(
    1,
    Math.min(MOST_EXCERPTS, Math.floor(band.frames / (EXCERPT_SECONDS * band.rate))),
  );
  const spacing = Math.floor(band.frames / excerpts);
  const length = Math.min(spacing, Math.round(1.5 * EXCERPT_SECONDS * band.rate));
  const bins = Math.min(size / 2, Math.round((HIGHEST_HERTZ * size) / band.rate));
  const starts = Array.from({ length: Math.floor((length - window.length) / hop) + 1 }, (_, i) => i * hop);
  for (let i = 0; i < excerpts; i++) {
    const channels = await band.read(i * spacing + ((spacing - length) >> 1), length);
    const [sums, ...others] = channels.map((samples) => powerSpectra(samples, starts, window, size, bins));
    for (const other of others)
      sums.forEach((sum, row) => other[row].forEach((power, bin) => (sum[bin] += power)));
    yield sums;
  }
}

export async function findTuning(source: AudioSource): Promise<Tuning | null> {
  const band = lowBandOf(source);
  if (band.rate < 8 * LOWEST_HERTZ) return null;
  const size = fftSizeFor(1.5 * WINDOW_SECONDS * band.rate);
  const hertzPerBin = band.rate / size;
  let [re, im, total, heldLoudness, loudness] = [0, 0, 0, 0, 0];
  for await (const spectra of spectraOf(band, size)) {
    let before: Peak[] = [];
    for (const powers of spectra) {
      const peaks = peaksOf(powers, hertzPerBin);
      let heldPower = 0;
      for (const { hertz, power } of peaks) {
        const reach = (hertz * HELD_CENTS * Math.LN2) / 1200;
        const earlier = before.find((peak) => Math.abs(peak.hertz - hertz) < reach);
        if (!earlier || power < HELD_POWER * earlier.power) continue;
        const angle = (2 * Math.PI * centsOf(Math.sqrt(hertz * earlier.hertz) / 440)) / 100;
        const weight = Math.sqrt(power);
        re += weight * Math.cos(angle);
        im += weight * Math.sin(angle);
        total += weight;
        heldPower += power;
      }
      before = peaks;
      const power = powers.subarray(Math.ceil(LOWEST_HERTZ / hertzPerBin)).reduce((sum, p) => sum + p, 0);
      // A Hann window spreads a partial over one and a half of its own bins.
      if (power > 0) heldLoudness += (1.5 * heldPower) / (WINDOW_SECONDS * hertzPerBin) / Math.sqrt(power);
      loudness += Math.sqrt(power);
    }
  }
  const confidence = Math.hypot(re, im) / total;
  if (!(heldLoudness > LEAST_HELD_SHARE * loudness && confidence > LEAST_AGREEMENT)) return null;
  return { cents: (100 * Math.atan2(im, re)) / (2 * Math.PI), confidence };
}
