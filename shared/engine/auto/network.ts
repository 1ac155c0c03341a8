/** A small perceptron that turns a candidate's features into the log odds that it is a click. */
import { type Kernels, scratch } from "../kernels/kernels.ts";

/** For each layer, a row of weights for each input and a last row of biases. Hidden units are rectified. */
export type Network = number[][][];

export function loadNetwork(kernels: Kernels, network: Network): (features: number[]) => number {
  const layers = network.map((rows) => {
    const width = rows[0].length;
    const weights = scratch(Float64Array, rows.length * width);
    rows.forEach((row, i) => weights.set(row, i * width));
    return { weights, width, input: scratch(Float64Array, rows.length + 8), terms: rows.length };
  });
  const output = scratch(Float64Array, 8);
  return (features) => {
    layers[0].input.set(features);
    layers.forEach(({ weights, width, input, terms }, depth) => {
      const next = layers[depth + 1]?.input ?? output;
      input[terms - 1] = 1;
      kernels.weightedSum(next.byteOffset, width, weights.byteOffset, width, input.byteOffset, 1, terms);
      if (next !== output) for (let i = 0; i < width; i++) next[i] = Math.max(0, next[i]);
    });
    return output[0];
  };
}

export const probabilityOf = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));
