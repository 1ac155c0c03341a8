/** Sets up the kernels' autoregressive model of the music. */
import { rootsOfUnity } from "../../dsp/fft.ts";
import { type Kernels, scratch } from "../../kernels/kernels.ts";
import { hannWindow } from "../../model/block-model.ts";
import type { Lane } from "../lanes/lane.ts";

export interface ModelSize {
  /** At most 255. */
  order: number;
  /** A power of two. */
  window: number;
}

/** The byte address of x[index]. */
export const at = (x: Float64Array, index: number): number => x.byteOffset + 8 * index;

/** Returns its address. */
export function makeModel(
  kernels: Kernels,
  { order, window }: ModelSize,
  { own, noiseVariance }: Lane,
): number {
  const hann = scratch(Float64Array, hannWindow(window)).byteOffset;
  const roots = scratch(Float64Array, rootsOfUnity(window)).byteOffset;
  return kernels.makeModel(order, window, hann, roots, own.start, own.end, noiseVariance);
}
