/** The tables of the kernels' fast convolution, which `assembly/finish/convolution.ts` explains. */
import { type Kernels, scratch, withKernels } from "../../kernels/kernels.ts";

/** Complex terms in a block that is split no further. */
const LEAF = 4;
const GAINS_OF_PART = 2 * LEAF - 1;

/** Filters a scratch array in place. Its first `taps.length - 1` samples come out wrong, having wrapped around. */
export type Convolve = (samples: Float64Array) => void;

/** The smallest that holds `length` samples. */
export function convolutionSizeFor(length: number): number {
  let size = 8 * LEAF;
  while (size < length) size *= 4;
  return size;
}

/** The cosine and sine of r, r² and r³ for each block that is split, where the block is modulo x^n - r⁴. */
function rootsFor(leaves: number): Float64Array {
  const angles = new Float64Array((leaves - 1) / 3);
  const roots = new Float64Array(6 * angles.length);
  for (let block = 0; block < angles.length; block++) {
    const modulus = block === 0 ? Math.PI / 2 : angles[(block - 1) >> 2] + (((block - 1) & 3) * Math.PI) / 2;
    angles[block] = modulus / 4;
    for (let power = 1; power <= 3; power++) {
      roots[6 * block + 2 * power - 2] = Math.cos(power * angles[block]);
      roots[6 * block + 2 * power - 1] = Math.sin(power * angles[block]);
    }
  }
  return roots;
}

/** Modulo x⁴ - w, a product with h is by the Toeplitz matrix whose diagonals are w·h1, w·h2, w·h3, h0, h1, h2, h3. */
function gainsOf(split: Float64Array, roots: Float64Array): Float64Array {
  const half = split.length / 2;
  const leaves = half / LEAF;
  const gains = new Float64Array(2 * GAINS_OF_PART * leaves);
  const lastRoots = roots.length - (6 * leaves) / 4;
  for (let leaf = 0, cos = 0, sin = 0; leaf < leaves; leaf++) {
    // The four leaves of a block have w = r·i^k.
    const turned = leaf % 4 === 0 ? roots[lastRoots + 1.5 * leaf] : -sin;
    sin = leaf % 4 === 0 ? roots[lastRoots + 1.5 * leaf + 1] : cos;
    cos = turned;
    for (let term = 0; term < LEAF; term++) {
      const re = split[LEAF * leaf + term] / leaves;
      const im = split[half + LEAF * leaf + term] / leaves;
      const at = 2 * GAINS_OF_PART * leaf + term - 1;
      gains[at + LEAF] = re;
      gains[at + LEAF + GAINS_OF_PART] = im;
      if (term === 0) continue;
      gains[at] = re * cos - im * sin;
      gains[at + GAINS_OF_PART] = re * sin + im * cos;
    }
  }
  return gains;
}

/** What it returns copies the tables to scratch memory, so call that once in each `withKernels`. */
export function prepareConvolution(taps: Float64Array, size: number): (kernels: Kernels) => Convolve {
  const roots = rootsFor(size / 2 / LEAF);
  const gains = withKernels((kernels) => {
    const split = scratch(Float64Array, size);
    split.set(taps);
    kernels.convolve(split.byteOffset, size, scratch(Float64Array, roots).byteOffset, 0);
    return gainsOf(split, roots);
  });
  return (kernels) => {
    const [rootsAt, gainsAt] = [roots, gains].map((table) => scratch(Float64Array, table).byteOffset);
    return (samples) => kernels.convolve(samples.byteOffset, size, rootsAt, gainsAt);
  };
}
