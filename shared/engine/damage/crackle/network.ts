/** A U-shaped convolutional network of three rates: cells, fours of them, and hops. `scripts/learn/crackle` trains it. */
import learned from "../../../../resources/learned/crackle.json" with { type: "json" };
import { bytesOf } from "../../kernels/base64.ts";
import { CELLS_A_HOP } from "../../kernels/crackle-sizes.ts";
import { type Kernels, scratch, viewOf, withKernels } from "../../kernels/kernels.ts";

type LayerName = keyof typeof learned.layers;

/** In the kernels' memory. */
export interface Network {
  slopes: number;
  layers: Record<LayerName, { weights: number; shift: number }>;
}

/** The address of the first row, which has rows of zeros either side for the convolutions. */
interface Rows {
  first: number;
  count: number;
  width: number;
}

const LONGEST_STEP = 4;
export const VALUE_BYTES = Int16Array.BYTES_PER_ELEMENT;
/** As a layer's least value, this rectifies nothing. */
const LOWEST = -(2 ** 15);

let packed: { name: string; values: Int16Array; shift: number }[] | undefined;

function pack(): NonNullable<typeof packed> {
  return Object.entries(learned.layers).map(([name, { weights, unit, inputs, outputs }]) =>
    withKernels((kernels) => {
      const values = scratch(Int16Array, (inputs + 2) * outputs);
      const given = scratch(Uint8Array, bytesOf(weights));
      const shift = kernels.packLayer(values.byteOffset, given.byteOffset, unit, inputs, outputs);
      return { name, values: values.slice(), shift };
    }),
  );
}

export function loadCrackleNetwork(): Network {
  const layers = (packed ??= pack()).map(({ name, values, shift }) => [
    name,
    { weights: scratch(Int16Array, values).byteOffset, shift },
  ]);
  return { slopes: scratch(Float32Array, learned.slopes).byteOffset, layers: Object.fromEntries(layers) };
}

function emptyRows(count: number, width: number): Rows {
  const { byteOffset } = scratch(Int16Array, (count + 2 * LONGEST_STEP) * width);
  return { first: byteOffset + VALUE_BYTES * LONGEST_STEP * width, count, width };
}

/** Fills in the features of each hop, which follow what the finer rates made of it in rows of `stride` values. */
export type HopDescriber = (rows: Int16Array, stride: number) => void;

/** Adds a row to `controls` for each of the `hops`' cells. Both that and `features` are addresses. */
export function runNetwork(
  kernels: Kernels,
  { layers }: Network,
  { features, controls, hops }: Record<"features" | "controls" | "hops", number>,
  describeHops: HopDescriber,
): void {
  /** Adds to `out`. The rows of `x` are read as many at a time as the layer has inputs for. */
  const mix = (name: LayerName, x: Rows, out: number, least: number): void => {
    const [{ inputs, outputs }, { weights, shift }] = [learned.layers[name], layers[name]];
    const rows = (x.count * x.width) / inputs;
    kernels.denseLayer(out, out, least, x.first, rows, inputs, outputs, 1, 0, weights, shift);
  };
  const rectified = (name: LayerName, x: Rows): Rows => {
    const { inputs, outputs } = learned.layers[name];
    const out = emptyRows((x.count * x.width) / inputs, outputs);
    mix(name, x, out.first, 0);
    return out;
  };
  const convolved = (stack: string, steps: number[], start: Rows): Rows =>
    steps.reduce(({ first, count, width }, step, depth) => {
      const out = emptyRows(count, width);
      const { weights, shift } = layers[`${stack}.${depth}` as LayerName];
      const earliest = first - VALUE_BYTES * step * width;
      kernels.denseLayer(out.first, first, 0, earliest, count, width, width, 3, step, weights, shift);
      return out;
    }, start);

  const cells = { first: features, count: hops * CELLS_A_HOP, width: learned.layers.enter.inputs };
  const fine = convolved("fine_down", [1], rectified("enter", cells));
  const middle = convolved("middle_down", [1, 2], rectified("to_middle", fine));

  const [stride, stacked] = [learned.layers.to_slow.inputs, 4 * middle.width];
  const slowFeatures = scratch(Int16Array, hops * stride);
  for (let hop = 0; hop < hops; hop++)
    slowFeatures.set(viewOf(Int16Array, middle.first + VALUE_BYTES * hop * stacked, stacked), hop * stride);
  describeHops(slowFeatures.subarray(stacked), stride);
  const slowInput = { first: slowFeatures.byteOffset, count: hops, width: stride };
  const slow = convolved("slow", [1, 2, 4], rectified("to_slow", slowInput));

  mix("from_slow", slow, middle.first, LOWEST);
  mix("from_middle", convolved("middle_up", [1], middle), fine.first, LOWEST);
  mix("leave", convolved("fine_up", [1, 2], fine), controls, LOWEST);
}
