/** Fills gaps with the values that a given model finds most likely. */
import type { Span } from "../../contract/alarm.ts";
import { autocorrelation } from "../dsp/autocorrelation.ts";
import { scratch, withKernels } from "../kernels/kernels.ts";
import type { BlockModel } from "../model/block-model.ts";
import { spanLength } from "../spans.ts";

/**
 * Solves all the gaps jointly, in place. They are sorted and disjoint, and `samples` is more than twice
 * as long as the model's order. A gap may touch either end.
 */
export function fillGaps(samples: Float64Array, gaps: Span[], model: Omit<BlockModel, "variance">): void {
  withKernels((kernels) => {
    const order = model.filter.length - 1;
    const count = gaps.reduce((sum, gap) => sum + spanLength(gap), 0);
    const positions = scratch(Int32Array, count);
    let filled = 0;
    for (const { start, end } of gaps) for (let t = start; t < end; t++) positions[filled++] = t;

    const filter = scratch(Float64Array, model.filter);
    const oneSided = autocorrelation(kernels, filter, order + 1);
    const lags = scratch(Float64Array, 2 * order + 1);
    for (let lag = 0; lag <= order; lag++) lags[order - lag] = lags[order + lag] = oneSided[lag];

    const x = scratch(Float64Array, samples);
    const work = scratch(Float64Array, count * (Math.min(count, order + 1) + 1));
    kernels.interpolateAt(
      x.byteOffset,
      x.length,
      model.mean,
      positions.byteOffset,
      count,
      filter.byteOffset,
      lags.byteOffset,
      order,
      work.byteOffset,
    );
    for (let i = 0; i < count; i++) samples[positions[i]] = x[positions[i]];
  });
}
