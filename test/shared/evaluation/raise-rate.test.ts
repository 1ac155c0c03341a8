import { expect, test } from "vitest";
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { raiseRate } from "../../../shared/evaluation/spots/raise-rate.ts";
import { arProcess, squaredError } from "../../support/signals.ts";

test.each([
  [2, 1],
  [3, 1001],
  [6, 64],
])("raising the rate %i times gives the resampler's samples, for %i of them", (times, length) => {
  const samples = arProcess([0.5], length);
  const [raised, wanted] = [raiseRate(samples, times), resample(samples, 1, times)];
  expect(raised).toHaveLength(wanted.length);
  expect(squaredError(raised, wanted) / length).toBeLessThan(1e-14);
});
