/** Fits a perceptron to weighted, labelled features: cross-entropy, Adam, and weight decay. */
import type { Network } from "../../../shared/engine/auto/judge/network.ts";
import { type Kernels, scratch, withKernels } from "../../../shared/engine/kernels/kernels.ts";
import { type Chance, chanceFrom } from "./chance.ts";

/** Multiples of 16, as the kernel needs. */
const HIDDEN = [64, 32];
const BATCH = 256;
const STEPS = 16_000;
const RATE = 0.005;
const DECAY = 0.1;
/** Of each feature's deviation, added at every showing, so that no fine detail of the training set is learned. */
const JITTER = 0.1;
/** The output is the first of this many units, and the others stay idle. */
const OUTPUT_WIDTH = 16;

/** A row holds a label and a weight before its features. */
export const FIRST_FEATURE = 2;

export interface Table {
  rows: number;
  values: Float32Array;
}

type JoinedTable = Table & { width: number };
type Scales = Record<"means" | "deviations", Float64Array>;
type Layer = ReturnType<typeof makeLayer>;

function joined(tables: Table[]): JoinedTable {
  const values = new Float32Array(tables.reduce((sum, table) => sum + table.values.length, 0));
  let [filled, rows] = [0, 0];
  for (const table of tables) {
    values.set(table.values, filled);
    filled += table.values.length;
    rows += table.rows;
  }
  return { values, rows, width: values.length / rows };
}

/** Each feature's mean and deviation. */
function featureScales({ values, rows, width }: JoinedTable): Scales {
  const [means, squares] = [0, 0].map(() => new Float64Array(width - FIRST_FEATURE));
  for (let first = FIRST_FEATURE; first < values.length; first += width) {
    for (let i = 0; i < means.length; i++) {
      means[i] += values[first + i] / rows;
      squares[i] += (values[first + i] * values[first + i]) / rows;
    }
  }
  return { means, deviations: squares.map((square, i) => Math.sqrt(Math.max(1e-6, square - means[i] ** 2))) };
}

/** Draws rows in proportion to their weights, and returns where they start. */
function drawerOf(chance: Chance, { values, rows, width }: JoinedTable): () => number {
  let total = 0;
  const sums = new Float64Array(rows).map((_, row) => (total += values[row * width + 1]));
  return () => {
    const target = chance.between(0, total);
    let [low, high] = [0, rows - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] < target) low = middle + 1;
      else high = middle;
    }
    return low * width;
  };
}

/** `input` and `error` hold a batch, a row each. A row of `input` ends in the 1 that the biases multiply. */
function makeLayer(chance: Chance, inputs: number, width: number) {
  const size = (inputs + 1) * width;
  const singles = (length: number) => scratch(Float32Array, length + 32);
  const [weights, gradient, transposed] = [size, size, size].map(singles);
  for (let i = 0; i < size; i++) weights[i] = chance.normal() / Math.sqrt(inputs);
  const [input, error] = [inputs + 1, width].map((length) => singles(BATCH * length));
  const [first, second] = [size, size].map((length) => new Float64Array(length));
  return { inputs, width, weights, gradient, transposed, input, error, first, second };
}

const at = (array: Float32Array, index: number): number => array.byteOffset + 4 * index;

/** Leaves the log odds in the last layer's `error`. */
function forward(kernels: Kernels, layers: Layer[]): void {
  layers.forEach(({ inputs, width, weights, input, error }, depth) => {
    const next = layers[depth + 1];
    for (let n = 0; n < BATCH; n++) {
      const out = next ? at(next.input, n * (width + 1)) : at(error, n * width);
      input[n * (inputs + 1) + inputs] = 1;
      kernels.singleSum(out, width, weights.byteOffset, width, at(input, n * (inputs + 1)), 1, inputs + 1);
    }
    if (next) kernels.rectify(next.input.byteOffset, BATCH * (width + 1));
  });
}

function backward(
  kernels: Kernels,
  { inputs, width, weights, gradient, transposed, input, error }: Layer,
  below?: Layer,
): void {
  for (let i = 0; i <= inputs; i++)
    kernels.singleSum(
      at(gradient, i * width),
      width,
      error.byteOffset,
      width,
      at(input, i),
      inputs + 1,
      BATCH,
    );
  if (!below) return;
  for (let i = 0; i < inputs; i++)
    for (let j = 0; j < width; j++) transposed[j * inputs + i] = weights[i * width + j];
  const passed = below.error;
  for (let n = 0; n < BATCH; n++) {
    kernels.singleSum(
      at(passed, n * inputs),
      inputs,
      transposed.byteOffset,
      inputs,
      at(error, n * width),
      1,
      width,
    );
    for (let i = 0; i < inputs; i++) passed[n * inputs + i] *= +(input[n * (inputs + 1) + i] > 0);
  }
}

function adamStep({ weights, gradient, first, second }: Layer, rate: number): void {
  for (let i = 0; i < first.length; i++) {
    // The small terms keep an idle unit's numbers from becoming denormal, which is very slow.
    first[i] += 0.1 * (gradient[i] + 1e-20 - first[i]);
    second[i] += 0.005 * (gradient[i] * gradient[i] + 1e-20 - second[i]);
    weights[i] -= rate * (first[i] / (Math.sqrt(second[i]) + 1e-6) + DECAY * weights[i]);
  }
}

/** With the standardising folded into the first layer, so that it takes the features as they are. */
function networkOf(layers: Layer[], { means, deviations }: Scales): Network {
  const network = layers.map(({ inputs, width, weights }, depth) =>
    Array.from({ length: inputs + 1 }, (_, i) =>
      Array.from(weights.subarray(i * width, i * width + (depth < HIDDEN.length ? width : 1))),
    ),
  );
  const rounded = (weight: number) => Number(weight.toFixed(4)) + 0;
  const biases = network[0][means.length];
  means.forEach((mean, i) => {
    network[0][i] = network[0][i].map((weight) => rounded(weight / deviations[i]));
    network[0][i].forEach((weight, unit) => (biases[unit] -= weight * mean));
  });
  return network.map((rows) => rows.map((row) => row.map(rounded)));
}

export function trainNetwork(tables: Table[]): Network {
  const chance = chanceFrom(2);
  const table = joined(tables);
  const { values } = table;
  const scales = featureScales(table);
  const { means } = scales;
  const inverses = scales.deviations.map((deviation) => 1 / deviation);
  const draw = drawerOf(chance, table);
  const jitter = new Float64Array(1 << 12).map(() => JITTER * chance.normal());
  const show = (input: Float32Array, offset: number, row: number) => {
    const shift = chance.below(jitter.length - means.length);
    for (let i = 0; i < means.length; i++)
      input[offset + i] = (values[row + FIRST_FEATURE + i] - means[i]) * inverses[i] + jitter[shift + i];
  };
  return withKernels((kernels) => {
    const sizes = [means.length, ...HIDDEN, OUTPUT_WIDTH];
    const layers = sizes.slice(1).map((width, depth) => makeLayer(chance, sizes[depth], width));
    const { error } = layers[layers.length - 1];
    for (let step = 0; step < STEPS; step++) {
      const batch = Array.from({ length: BATCH }, draw);
      batch.forEach((row, n) => show(layers[0].input, n * (means.length + 1), row));
      forward(kernels, layers);
      const errors = batch.map(
        (row, n) => 1 / (1 + Math.exp(-Math.max(-30, error[n * OUTPUT_WIDTH]))) - values[row],
      );
      error.fill(0);
      errors.forEach((value, n) => (error[n * OUTPUT_WIDTH] = value));
      for (let depth = layers.length - 1; depth >= 0; depth--)
        backward(kernels, layers[depth], layers[depth - 1]);
      for (const layer of layers) adamStep(layer, RATE * Math.min(step / 200, 1 - step / STEPS));
    }
    return networkOf(layers, scales);
  });
}
