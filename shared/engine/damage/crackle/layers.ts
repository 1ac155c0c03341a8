/** Convolutional networks over cells, in 16-bit integers, and the descent from cells to hops with which each begins. */
import { bytesOf } from "../../kernels/base64.ts";
import { CELLS_A_HOP } from "../../kernels/crackle-sizes.ts";
import { type Kernels, scratch, viewOf, withKernels } from "../../kernels/kernels.ts";

/** By name, as `scripts/learn/crackle/export.py` writes them. */
export type LearnedLayers = Record<
  string,
  { inputs: number; outputs: number; unit: number; weights: string }
>;

/** In the kernels' memory. */
export type Layers = Record<string, Record<"inputs" | "outputs" | "weights" | "shift", number>>;

/** The address of the first row, which has rows of zeros either side for the convolutions. */
export interface Rows {
  first: number;
  count: number;
  width: number;
}

const LONGEST_STEP = 4;
export const VALUE_BYTES = Int16Array.BYTES_PER_ELEMENT;
/** As a layer's least value, this rectifies nothing. */
const LOWEST = -(2 ** 15);

type Packed = { name: string; values: Int16Array; shift: number }[];

const packings = new WeakMap<LearnedLayers, Packed>();

function pack(learned: LearnedLayers): Packed {
  return Object.entries(learned).map(([name, { weights, unit, inputs, outputs }]) =>
    withKernels((kernels) => {
      const values = scratch(Int16Array, (inputs + 2) * outputs);
      const given = scratch(Uint8Array, bytesOf(weights));
      const shift = kernels.packLayer(values.byteOffset, given.byteOffset, unit, inputs, outputs);
      return { name, values: values.slice(), shift };
    }),
  );
}

export function loadLayers(learned: LearnedLayers): Layers {
  const packed = packings.get(learned) ?? pack(learned);
  packings.set(learned, packed);
  return Object.fromEntries(
    packed.map(({ name, values, shift }) => {
      const { inputs, outputs } = learned[name];
      return [name, { inputs, outputs, shift, weights: scratch(Int16Array, values).byteOffset }];
    }),
  );
}

function emptyRows(count: number, width: number): Rows {
  const { byteOffset } = scratch(Int16Array, (count + 2 * LONGEST_STEP) * width);
  return { first: byteOffset + VALUE_BYTES * LONGEST_STEP * width, count, width };
}

/** Adds to the rows at `out`. Those of `x` are read as many at a time as the layer has inputs for. */
export function mix(kernels: Kernels, layer: Layers[string], x: Rows, out: number, least = LOWEST): void {
  const { inputs, outputs, weights, shift } = layer;
  const rows = (x.count * x.width) / inputs;
  kernels.denseLayer(out, out, least, x.first, rows, inputs, outputs, 1, 0, weights, shift);
}

export function rectified(kernels: Kernels, layer: Layers[string], x: Rows): Rows {
  const out = emptyRows((x.count * x.width) / layer.inputs, layer.outputs);
  mix(kernels, layer, x, out.first, 0);
  return out;
}

/** Each layer of the stack adds a rectified convolution, of three taps that are its step apart. */
export function convolved(kernels: Kernels, layers: Layers, stack: string, steps: number[], x: Rows): Rows {
  return steps.reduce(({ first, count, width }, step, depth) => {
    const out = emptyRows(count, width);
    const { weights, shift } = layers[`${stack}.${depth}`];
    const earliest = first - VALUE_BYTES * step * width;
    kernels.denseLayer(out.first, first, 0, earliest, count, width, width, 3, step, weights, shift);
    return out;
  }, x);
}

/** Fills in the features of each hop, which follow what the finer rates made of it in rows of `stride` values. */
export type HopDescriber = (rows: Int16Array, stride: number) => void;

/** From the address of the cells' features to three rates: cells, fours of them, and hops. */
export function descend(
  kernels: Kernels,
  layers: Layers,
  { features, hops }: Record<"features" | "hops", number>,
  describeHops: HopDescriber,
): Record<"fine" | "middle" | "slow", Rows> {
  const stage = (entry: string, stack: string, steps: number[], x: Rows): Rows =>
    convolved(kernels, layers, stack, steps, rectified(kernels, layers[entry], x));
  const cells = { first: features, count: hops * CELLS_A_HOP, width: layers.enter.inputs };
  const fine = stage("enter", "fine_down", [1], cells);
  const middle = stage("to_middle", "middle_down", [1, 2], fine);

  const [stride, stacked] = [layers.to_slow.inputs, 4 * middle.width];
  const slowFeatures = scratch(Int16Array, hops * stride);
  for (let hop = 0; hop < hops; hop++)
    slowFeatures.set(viewOf(Int16Array, middle.first + VALUE_BYTES * hop * stacked, stacked), hop * stride);
  describeHops(slowFeatures.subarray(stacked), stride);
  const slowInput = { first: slowFeatures.byteOffset, count: hops, width: stride };
  return { fine, middle, slow: stage("to_slow", "slow", [1, 2, 4], slowInput) };
}
