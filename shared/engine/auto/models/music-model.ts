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

const LANES = 4;
const tables = new Map<number, [Float64Array, Float32Array]>();

/** As the kernels' `Correlator` lays them out. Lane j has the frequency (4j + 1)/2. */
function correlatorTables(window: number): [Float64Array, Float32Array] {
  const size = window / 8;
  const [hann, halfTurns] = [hannWindow(window), rootsOfUnity(2 * window)];
  const doubles = new Float64Array(window + 2 * size);
  const singles = new Float32Array(8 * window + 2 * size);
  for (let t = 0; t < window; t++) {
    const point = 2 * LANES * (8 * (t % size) + Math.floor(t / size));
    for (let lane = 0; lane < LANES; lane++) {
      const root = 2 * (((4 * lane + 1) * t) % (2 * window));
      singles[point + lane] = hann[t] * halfTurns[root];
      singles[point + LANES + lane] = hann[t] * halfTurns[root + 1];
      if (t >= size) continue;
      doubles[2 * LANES * t + lane] = halfTurns[root];
      doubles[2 * LANES * t + LANES + lane] = -halfTurns[root + 1];
    }
  }
  doubles.set(rootsOfUnity(size), window);
  singles.set(rootsOfUnity(size), 8 * window);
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
