/** The discrete Fourier transform of real signals: X[k] = Σ x[n]·e^(-2πikn/size). */
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";

export interface FftPlan {
  samples: Float64Array;
  /** Bins 0 to size/2, each as its real part and then its imaginary part. */
  spectrum: Float64Array;
  /** Fills `spectrum` from `samples`, and leaves `samples` scrambled. */
  forward(): void;
  /** Fills `samples` from `spectrum`, undoing `forward`. */
  inverse(): void;
}

const rootsBySize = new Map<number, Float64Array>();

export function rootsOfUnity(size: number): Float64Array {
  let roots = rootsBySize.get(size);
  if (!roots) {
    roots = new Float64Array(2 * size);
    for (let k = 0; k < size; k++) {
      roots[2 * k] = Math.cos((2 * Math.PI * k) / size);
      roots[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
    }
    rootsBySize.set(size, roots);
  }
  return roots;
}

/** The smallest size that the FFT takes and that holds `length` samples. */
export function fftSizeFor(length: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(2, length)));
}

/** For many transforms of one size. Its arrays are scratch: they last until `withKernels` returns. */
export function planFft(kernels: Kernels, size: number): FftPlan {
  if (size !== fftSizeFor(size)) throw new RangeError(`an FFT's size must be a power of two, not ${size}`);
  const samples = scratch(Float64Array, size);
  const spectrum = scratch(Float64Array, size + 2);
  const work = scratch(Float64Array, size).byteOffset;
  const roots = scratch(Float64Array, rootsOfUnity(size)).byteOffset;
  return {
    samples,
    spectrum,
    forward: () => kernels.fftForward(samples.byteOffset, spectrum.byteOffset, work, roots, size),
    inverse: () => kernels.fftInverse(spectrum.byteOffset, samples.byteOffset, work, roots, size),
  };
}

/** |X[k]|² for bins 0 to size/2, of the samples padded with zeros. */
export function powerSpectrum(samples: ArrayLike<number>, size = fftSizeFor(samples.length)): Float64Array {
  return withKernels((kernels) => {
    const plan = planFft(kernels, size);
    plan.samples.set(samples);
    plan.forward();
    const power = new Float64Array(size / 2 + 1);
    for (let k = 0; k < power.length; k++) power[k] = binPower(plan.spectrum, k);
    return power;
  });
}

export function binPower(spectrum: Float64Array, bin: number): number {
  return spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
}
