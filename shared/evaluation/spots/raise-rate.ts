/** `dsp/resample.ts` by a whole factor, in single precision, which is many times quicker and enough for a model of hearing. */
import { filterAt, resamplingReach } from "../../engine/dsp/resample.ts";
import { scratch, withKernels } from "../../engine/kernels/kernels.ts";

/** The kernel gives a multiple of this many outputs. */
const STEP = 64;

export function raiseRate(samples: Float64Array, times: number): Float64Array {
  const { length } = samples;
  const reach = resamplingReach(1, times);
  const count = Math.ceil(length / STEP) * STEP;
  const raised = new Float64Array(times * length);
  withKernels((kernels) => {
    const [padded, filtered] = [scratch(Float32Array, count + 2 * reach), scratch(Float32Array, count)];
    padded.set(samples, reach - 1);
    for (let phase = 0; phase < times && length > 0; phase++) {
      const taps = scratch(Float32Array, filterAt(phase / times, 1, reach));
      kernels.singleFilter(filtered.byteOffset, count, padded.byteOffset, taps.byteOffset, taps.length);
      for (let t = 0; t < length; t++) raised[times * t + phase] = filtered[t];
    }
  });
  return raised;
}
