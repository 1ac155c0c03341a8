/** Measures the gain, polarity and delay between the walls, in the bins where they agree best. */
import type { AudioSource } from "../../../contract/audio.ts";
import { fftSizeFor, planFft } from "../../dsp/fft.ts";
import { withKernels } from "../../kernels/kernels.ts";
import { hannWindow } from "../pitch/low-band.ts";
import { readPadded } from "../streams/blocks.ts";
import { type Match, matchWalls, type Spectra } from "./match.ts";
import { BASS_HERTZ, plainLean, type Walls } from "./walls.ts";

export { describeWalls, type Walls, wallsSchema } from "./walls.ts";

const WINDOW_SECONDS = 0.04;
const MOST_WINDOWS = 300;
const HIGHEST_HERTZ = 12_000;
/** A wall with less than this share of the other's power, and none of its music, is dead. */
const DEAD_SHARE = 0.01;
/** Music stands this many times above the power of the bins about it. */
const PROMINENCE = 10;
const FLOOR_BINS = 24;
/** A partial whose difference has this share of its power is not in the middle. */
const OFF_CENTRE = 0.03;
const MOST_OFF_CENTRE_SHARE = 0.25;

async function sampleSpectra(source: AudioSource): Promise<Spectra & { identical: boolean }> {
  const { sampleRate, frames } = source.info;
  const size = fftSizeFor(Math.max(64, WINDOW_SECONDS * sampleRate));
  const bins = Math.min(size / 2, Math.ceil((HIGHEST_HERTZ * size) / sampleRate));
  const window = hannWindow(size);
  const count = Math.max(1, Math.min(MOST_WINDOWS, Math.floor((2 * frames) / size) - 1));
  const windows: Spectra["windows"] = [];
  let identical = true;
  for (let i = 0; i < count; i++) {
    const walls = await readPadded(source, Math.round(((i + 0.5) * (frames - size)) / count), size);
    identical &&= walls[0].every((value, n) => value === walls[1][n]);
    withKernels((kernels) => {
      const fft = planFft(kernels, size);
      const [left, right] = walls.map((samples) => {
        for (let n = 0; n < size; n++) fft.samples[n] = window[n] * samples[n];
        fft.forward();
        return fft.spectrum.slice(0, 2 * bins);
      });
      windows.push({ left, right });
    });
  }
  return { windows, size, bins, sampleRate, identical };
}

/** For each window, the powers of the matched walls' sum S and difference D, and Re(S·D*). */
function* matchedPowers({ windows, size, bins }: Spectra, { gain, inverted, delay }: Match) {
  const scale = (inverted ? -1 : 1) / gain;
  const cosines = new Float64Array(bins).map((_, k) => scale * Math.cos((2 * Math.PI * k * delay) / size));
  const sines = new Float64Array(bins).map((_, k) => scale * Math.sin((2 * Math.PI * k * delay) / size));
  const [sum, difference, cross] = [0, 1, 2].map(() => new Float64Array(bins));
  for (const { left, right } of windows) {
    for (let k = 0; k < bins; k++) {
      const re = right[2 * k] * cosines[k] - right[2 * k + 1] * sines[k];
      const im = right[2 * k] * sines[k] + right[2 * k + 1] * cosines[k];
      sum[k] = (left[2 * k] + re) ** 2 + (left[2 * k + 1] + im) ** 2;
      difference[k] = (left[2 * k] - re) ** 2 + (left[2 * k + 1] - im) ** 2;
      cross[k] = left[2 * k] ** 2 + left[2 * k + 1] ** 2 - re * re - im * im;
    }
    yield { sum, difference, cross };
  }
}

const floorOf = (powers: Float64Array): number => powers.slice().sort()[powers.length >> 1];

/** Noise differs between the walls too, but only stereo music leaves partials standing in their difference. */
function isStereo(spectra: Spectra, match: Match): boolean {
  const binOf = (hertz: number): number => Math.ceil((hertz * spectra.size) / spectra.sampleRate);
  const end = Math.min(spectra.bins, binOf(5000)) - FLOOR_BINS;
  let [offCentre, total] = [0, 0];
  for (const { sum, difference } of matchedPowers(spectra, match)) {
    for (let first = binOf(BASS_HERTZ); first < end; first += FLOOR_BINS) {
      const [sumFloor, differenceFloor] = [sum, difference].map((p) =>
        floorOf(p.subarray(first, first + FLOOR_BINS)),
      );
      for (let k = first; k < first + FLOOR_BINS; k++) {
        const power = sum[k] + difference[k];
        if (power <= PROMINENCE * (sumFloor + differenceFloor)) continue;
        total += Math.sqrt(power);
        if (difference[k] > Math.max(OFF_CENTRE * power, PROMINENCE * differenceFloor))
          offCentre += Math.sqrt(power);
      }
    }
  }
  return offCentre > MOST_OFF_CENTRE_SHARE * total;
}

/** Rumble is mostly vertical, and is cancelled only at one lean. The moments and bins with least music show it. */
function bassLeanOf(spectra: Spectra, match: Match): number {
  const end = Math.min(spectra.bins - 1, (BASS_HERTZ * spectra.size) / spectra.sampleRate);
  const plain = plainLean(match.gain);
  let [crosses, powers, spread] = [0, 0, 0];
  for (const { sum, difference, cross } of matchedPowers(spectra, match)) {
    let windowCross = 0;
    for (let k = 1; k < end; k++) {
      const about = sum[k - 1] + sum[k] + sum[k + 1] + 1e-3 * difference[k];
      if (about === 0) continue;
      windowCross += (cross[k] + plain * difference[k]) / about;
      powers += difference[k] / about;
    }
    crosses += windowCross;
    spread += windowCross ** 2;
  }
  const move = (-crosses / powers) * Math.max(0, 1 - (6 * spread) / crosses ** 2);
  // No noise calls for more than one wall alone: beyond that, it is music left by unlike responses.
  const lean = Math.abs(plain + move) < 1.2 ? plain + move : plain;
  return Number(Math.max(-1, Math.min(1, lean)).toFixed(3)) + 0;
}

export async function findWalls(source: AudioSource): Promise<Walls> {
  if (source.info.channels !== 2) return { kind: source.info.channels === 1 ? "identical" : "stereo" };
  const spectra = await sampleSpectra(source);
  if (spectra.identical) return { kind: "identical" };
  const { match, leftPower, rightPower } = matchWalls(spectra);
  if (match && !isStereo(spectra, match))
    return { kind: "mono", ...match, bassLean: bassLeanOf(spectra, match) };
  if (rightPower < DEAD_SHARE * leftPower) return { kind: "left" };
  return { kind: leftPower < DEAD_SHARE * rightPower ? "right" : "stereo" };
}
