/** How well each possible fundamental explains the peaks of the spectrum, from moment to moment. */
import { fftSizeFor } from "../../dsp/fft.ts";
import { hannWindow, powerSpectra } from "../pitch/low-band.ts";

const WINDOW_SECONDS = 1.6;
const HOP_SECONDS = 0.4;
export const STEP_HERTZ = 0.025;
/** Above this, drift smears a harmonic over the window. */
export const ROUGH_HARMONICS = 16;
const FLOOR_HERTZ = 16;
/** A peak's prominence tends to this, so that a loud note does not outvote several harmonics. */
const MOST_PROMINENCE = 8;
/** A peak speaks for the frequencies this near it. */
const PEAK_HERTZ = 0.7;
/** How many peaks on each side a peak may be the side lobe of. */
const LOBES = 8;

interface Peak {
  hertz: number;
  /** About the logarithm of its power over that of the bins nearby. */
  prominence: number;
}

export interface Peaks {
  /** The frame at the middle of each window. */
  centres: number[];
  windows: Peak[][];
}

/** The fundamentals that are tried: `count` of them, STEP_HERTZ apart. */
export interface Range {
  lowest: number;
  count: number;
}

export const rangeOf = (lowest: number, highest: number): Range => ({
  lowest,
  count: Math.ceil((highest - lowest) / STEP_HERTZ) + 1,
});

export const hertzAt = (range: Range, step: number): number => range.lowest + step * STEP_HERTZ;

/** Of a peak's side lobes in a Hann window, in power, with 6 dB to spare. */
function lobeShare(hertz: number): number {
  const bins = Math.max(2, Math.abs(hertz) * WINDOW_SECONDS);
  return (2 / (Math.PI * bins * (bins * bins - 1))) ** 2;
}

function peaksOf(powers: Float64Array, hertzPerBin: number): Peak[] {
  const floorBins = Math.round(FLOOR_HERTZ / hertzPerBin);
  const floors = new Float64Array(Math.ceil(powers.length / floorBins));
  floors.forEach((_, i) => {
    const first = Math.min(i * floorBins, powers.length - floorBins);
    for (let bin = first; bin < first + floorBins; bin += 2)
      floors[i] += Math.log(powers[bin] + 1e-20) / Math.ceil(floorBins / 2);
  });
  const summits: number[] = [];
  for (let bin = floorBins; bin < powers.length - 1; bin++)
    if (powers[bin] > powers[bin - 1] && powers[bin] >= powers[bin + 1]) summits.push(bin);
  const peaks: Peak[] = [];
  summits.forEach((bin, i) => {
    const position = Math.min(floors.length - 1.001, bin / floorBins - 0.5);
    const below = Math.floor(position);
    const floor = floors[below] + (position - below) * (floors[below + 1] - floors[below]);
    const above = Math.log(powers[bin]) - floor - 1;
    if (!(above > 0)) return;
    for (let j = Math.max(0, i - LOBES); j < Math.min(summits.length, i + LOBES + 1); j++)
      if (powers[bin] < powers[summits[j]] * lobeShare((summits[j] - bin) * hertzPerBin)) return;
    const before = Math.log(powers[bin - 1] / powers[bin] + 1e-30);
    const after = Math.log(powers[bin + 1] / powers[bin] + 1e-30);
    const hertz = (bin + (0.5 * (before - after)) / (before + after)) * hertzPerBin;
    peaks.push({ hertz, prominence: (above * MOST_PROMINENCE) / (above + MOST_PROMINENCE) });
  });
  return peaks;
}

/** The peaks of every channel, up to `highestHertz`. */
export function findPeaks(channels: Float64Array[], rate: number, highestHertz: number): Peaks {
  const window = hannWindow(Math.min(channels[0].length, Math.round(WINDOW_SECONDS * rate)));
  const size = fftSizeFor(1.2 * WINDOW_SECONDS * rate);
  const lastStart = channels[0].length - window.length;
  const hops = Math.round(lastStart / (HOP_SECONDS * rate));
  const starts = Array.from({ length: hops + 1 }, (_, i) => Math.floor((i * lastStart) / (hops || 1)));
  const bins = Math.min(size / 2, Math.ceil(((highestHertz + FLOOR_HERTZ) * size) / rate));
  const spectra = channels.map((samples) => powerSpectra(samples, starts, window, size, bins));
  return {
    centres: starts.map((start) => start + window.length / 2),
    windows: starts.map((_, i) => spectra.flatMap((powers) => peaksOf(powers[i], rate / size))),
  };
}

/** For each window, each fundamental's score. Each harmonic counts once, in the channel that shows it best. */
export function salienceOf({ windows }: Peaks, range: Range, harmonics: number[]): Float32Array[] {
  const own = new Float32Array(range.count);
  return windows.map((peaks) => {
    const row = new Float32Array(range.count);
    for (const harmonic of harmonics) {
      const weight = 1 / Math.sqrt(Math.max(1, harmonic / 3));
      const reach = Math.max(1.5, PEAK_HERTZ / harmonic / STEP_HERTZ);
      own.fill(0);
      for (const { hertz, prominence } of peaks) {
        const middle = (hertz / harmonic - range.lowest) / STEP_HERTZ;
        const last = Math.min(range.count - 1, middle + reach);
        for (let step = Math.max(0, Math.ceil(middle - reach)); step <= last; step++) {
          const score = weight * prominence * (1 - ((step - middle) / reach) ** 2);
          if (score <= own[step]) continue;
          row[step] += score - own[step];
          own[step] = score;
        }
      }
    }
    return row;
  });
}

/** Without the peaks that a fundamental of `hertz` in each window explains. */
export function unexplained({ centres, windows }: Peaks, hertz: number[]): Peaks {
  const isApart = (peak: Peak, fundamental: number): boolean =>
    Math.abs(peak.hertz - fundamental * Math.round(peak.hertz / fundamental)) > PEAK_HERTZ;
  return { centres, windows: windows.map((peaks, i) => peaks.filter((peak) => isApart(peak, hertz[i]))) };
}
