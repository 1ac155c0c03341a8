/** What is believed of a pulse before the music is seen, laid out in the kernels' memory. */
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { LONGEST_SPAN } from "./pulse.ts";
import { type Basis, SHAPE_LENGTH } from "./shapes.ts";

/** A shaped pulse is B·c, with c white. */
export interface ShapePrior {
  size: number;
  /** B, a shape at a time. */
  shapes: Float64Array;
  /** B, a sample at a time. */
  samples: Float64Array;
  /** Row l is the upper triangle of BᵀRB for the R that is 1 at lags ±l, so any BᵀRB is a sum of rows. */
  lagProducts: Float64Array;
  triangle: number;
}

/** A span's samples are a smooth curve, pinned to zero at both ends. Their inverse covariance Q is Toeplitz. */
export interface SpanPrior {
  lags: Float64Array;
  /** log det Q for each length, from 1. */
  logDeterminants: Float64Array;
}

export interface Priors {
  families: ShapePrior[];
  span: SpanPrior;
}

/** The filter 1 + a₁z⁻¹ + a₂z⁻² whitens that curve. */
const [A1, A2] = [-1.3, 0.45];

const remembered = new Map<string, Float64Array>();
const MOST_REMEMBERED = 16;
/** Tells bases apart, though each block brings its own copy. */
const fingerprint = (basis: Basis): string =>
  basis.map((shape) => shape.reduce((sum, value, t) => sum + value * Math.sqrt(t + 2), 0)).join();

function lagProductsOf(kernels: Kernels, basis: Basis, triangle: number): Float64Array {
  const key = fingerprint(basis);
  const known = remembered.get(key);
  if (known) return known;
  const n = SHAPE_LENGTH;
  const products = new Float64Array(n * triangle);
  const padded = basis.map((shape) => scratch(Float64Array, [...shape, ...shape.map(() => 0)]).byteOffset);
  const [ahead, behind] = [scratch(Float64Array, n), scratch(Float64Array, n)];
  for (let i = 0, entry = 0; i < basis.length; i++) {
    for (let j = i; j < basis.length; j++, entry++) {
      kernels.weightedSum(ahead.byteOffset, n, padded[i], 1, padded[j], 1, n);
      kernels.weightedSum(behind.byteOffset, n, padded[j], 1, padded[i], 1, n);
      products[entry] = ahead[0];
      for (let lag = 1; lag < n; lag++) products[lag * triangle + entry] = ahead[lag] + behind[lag];
    }
  }
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(key, products);
  return products;
}

function shapePrior(kernels: Kernels, basis: Basis): ShapePrior {
  const size = basis.length;
  const triangle = (size * (size + 1)) / 2;
  const shapes = scratch(Float64Array, size * SHAPE_LENGTH);
  const samples = scratch(Float64Array, size * SHAPE_LENGTH);
  basis.forEach((shape, k) => {
    shapes.set(shape, k * SHAPE_LENGTH);
    shape.forEach((value, t) => (samples[t * size + k] = value));
  });
  const lagProducts = scratch(Float64Array, lagProductsOf(kernels, basis, triangle));
  return { size, shapes, samples, lagProducts, triangle };
}

function spanPrior(kernels: Kernels): SpanPrior {
  const lags = scratch(Float64Array, LONGEST_SPAN);
  lags.set([1 + A1 * A1 + A2 * A2, A1 + A1 * A2, A2]);
  const lattice = scratch(Float64Array, 3 * LONGEST_SPAN);
  const work = scratch(Float64Array, 2 * LONGEST_SPAN + 4);
  kernels.toeplitzLattice(lattice.byteOffset, lags.byteOffset, LONGEST_SPAN, work.byteOffset);
  return { lags, logDeterminants: lags.map((_, n) => lattice[3 * n + 2]) };
}

export function loadPriors(kernels: Kernels, bases: Basis[]): Priors {
  return { families: bases.map((basis) => shapePrior(kernels, basis)), span: spanPrior(kernels) };
}
