/** What the block detectors need of a model: its prediction errors. */
import { scratch, withKernels } from "../kernels/kernels.ts";
import { fitBlockModel } from "./block-model.ts";

/** The errors of all but the first `reach` samples, which only lead up to them. */
export type InverseFilter = (samples: Float64Array) => Float64Array;

export interface Predictor {
  /** How many earlier samples a prediction depends on. */
  reach: number;
  /** The filter holds in both directions of time, as an autocorrelation does. */
  fit(samples: Float64Array): InverseFilter;
}

/** `noiseVariance` is white noise that the model assumes at least. */
export function linearPredictor(order: number, noiseVariance: number): Predictor {
  return {
    reach: order,
    fit(fitted) {
      const { filter, mean } = fitBlockModel(fitted, order, noiseVariance);
      const offset = mean * filter.reduce((sum, tap) => sum + tap);
      return (samples) =>
        withKernels((kernels) => {
          const errors = scratch(Float64Array, samples.length - order);
          const taps = scratch(Float64Array, filter).reverse();
          const x = scratch(Float64Array, samples);
          kernels.slideTaps(errors.byteOffset, x.byteOffset, errors.length, taps.byteOffset, order + 1);
          for (let t = 0; t < errors.length; t++) errors[t] -= offset;
          return errors.slice();
        });
    },
  };
}
