/** The peak of the waveform between its samples (ITU-R BS.1770-4, annex 2), to a 64th of a sample. */
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { windowedSinc } from "./windowed-sinc.ts";

/** As `truePeakOf` has them. The filter is the one that ffmpeg's meter oversamples with, so that ours reads no lower. */
const TAPS = 32;
const PHASES = 64;
const BETA = 9;

interface Interpolator {
  table: Float64Array;
  /** The most that it strays from a straight line, for second differences of at most 1. */
  bulge: number;
}

let interpolator: Interpolator | undefined;

function tabulate(): Interpolator {
  const weightAt = windowedSinc(0.5, TAPS / 2, BETA);
  const table = new Float64Array(TAPS * PHASES);
  let bulge = 0;
  for (let phase = 0; phase < PHASES; phase++) {
    const timeOf = (tap: number) => phase / PHASES + TAPS / 2 - 1 - tap;
    const weights = Array.from({ length: TAPS }, (_, tap) => weightAt(timeOf(tap)));
    const total = weights.reduce((sum, weight) => sum + weight);
    // Summing twice turns weights on samples into weights on their second differences.
    let [once, twice, strayed] = [0, 0, 0];
    weights.forEach((weight, tap) => {
      table[TAPS * phase + tap] = weight / total;
      once += weight / total - Math.max(0, 1 - Math.abs(timeOf(tap)));
      twice += once;
      strayed += Math.abs(twice);
    });
    bulge = Math.max(bulge, strayed);
  }
  return { table, bulge };
}

export interface PeakMeter {
  /** Takes the next frames. */
  add(channels: Float64Array[]): void;
  /** Lets the last samples ring out into silence. */
  end(): { truePeak: number; samplePeak: number };
}

export function peakMeter(channelCount: number): PeakMeter {
  const { table, bulge } = (interpolator ??= tabulate());
  const silence = (frames: number) => Array.from({ length: channelCount }, () => new Float64Array(frames));
  const histories = silence(TAPS - 1);
  const openings = silence(TAPS);
  let taken = 0;
  let truePeak = 0;
  let samplePeak = 0;

  /** Searches every interval that has all its taps in `before` and `samples`, and leaves their end in `before`. */
  const search = (before: Float64Array, samples: Float64Array) =>
    withKernels((kernels) => {
      const joined = scratch(Float64Array, before.length + samples.length, 0);
      joined.set(before);
      joined.set(samples, before.length);
      before.set(joined.subarray(samples.length));
      samplePeak = Math.max(samplePeak, kernels.largestMagnitude(joined.byteOffset, joined.length));
      const tableAt = scratch(Float64Array, table).byteOffset;
      const least = Math.max(truePeak, samplePeak);
      truePeak = kernels.truePeakOf(joined.byteOffset, joined.length - (TAPS - 1), tableAt, bulge, least);
    });

  return {
    add(channels) {
      channels.forEach((samples, channel) => {
        if (taken < TAPS) openings[channel].set(samples.subarray(0, TAPS - taken), taken);
        search(histories[channel], samples);
      });
      taken += channels[0].length;
    },
    end() {
      for (const history of histories) search(history, new Float64Array(TAPS - 1));
      // Before the start a player has silence, but ffmpeg's meter has the start's mirror image. Either may ring higher.
      for (const opening of openings) search(opening.slice(1, TAPS / 2).reverse(), opening);
      return { truePeak, samplePeak };
    },
  };
}
