/** A U-shaped convolutional network of three rates: cells, fours of them, and hops. `scripts/learn/crackle` trains it. */
import learned from "../../../../resources/learned/crackle.json" with { type: "json" };
import { type Kernels, scratch } from "../../kernels/kernels.ts";
import { convolved, descend, type HopDescriber, type Layers, loadLayers, mix } from "./layers.ts";

/** In the kernels' memory. */
export interface Network {
  slopes: number;
  layers: Layers;
}

export const loadCrackleNetwork = (): Network => ({
  layers: loadLayers(learned.layers),
  slopes: scratch(Float32Array, learned.slopes).byteOffset,
});

/** Adds a row to `controls` for each of the `hops`' cells. Both that and `features` are addresses. */
export function runNetwork(
  kernels: Kernels,
  { layers }: Network,
  { controls, ...cells }: Record<"features" | "controls" | "hops", number>,
  describeHops: HopDescriber,
): void {
  const { fine, middle, slow } = descend(kernels, layers, cells, describeHops);
  mix(kernels, layers.from_slow, slow, middle.first);
  mix(kernels, layers.from_middle, convolved(kernels, layers, "middle_up", [1], middle), fine.first);
  mix(kernels, layers.leave, convolved(kernels, layers, "fine_up", [1, 2], fine), controls);
}
