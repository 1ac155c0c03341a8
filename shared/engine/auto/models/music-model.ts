/** Sets up the kernels' autoregressive model of the music. */
import { rootsOfUnity } from "../../dsp/fft.ts";
import { type Kernels, scratch } from "../../kernels/kernels.ts";
import { hannWindow } from "../../model/block-model.ts";
import type { Lane } from "../lanes/lane.ts";

export interface ModelSize {
  /** At most 255, and below an eighth of the window. */
  order: number;
  /** A power of two. */
  window: number;
  /** Keeps the model and its solver to double precision, which takes twice as long. Only a repair can use them then. */
  doubles?: boolean;
}

/** The byte address of x[index]. */
export const at = (x: Float64Array, index: number): number => x.byteOffset + 8 * index;

/** In cycles a window. */
const LANE_FREQUENCIES = [0.5, 2.5, 4.5, 6.5];
const tables = new Map<number, [Float64Array, Float32Array]>();

/** As the kernels' `Correlator` lays them out. */
function correlatorTables(window: number): [Float64Array, Float32Array] {
  const size = window / 8;
  const doubles = new Float64Array(window + 2 * size);
  const singles = new Float32Array(doubles.length + 24 + window);
  const setTurn = (table: Float64Array | Float32Array, index: number, n: number): void =>
    LANE_FREQUENCIES.forEach((frequency, lane) => {
      const angle = (2 * Math.PI * frequency * n) / window;
      table[index + lane] = Math.cos(angle);
      table[index + lane + 4] = Math.sin(angle);
    });
  for (let n = 0; n < size; n++) setTurn(doubles, 8 * n, n);
  doubles.set(rootsOfUnity(size), window);
  singles.set(doubles);
  for (let q = 0; q < 3; q++) setTurn(singles, doubles.length + 8 * q, (q + 1) * size);
  singles.set(hannWindow(window), doubles.length + 24);
  return [doubles, singles];
}

function singleModel(kernels: Kernels, { order, window }: ModelSize): number {
  const [doubles, singles] = tables.get(window) ?? correlatorTables(window);
  tables.set(window, [doubles, singles]);
  return kernels.makeModel(
    order,
    window,
    scratch(Float64Array, doubles).byteOffset,
    scratch(Float32Array, singles).byteOffset,
  );
}

function doubleModel(kernels: Kernels, { order, window }: ModelSize): number {
  const hann = scratch(Float64Array, hannWindow(window)).byteOffset;
  const roots = scratch(Float64Array, rootsOfUnity(window)).byteOffset;
  return kernels.makeDoubleModel(order, window, hann, roots);
}

/** Returns its address. */
export function makeModel(kernels: Kernels, size: ModelSize, { own, noiseVariance }: Lane): number {
  const model = size.doubles ? doubleModel(kernels, size) : singleModel(kernels, size);
  kernels.placeModel(model, own.start, own.end, noiseVariance);
  return model;
}
