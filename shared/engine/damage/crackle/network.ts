/** A U-shaped convolutional network of three rates: cells, fours of them, and hops. `scripts/learn/crackle` trains it. */
import learned from "../../../../resources/learned/crackle.json" with { type: "json" };
import { CELLS_A_HOP } from "../../kernels/crackle-sizes.ts";
import { type Kernels, scratch } from "../../kernels/kernels.ts";

type LayerName = keyof typeof learned.layers;

/** In the kernels' memory. */
export interface Network {
  slopes: number;
  weights: Record<LayerName, number>;
}

/** The address of the first row, which has rows of zeros either side for the convolutions. */
interface Rows {
  first: number;
  count: number;
  width: number;
}

const LONGEST_STEP = 4;
const SINGLE_BYTES = 4;

let decoded: [LayerName, Float32Array][] | undefined;

function decode({ weights, unit }: { weights: string; unit: number }): Float32Array {
  const bytes = atob(weights);
  const values = new Float32Array(bytes.length / 2);
  for (let i = 0; i < values.length; i++)
    values[i] = unit * (((bytes.charCodeAt(2 * i + 1) << 24) >> 16) | bytes.charCodeAt(2 * i));
  return values;
}

export function loadCrackleNetwork(): Network {
  decoded ??= Object.entries(learned.layers).map(([name, layer]) => [name as LayerName, decode(layer)]);
  const weights = decoded.map(([name, values]) => [name, scratch(Float32Array, values).byteOffset]);
  return { slopes: scratch(Float32Array, learned.slopes).byteOffset, weights: Object.fromEntries(weights) };
}

function emptyRows(count: number, width: number): Rows {
  const { byteOffset } = scratch(Float32Array, (count + 2 * LONGEST_STEP) * width);
  return { first: byteOffset + SINGLE_BYTES * LONGEST_STEP * width, count, width };
}

/** Fills in the features of each hop, which follow what the finer rates made of it in rows of `stride` singles. */
export type HopDescriber = (rows: Float32Array, stride: number) => void;

/** Writes a row of `controls` for each of the `hops`' cells. Both that and `features` are addresses. */
export function runNetwork(
  kernels: Kernels,
  { weights }: Network,
  { features, controls, hops }: Record<"features" | "controls" | "hops", number>,
  describeHops: HopDescriber,
): void {
  /** The rows of `x` are read as many at a time as the layer has inputs for. */
  const mix = (name: LayerName, x: Rows, out: number, base: number, least: number): void => {
    const { inputs, outputs } = learned.layers[name];
    const rows = (x.count * x.width) / inputs;
    kernels.denseLayer(out, base, least, x.first, rows, inputs, outputs, 1, 0, weights[name]);
  };
  const rectified = (name: LayerName, x: Rows): Rows => {
    const { inputs, outputs } = learned.layers[name];
    const out = emptyRows((x.count * x.width) / inputs, outputs);
    mix(name, x, out.first, 0, 0);
    return out;
  };
  const added = (name: LayerName, x: Rows, base: Rows): Rows => {
    const out = emptyRows(base.count, base.width);
    mix(name, x, out.first, base.first, -Infinity);
    return out;
  };
  const convolved = (stack: string, steps: number[], start: Rows): Rows =>
    steps.reduce(({ first, count, width }, step, depth) => {
      const out = emptyRows(count, width);
      const [earliest, own] = [
        first - SINGLE_BYTES * step * width,
        weights[`${stack}.${depth}` as LayerName],
      ];
      kernels.denseLayer(out.first, first, 0, earliest, count, width, width, 3, step, own);
      return out;
    }, start);

  const cells = { first: features, count: hops * CELLS_A_HOP, width: learned.layers.enter.inputs };
  const fine = convolved("fine_down", [1], rectified("enter", cells));
  const middle = convolved("middle_down", [1, 2], rectified("to_middle", fine));

  const [stride, stacked] = [learned.layers.to_slow.inputs, 4 * middle.width];
  const slowFeatures = scratch(Float32Array, hops * stride);
  for (let hop = 0; hop < hops; hop++)
    slowFeatures.set(
      new Float32Array(slowFeatures.buffer, middle.first + SINGLE_BYTES * hop * stacked, stacked),
      hop * stride,
    );
  describeHops(slowFeatures.subarray(stacked), stride);
  const slowInput = { first: slowFeatures.byteOffset, count: hops, width: stride };
  const slow = convolved("slow", [1, 2, 4], rectified("to_slow", slowInput));

  const middleUp = convolved("middle_up", [1], added("from_slow", slow, middle));
  const fineUp = convolved("fine_up", [1, 2], added("from_middle", middleUp, fine));
  mix("leave", fineUp, controls, 0, -Infinity);
}
