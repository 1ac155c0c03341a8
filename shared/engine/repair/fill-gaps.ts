/** Fills gaps with the values that a given model finds most likely. */
import type { Span } from "../../contract/alarm.ts";
import { autocorrelation } from "../dsp/autocorrelation.ts";
import { scratch, withKernels } from "../kernels/kernels.ts";
import type { BlockModel } from "../model/block-model.ts";
import { spanLength } from "../basics/spans.ts";

/** Cholesky's factor is the more accurate, so it serves wherever it is quick enough. */
const SHORTEST_RUN = 200;

function suitsLevinson(gaps: Span[], length: number, order: number): boolean {
  if (gaps.length !== 1 || gaps[0].start < order || gaps[0].end + order > length) return false;
  return spanLength(gaps[0]) >= SHORTEST_RUN && 4 * spanLength(gaps[0]) < order ** 2;
}

/**
 * Solves all the gaps jointly, in place. They are sorted and disjoint, and `samples` is more than twice
 * as long as the model's order. A gap may touch either end. Samples that are in the kernels' memory
 * already are not copied.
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

    const x = samples.buffer === kernels.memory.buffer ? samples : scratch(Float64Array, samples);
    const solvedAsRun =
      suitsLevinson(gaps, samples.length, order) &&
      kernels.interpolateRun(
        x.byteOffset + 8 * gaps[0].start,
        count,
        model.mean,
        lags.byteOffset,
        order,
        scratch(Float64Array, 3 * count + 4).byteOffset,
      );
    if (!solvedAsRun) {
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
    }
    for (let i = 0; i < count; i++) samples[positions[i]] = x[positions[i]];
  });
}
