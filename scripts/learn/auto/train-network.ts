/** Fits a perceptron to weighted, labelled features: cross-entropy, Adam, and weight decay. */
import { scratch, withKernels } from "../../../shared/engine/kernels/kernels.ts";

const HIDDEN = [32, 16];
const BATCH = 64;
const STEPS = 26_000;
const RATE = 0.004;
const DECAY = 0.07;
/** Of each feature's deviation, added at every showing, so that no fine detail of the training set is learned. */
const JITTER = 0.14;

/** The features as one table of standard scores, with each column's mean and deviation. */
function standardised(samples) {
  const width = samples[0].features.length;
  const table = new Float32Array(samples.length * width);
  samples.forEach(({ features }, row) => table.set(features, row * width));
  const [sums, squares] = [new Float64Array(width), new Float64Array(width)];
  for (let i = 0; i < table.length; i++) {
    sums[i % width] += table[i] / samples.length;
    squares[i % width] += (table[i] * table[i]) / samples.length;
  }
  const deviations = squares.map((square, i) => Math.sqrt(Math.max(1e-6, square - sums[i] ** 2)));
  for (let i = 0; i < table.length; i++) table[i] = (table[i] - sums[i % width]) / deviations[i % width];
  return { table, means: sums, deviations };
}

function showWithJitter(input, table, row, width, jitter, offset) {
  for (let i = 0; i < width; i++) input[i] = table[row * width + i] + jitter[offset + i];
}

/** Draws the rows of samples in proportion to their weights. */
function drawerOf(chance, samples) {
  let total = 0;
  const sums = Float64Array.from(samples, ({ weight }) => (total += weight));
  return () => {
    const target = chance.between(0, total);
    let [low, high] = [0, sums.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] < target) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

function makeLayer(chance, inputs, width) {
  const size = (inputs + 1) * width;
  const weights = scratch(
    Float64Array,
    new Float64Array(size).map(() => chance.normal() / Math.sqrt(inputs)),
  );
  const [input, error, gradient] = [inputs + 9, width, size].map((length) => scratch(Float64Array, length));
  return {
    inputs,
    width,
    weights,
    input,
    error,
    gradient,
    first: new Float64Array(size),
    second: new Float64Array(size),
  };
}

/** Adds one sample's gradient. The first layer's input is set. */
function backPropagate(kernels, layers, output, label) {
  layers.forEach(({ inputs, width, weights, input }, depth) => {
    const next = layers[depth + 1]?.input ?? output;
    input[inputs] = 1;
    kernels.weightedSum(next.byteOffset, width, weights.byteOffset, width, input.byteOffset, 1, inputs + 1);
    if (next !== output) for (let i = 0; i < width; i++) next[i] = Math.max(0, next[i]);
  });
  layers.at(-1).error[0] = 1 / (1 + Math.exp(-output[0])) - label;
  for (let depth = layers.length - 1; depth >= 0; depth--) {
    const { inputs, width, weights, input, error, gradient } = layers[depth];
    for (let i = 0; i <= inputs; i++) {
      const row = 8 * i * width;
      if (input[i] !== 0) kernels.addScaled(gradient.byteOffset + row, error.byteOffset, input[i], width);
      if (depth > 0 && i < inputs)
        layers[depth - 1].error[i] =
          input[i] > 0 ? kernels.dot(weights.byteOffset + row, error.byteOffset, width) : 0;
    }
  }
}

function adamStep({ weights, gradient, first, second }, rate) {
  for (let i = 0; i < weights.length; i++) {
    first[i] += 0.1 * (gradient[i] - first[i]);
    second[i] += 0.005 * (gradient[i] * gradient[i] - second[i]);
    weights[i] -= rate * (first[i] / (Math.sqrt(second[i]) + 1e-6) + DECAY * weights[i]);
  }
  gradient.fill(0);
}

/** Samples are `{ features, label, weight }`. The network returned takes the features as they are. */
export function trainNetwork(chance, samples) {
  const { table, means, deviations } = standardised(samples);
  const labels = Uint8Array.from(samples, ({ label }) => label);
  const draw = drawerOf(chance, samples);
  const jitter = new Float64Array(1 << 12).map(() => JITTER * chance.normal());
  return withKernels((kernels) => {
    const sizes = [means.length, ...HIDDEN, 1];
    const layers = sizes.slice(1).map((width, depth) => makeLayer(chance, sizes[depth], width));
    const output = scratch(Float64Array, 8);
    const { input } = layers[0];
    for (let step = 0; step < STEPS; step++) {
      for (let n = 0; n < BATCH; n++) {
        const row = draw();
        showWithJitter(input, table, row, means.length, jitter, chance.below(jitter.length - means.length));
        backPropagate(kernels, layers, output, labels[row]);
      }
      for (const layer of layers) adamStep(layer, RATE * Math.min(step / 200, 1 - step / STEPS));
    }
    const network = layers.map(({ inputs, width, weights }) =>
      Array.from({ length: inputs + 1 }, (_, i) => Array.from(weights.subarray(i * width, (i + 1) * width))),
    );
    const biases = network[0].at(-1);
    means.forEach((mean, i) => {
      network[0][i] = network[0][i].map((weight) => weight / deviations[i]);
      network[0][i].forEach((weight, unit) => (biases[unit] -= weight * mean));
    });
    return network.map((rows) => rows.map((row) => row.map((weight) => Number(weight.toFixed(4)))));
  });
}
