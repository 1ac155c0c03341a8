/** Frames at a hop of half their size: their spectra, and what a given noise puts into them. */
import type { Spectrum } from "../../../../contract/finish.ts";
import { binPower, planFft, rootsOfUnity } from "../../../dsp/fft.ts";
import { scratch, withKernels } from "../../../kernels/kernels.ts";

type Tables = Record<"window" | "roots" | "twiddles", Float32Array> & {
  /** The autocorrelation of the window. */
  overlaps: Float64Array;
};

const tablesBySize = new Map<number, Tables>();

function makeTables(size: number): Tables {
  const roots = rootsOfUnity(size);
  const twiddles = new Float32Array(2 * size);
  for (let k = 0; k < size / 4; k++) {
    for (let lane = 0; lane < 4; lane++) {
      twiddles[8 * k + lane] = roots[2 * k * lane];
      twiddles[8 * k + 4 + lane] = roots[2 * k * lane + 1];
    }
  }
  // Vorbis's window: its squares add up to 1, and strong bass leaks less far through it than through a sine.
  const window = new Float32Array(size).map((_, t) =>
    Math.sin((Math.PI / 2) * Math.sin((Math.PI * t) / size) ** 2),
  );
  const overlaps = withKernels((kernels) => {
    const fft = planFft(kernels, 2 * size);
    fft.samples.set(window);
    fft.forward();
    for (let k = 0; k <= size; k++) {
      fft.spectrum[2 * k] = binPower(fft.spectrum, k);
      fft.spectrum[2 * k + 1] = 0;
    }
    fft.inverse();
    return fft.samples.slice(0, size);
  });
  return { window, roots: new Float32Array(rootsOfUnity(size / 4)), twiddles, overlaps };
}

function tablesOf(size: number): Tables {
  const tables = tablesBySize.get(size) ?? makeTables(size);
  tablesBySize.set(size, tables);
  return tables;
}

/** The address of a plan for the kernels `analyseFrames` and `addFrames`. It lasts until `withKernels` returns. */
export function planFrames(size: number): number {
  const tables = tablesOf(size);
  const arrays = [tables.window, tables.roots, tables.twiddles, 2 * size, 2 * size, size + 1, size + 1];
  return scratch(Uint32Array, [size, ...arrays.map((each) => scratch(Float32Array, each).byteOffset)])
    .byteOffset;
}

/** Of one channel's noise, for lags below half of `size`. Beyond the spectrum's ends, its density stays as it is. */
export function autocorrelationOf(
  hertz: Spectrum["hertz"],
  db: number[],
  sampleRate: number,
  size: number,
): Float64Array {
  return withKernels((kernels) => {
    const fft = planFft(kernels, size);
    const last = Math.min(hertz.length, db.length) - 1;
    for (let k = 0, above = 0; k <= size / 2; k++) {
      const at = (k * sampleRate) / size;
      while (above < last && hertz[above] < at) above++;
      const below = Math.max(0, above - 1);
      const share =
        at >= hertz[above] || above === 0 ? 1 : (at - hertz[below]) / (hertz[above] - hertz[below]);
      fft.spectrum[2 * k] = (10 ** ((db[below] + share * (db[above] - db[below])) / 10) * sampleRate) / 2;
    }
    fft.inverse();
    return fft.samples.slice(0, size / 2);
  });
}

/**
 * The mean power that the noise gives each bin of `analyseFrames`. It is the transform of the noise's autocorrelation
 * times the window's, and so includes what rumble leaks into the bins above it.
 */
export function expectedPowers(autocorrelation: Float64Array, size: number, bins: number): Float64Array {
  return withKernels((kernels) => {
    const fft = planFft(kernels, size);
    const { overlaps } = tablesOf(size);
    for (let lag = 0; lag < size; lag++)
      fft.samples[lag] = (lag === 0 ? 4 : 8) * overlaps[lag] * autocorrelation[lag];
    // Rounding leaves errors of this size, of either sign.
    const least = 1e-14 * fft.samples[0] + 1e-30;
    fft.forward();
    return new Float64Array(bins).map((_, k) => Math.max(least, fft.spectrum[2 * Math.min(k, size - k)]));
  });
}
