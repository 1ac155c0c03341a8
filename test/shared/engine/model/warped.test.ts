import fc from "fast-check";
import { expect, test } from "vitest";
import { fitWarpedModel, warpedPredictor, warpedResidual } from "../../../../shared/engine/model/warped.ts";
import { directModel, directResidual } from "../../../support/direct-prediction.ts";
import { arProcess, squaredError } from "../../../support/signals.ts";

const noise = (length, seed = 1) => arProcess([1.2, -0.6], length, { seed }).map((x) => x + 0.1);

test("the model and its residual equal the equations' at any order, length and warping", () => {
  const cases = fc.record({
    order: fc.integer({ min: 1, max: 24 }),
    length: fc.integer({ min: 200, max: 400 }),
    warping: fc.integer({ min: -9, max: 9 }).map((tenths) => tenths / 10),
  });
  const property = fc.property(cases, ({ order, length, warping }) => {
    const samples = noise(length, order);
    const model = fitWarpedModel(samples, { order, warping, noiseVariance: 0 });
    const direct = directModel(samples, order, warping);
    expect(squaredError(model.filter, direct.filter)).toBeLessThan(1e-10);
    const residual = warpedResidual(samples, model, { warping, prefilter: false });
    expect(squaredError(residual, directResidual(samples, model, warping))).toBeLessThan(1e-24);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([-0.9, -0.7, 0, 0.5])("at warping %d, no error depends on audio beyond the reach", (warping) => {
  const samples = noise(6000);
  const { reach, fit } = warpedPredictor({ order: 40, warping, prefilter: true, noiseVariance: 0 });
  const filter = fit(samples);
  const late = filter(samples.subarray(-reach - 100));
  expect(squaredError(late, filter(samples).subarray(-100))).toBeLessThan(1e-15);
});

test.each([
  [false, -0.7],
  [true, 0],
])("with prefilter %s, neighbouring errors correlate by %d", (prefilter, correlation) => {
  const samples = noise(20_000);
  const errors = warpedPredictor({ order: 40, warping: -0.7, prefilter, noiseVariance: 0 }).fit(samples)(
    samples,
  );
  const lag = (k) => errors.reduce((sum, error, t) => sum + error * (errors[t + k] ?? 0), 0);
  expect(lag(1) / lag(0)).toBeCloseTo(correlation, 1);
});
