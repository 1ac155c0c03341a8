/**
 * Reads every harmonic's complex amplitude along the hum's phase at once: the samples are spread over cells of
 * the cycle, the cycles about each mark are summed, and one small FFT parts the harmonics.
 */
import { planFft } from "../../dsp/fft.ts";
import { CELLS, HOP_CYCLES, READING_HOPS } from "../../kernels/hum-sizes.ts";
import { scratch, viewOf, withKernels } from "../../kernels/kernels.ts";
import { HIGHEST_HARMONIC } from "./hum.ts";

const HOP_CELLS = CELLS * HOP_CYCLES;

/** What spreading over cells leaves of each harmonic. */
const DROOP = Float64Array.from({ length: HIGHEST_HARMONIC + 1 }, (_, harmonic) => {
  const angle = (Math.PI * harmonic) / CELLS;
  return harmonic === 0 ? 1 : (Math.sin(angle) / angle) ** 4;
});

/** One harmonic in one channel. */
export interface Partial {
  channel: number;
  harmonic: number;
}

export function partialsOf(channels: number, harmonics: number[]): Partial[] {
  return Array.from({ length: channels }, (_, channel) =>
    harmonics.map((harmonic) => ({ channel, harmonic })),
  ).flat();
}

/** For each four partials, for each reading, four real parts and then four imaginary ones. */
export type Readings = Float32Array[];

export function emptyReadings(partials: number, count: number): Readings {
  return Array.from({ length: Math.ceil(partials / 4) }, () => new Float32Array(8 * count));
}

export const FIRST_READING = READING_HOPS - 1;
/** Of marks whose last lies beyond the audio, so that the hop before it is not whole. */
export const wholeReadings = (readings: Readings): number => readings[0].length / 8 - 2 * FIRST_READING - 1;

let window: Float32Array | undefined;

/**
 * Reading r is centred on mark r - 1, so there are two more than marks. The first and last three lack part of
 * their audio; the readings of neighbouring stretches add up.
 */
export function readPartials(
  channels: Float64Array[],
  marks: ArrayLike<number>,
  partials: Partial[],
): Readings {
  const hops = marks.length - 1;
  const count = hops + READING_HOPS - 1;
  const readings = emptyReadings(partials.length, count);
  channels.forEach((samples, channel) => {
    const wanted = partials.flatMap((partial, index) => (partial.channel === channel ? [index] : []));
    if (wanted.length === 0) return;
    withKernels((kernels) => {
      window ??= viewOf(Float32Array, kernels.readingWindow(), READING_HOPS * HOP_CELLS).slice();
      const weights = scratch(Float32Array, window).byteOffset;
      const x = scratch(Float64Array, samples).byteOffset;
      const shares = scratch(Float32Array, 4 * (HOP_CELLS + 1)).byteOffset;
      const cells = scratch(Float32Array, (count + READING_HOPS - 1) * HOP_CELLS).byteOffset;
      for (let hop = 0; hop < hops; hop++) {
        const before = cells + 4 * ((hop + READING_HOPS - 1) * HOP_CELLS - 1);
        kernels.spreadHop(before, x, samples.length, marks[hop], marks[hop + 1], shares);
      }
      const fft = planFft(kernels, CELLS);
      for (let r = 0; r < count; r++) {
        kernels.foldCycles(fft.samples.byteOffset, cells + 4 * r * HOP_CELLS, weights);
        fft.forward();
        for (const index of wanted) {
          const { harmonic } = partials[index];
          const four = readings[index >> 2];
          four[8 * r + (index & 3)] = fft.spectrum[2 * harmonic] / DROOP[harmonic];
          four[8 * r + (index & 3) + 4] = fft.spectrum[2 * harmonic + 1] / DROOP[harmonic];
        }
      }
    });
  });
  return readings;
}

/** The readings as they would be if each mark were later by its `radians` of the fundamental. */
export function delayed(readings: Readings, partials: Partial[], radians: Float64Array): Readings {
  const turned = readings.map((four) => four.slice());
  const highest = Math.max(...partials.map(({ harmonic }) => harmonic));
  const [cosines, sines] = [new Float64Array(highest + 1).fill(1), new Float64Array(highest + 1)];
  for (let mark = 0; mark < radians.length; mark++) {
    const cosine = Math.cos(radians[mark]);
    const sine = Math.sin(radians[mark]);
    for (let k = 1; k <= highest; k++) {
      cosines[k] = cosines[k - 1] * cosine - sines[k - 1] * sine;
      sines[k] = cosines[k - 1] * sine + sines[k - 1] * cosine;
    }
    for (let i = 0; i < partials.length; i++) {
      const four = turned[i >> 2];
      const at = 8 * (mark + 1) + (i & 3);
      const k = partials[i].harmonic;
      const re = four[at];
      four[at] = re * cosines[k] - four[at + 4] * sines[k];
      four[at + 4] = re * sines[k] + four[at + 4] * cosines[k];
    }
  }
  return turned;
}

/** One cycle with these amplitudes, as `drawHop` takes it. */
export function cycleOf(harmonics: number[], amplitudes: { re: number; im: number }[]): Float32Array {
  return withKernels((kernels) => {
    const fft = planFft(kernels, CELLS);
    harmonics.forEach((harmonic, i) => {
      const scale = CELLS / (6 * DROOP[harmonic]);
      fft.spectrum[2 * harmonic] = scale * amplitudes[i].re;
      fft.spectrum[2 * harmonic + 1] = scale * amplitudes[i].im;
    });
    fft.inverse();
    const cycle = new Float32Array(CELLS + 3);
    cycle[0] = fft.samples[CELLS - 1];
    cycle.set(fft.samples, 1);
    cycle.set(fft.samples.subarray(0, 2), CELLS + 1);
    return cycle;
  });
}
