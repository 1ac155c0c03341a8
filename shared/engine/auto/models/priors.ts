/** Lays families of shapes out in the kernels' memory. */
import { type Kernels, scratch } from "../../kernels/kernels.ts";
import type { Basis } from "./shapes.ts";
import { SHAPE_LENGTH } from "../../kernels/auto-sizes.ts";

/** The address of the kernels' record. */
export type Priors = number;

/** Lag products are slow to make, and each block brings its own copy of the same shapes. */
const remembered = new Map<number, Float64Array>();
const MOST_REMEMBERED = 16;

function fingerprint(shapes: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < shapes.length; i++) sum += shapes[i] * Math.sqrt(i + 2);
  return sum;
}

function lagProductsOf(kernels: Kernels, shapes: Float64Array, size: number): Float64Array {
  const key = fingerprint(shapes);
  const known = remembered.get(key);
  const products = scratch(Float64Array, known ?? (SHAPE_LENGTH * size * (size + 1)) / 2);
  if (known) return products;
  kernels.shapeLagProducts(products.byteOffset, shapes.byteOffset, size);
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(key, products.slice());
  return products;
}

/** Of one family or two. */
export function loadPriors(kernels: Kernels, bases: Basis[]): Priors {
  const priors = kernels.makePriors();
  for (const basis of bases) {
    const shapes = scratch(Float64Array, basis.length * SHAPE_LENGTH);
    basis.forEach((shape, k) => shapes.set(shape, k * SHAPE_LENGTH));
    const products = lagProductsOf(kernels, shapes, basis.length);
    kernels.addShapeFamily(priors, shapes.byteOffset, basis.length, products.byteOffset);
  }
  return priors;
}
