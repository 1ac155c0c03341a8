/** Loudness by ITU-R BS.1770-4, and its range by EBU Tech 3342. */
import type { AudioSource } from "../../../contract/audio.ts";
import { release } from "../../basics/samples.ts";
import type { Loudness } from "../../../contract/finish.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { kWeightingTerms } from "./k-weighting.ts";
import { peakMeter } from "./true-peak.ts";

export { kWeighting } from "./k-weighting.ts";

export interface Reading {
  /** The K-weighted mean square of each whole 100 ms, summed over the channels. */
  energies: Float64Array;
  /** With full scale at 1. */
  truePeak: number;
  samplePeak: number;
}

const STEPS_A_SECOND = 10;
const MOMENTARY_STEPS = 4;
const SHORT_TERM_STEPS = 30;
const ABSOLUTE_GATE_LUFS = -70;
const INTEGRATED_GATE_LU = -10;
const RANGE_GATE_LU = -20;
const FRAMES_A_READ = 1 << 15;
/** Two channels' four delays. */
const STATE_OF_PAIR = 8;

const SURROUND = 1.41;
/** For the usual order of each number of channels. The low-frequency channel does not count. Any other weighs 1. */
const WEIGHTS: Partial<Record<number, number[]>> = {
  4: [1, 1, SURROUND, SURROUND],
  5: [1, 1, 1, SURROUND, SURROUND],
  6: [1, 1, 1, 0, SURROUND, SURROUND],
  7: [1, 1, 1, 0, SURROUND, SURROUND, SURROUND],
  8: [1, 1, 1, 0, SURROUND, SURROUND, SURROUND, SURROUND],
};

/** Takes the next frames, which `edges` cut into steps, and gives each step's energy. */
function energyMeter({ sampleRate, channels: count }: AudioSource["info"]) {
  const terms = kWeightingTerms(sampleRate);
  const weightOf = (channel: number) => (channel < count ? (WEIGHTS[count]?.[channel] ?? 1) : 0);
  const states = Array.from({ length: Math.ceil(count / 2) }, () => new Float64Array(STATE_OF_PAIR));
  return (channels: Float64Array[], edges: number[]): Float64Array => {
    const energies = new Float64Array(edges.length - 1);
    states.forEach((kept, pair) =>
      withKernels((kernels) => {
        const [left, right = left] = channels
          .slice(2 * pair, 2 * pair + 2)
          .map((samples) => scratch(Float64Array, samples).byteOffset);
        const termsAt = scratch(Float64Array, terms).byteOffset;
        const state = scratch(Float64Array, kept);
        const sums = scratch(Float64Array, 2);
        for (let step = 0; step < energies.length; step++) {
          const frames = edges[step + 1] - edges[step];
          const skipped = edges[step] * Float64Array.BYTES_PER_ELEMENT;
          kernels.weighPair(
            left + skipped,
            right + skipped,
            frames,
            termsAt,
            state.byteOffset,
            sums.byteOffset,
          );
          energies[step] += (weightOf(2 * pair) * sums[0] + weightOf(2 * pair + 1) * sums[1]) / frames;
        }
        kept.set(state);
      }),
    );
    return energies;
  };
}

export async function measure(source: AudioSource): Promise<Reading> {
  const { sampleRate, frames, channels } = source.info;
  const edgeOf = (step: number) => Math.floor((step * sampleRate) / STEPS_A_SECOND);
  const stepsARead = Math.ceil((FRAMES_A_READ * STEPS_A_SECOND) / sampleRate);
  const energiesOf = energyMeter(source.info);
  const peaks = peakMeter(channels);
  const energies: number[] = [];
  for (let step = 0; edgeOf(step) < frames; step += stepsARead) {
    const start = edgeOf(step);
    const length = Math.min(frames, edgeOf(step + stepsARead)) - start;
    const samples = await source.read(start, length);
    const edges = Array.from({ length: stepsARead + 1 }, (_, i) => edgeOf(step + i) - start);
    energies.push(
      ...energiesOf(
        samples,
        edges.filter((edge) => edge <= length),
      ),
    );
    peaks.add(samples);
    release(samples);
  }
  return { energies: Float64Array.from(energies), ...peaks.end() };
}

const lufsOf = (energy: number): number => -0.691 + 10 * Math.log10(energy);
const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const largestOf = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), 0);

/** The mean of every run of `steps` energies. */
function windowsOf(energies: number[], steps: number): number[] {
  return energies.slice(steps - 1).map((_, first) => meanOf(energies.slice(first, first + steps)));
}

function gated(windows: number[], relativeLu: number): number[] {
  const audible = windows.filter((energy) => lufsOf(energy) > ABSOLUTE_GATE_LUFS);
  const gate = meanOf(audible) * 10 ** (relativeLu / 10);
  return audible.filter((energy) => energy > gate);
}

/** From the 10th percentile to the 95th, by nearest rank as in ffmpeg. Tech 3342's sample code may take the next rank. */
function rangeOf(shortTerm: number[]): number {
  const sorted = Float64Array.from(gated(shortTerm, RANGE_GATE_LU)).sort();
  const percentile = (share: number) => lufsOf(sorted[Math.max(0, Math.round(sorted.length * share) - 1)]);
  return percentile(0.95) - percentile(0.1);
}

/** Of the readings one after another, as they would measure after a gain. */
export function loudnessOf(readings: Reading[], gainDb = 0): Loudness {
  const power = 10 ** (gainDb / 10);
  const energies = readings.flatMap((reading) => Array.from(reading.energies, (energy) => energy * power));
  const momentary = windowsOf(energies, MOMENTARY_STEPS);
  const shortTerm = windowsOf(energies, SHORT_TERM_STEPS);
  const values: Required<Loudness> = {
    integrated: lufsOf(meanOf(gated(momentary, INTEGRATED_GATE_LU))),
    range: rangeOf(shortTerm),
    maxTruePeak: 20 * Math.log10(largestOf(readings.map(({ truePeak }) => truePeak))) + gainDb,
    maxMomentary: lufsOf(largestOf(momentary)),
    maxShortTerm: lufsOf(largestOf(shortTerm)),
  };
  return Object.fromEntries(Object.entries(values).filter(([, value]) => Number.isFinite(value)));
}
