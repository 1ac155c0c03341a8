/** A small perceptron that turns a candidate's features into the log odds that it is a click. */
import { type Kernels, scratch } from "../../kernels/kernels.ts";

/** For each layer, a row of weights for each input and a last row of biases. Hidden units are rectified. */
export type Network = number[][][];

/** Takes the address of the features, which are singles. */
export type Judge = (features: number) => number;

/** The kernel reads 32 weights of a row at a time, however short the last rows are. */
const PADDING = new Array<number>(32).fill(0);

const flattened = new WeakMap<Network, Float32Array>();

function weightsOf(network: Network): Float32Array {
  if (!flattened.has(network)) flattened.set(network, new Float32Array(network.flat(2).concat(PADDING)));
  return flattened.get(network) as Float32Array;
}

export function loadNetwork(kernels: Kernels, network: Network): Judge {
  const weights = scratch(Float32Array, weightsOf(network)).byteOffset;
  const sizes = scratch(Int32Array, [...network.map((rows) => rows.length - 1), 1]).byteOffset;
  return (features) => kernels.perceptron(features, weights, sizes, network.length);
}

export const probabilityOf = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));
