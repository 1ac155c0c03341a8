import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { scratch, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { hannWindow } from "../../../../shared/engine/model/block-model.ts";
import { VectorEwlsModel } from "../../../../shared/engine/model/vector-ewls.ts";
import { fitVectorModel, isStable } from "../../../../shared/engine/model/vector-model.ts";
import {
  companion,
  covarianceOf,
  filtersOf,
  largestDifference,
  MODEL,
  vectorProcess,
} from "../../../support/plain-vector.ts";

/** Weighted least squares of each frame on the `order` before it, where frames before the first are zeros. */
function regress(frames, order, weightAt) {
  const weighted = (rowAt) =>
    new Matrix(frames.map((_, t) => rowAt(t).map((value) => value * Math.sqrt(weightAt(t)))));
  const lags = Array.from({ length: order }, (_, i) => i + 1);
  const past = weighted((t) => lags.flatMap((i) => frames[t - i] ?? [0, 0]));
  const present = weighted((t) => frames[t]);
  const theta = solve(past, present);
  const residuals = Matrix.sub(present, past.mmul(theta));
  return {
    filters: filtersOf(
      lags.map((i) =>
        theta
          .subMatrix(2 * i - 2, 2 * i - 1, 0, 1)
          .transpose()
          .to2DArray(),
      ),
    ),
    energy: covarianceOf(residuals.transpose().mmul(residuals).to2DArray()),
  };
}

test.each([1, 3, 10])(
  "the tracker of order %i gives equations 8 and 9, however the frames arrive",
  (order) => {
    const [memory, length] = [100, 700];
    const frames = vectorProcess(MODEL, length);
    const weightAt = (t) => (t < order ? 0 : (1 - 1 / memory) ** (length - 1 - t));
    const { filters, energy } = regress(frames, order, weightAt);
    const width = frames.reduce((sum, _, t) => sum + weightAt(t), 0);
    withKernels((kernels) => {
      const samples = scratch(Float64Array, frames.flat());
      const model = new VectorEwlsModel(kernels, { order, memory, noiseVariance: 0 });
      [order, 20, 21, 400, 693].forEach((start, k, starts) =>
        model.learn(samples, start, starts[k + 1] ?? length),
      );
      model.solve();
      expect(largestDifference(model.filters, filters)).toBeLessThan(1e-8);
      expect(
        largestDifference(
          model.residualCovariance(),
          energy.map((sum) => sum / width),
        ),
      ).toBeLessThan(1e-8);
    });
  },
);

test.each([1, 4, 13])("Whittle-Wiggins-Robinson of order %i solves the Yule-Walker equations", (order) => {
  const frames = vectorProcess(MODEL, 301).map(([left, right]) => [left + 5, right]);
  const model = fitVectorModel(Float64Array.from(frames.flat()), order, 0);
  // They are the normal equations of the tapered frames among zeros.
  const window = hannWindow(frames.length);
  const tapered = frames.map((frame, t) => frame.map((value, j) => window[t] * (value - model.means[j])));
  const { filters, energy } = regress([...tapered, ...new Array(order).fill([0, 0])], order, () => 1);
  expect(model.means[0]).toBeCloseTo(5, 0);
  expect(largestDifference(model.filters, filters)).toBeLessThan(1e-7);
  expect(
    largestDifference(
      model.covariance,
      energy.map((sum) => sum / ((3 * 301) / 8)),
    ),
  ).toBeLessThan(1e-7);
});

test.each([1, -1, 0])("the fit to a growing tone is stable when right = %i × left", (factor) => {
  const tone = Array.from({ length: 2000 }, (_, t) => 1e-3 * 1.003 ** t * Math.sin(t / 9));
  const frames = Float64Array.from(tone.flatMap((value) => [value, factor * value]));
  expect(isStable(fitVectorModel(frames, 10, 1e-15).filters)).toBe(true);
});

test("a model is stable when its companion matrix's eigenvalues lie within the radius", () => {
  const two = (item) => fc.array(item, { minLength: 2, maxLength: 2 });
  const matrix = two(two(fc.integer({ min: -70, max: 70 }).map((value) => value / 97)));
  const verdicts = new Set();
  fc.assert(
    fc.property(
      fc.array(matrix, { minLength: 1, maxLength: 4 }),
      fc.constantFrom(0.9, 1),
      (matrices, radius) => {
        const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion(matrices));
        const stable = realEigenvalues.every((real, k) => Math.hypot(real, imaginaryEigenvalues[k]) < radius);
        verdicts.add(stable);
        expect(isStable(filtersOf(matrices), radius)).toBe(stable);
      },
    ),
    { seed: 1 },
  );
  expect(verdicts.size).toBe(2);
});
