import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { fitBlockModel, hannWindow } from "../../../../shared/engine/model/block-model.ts";
import { arProcess, generate } from "../../../support/signals.ts";

/** The kernels' twin: the Yule-Walker equations, written out and solved as a matrix. */
function directFilter(samples, order, noiseVariance) {
  const window = hannWindow(samples.length);
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const mean = sum(samples.map((x, t) => x * window[t])) / sum(window);
  const tapered = samples.map((x, t) => (x - mean) * window[t]);
  const r = generate(order + 1, (lag) => sum(tapered.map((x, t) => x * (tapered[t + lag] ?? 0))));
  r[0] += noiseVariance * sum(window.map((w) => w * w));
  const toeplitz = Array.from({ length: order }, (_, i) =>
    Array.from({ length: order }, (_, j) => r[Math.abs(i - j)]),
  );
  return [
    1,
    ...solve(new Matrix(toeplitz), Matrix.columnVector([...r.slice(1)]))
      .mul(-1)
      .to1DArray(),
  ];
}

test("the fit recovers an AR process's coefficients, variance and offset", () => {
  const samples = arProcess([1.5, -0.8], 40_000).map((x) => x + 0.25);
  const { filter, variance, mean } = fitBlockModel(samples, 2, 0);
  expect(filter[1]).toBeCloseTo(-1.5, 1.7);
  expect(filter[2]).toBeCloseTo(0.8, 1.7);
  expect(Math.sqrt(variance)).toBeCloseTo(0.01, 3);
  expect(mean).toBeCloseTo(0.25, 2);
});

test("the kernels solve the Yule-Walker equations at any order and length", () => {
  const cases = [fc.integer({ min: 1, max: 140 }), fc.integer({ min: 150, max: 700 }), fc.nat()];
  const property = fc.property(...cases, (order, length, seed) => {
    const samples = arProcess([0.9, -0.5], length, { seed });
    const expected = directFilter(samples, order, 1e-7);
    fitBlockModel(samples, order, 1e-7).filter.forEach((a, k) => expect(a).toBeCloseTo(expected[k], 7));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test.each([0, 0.5])("a constant of %d gives a filter that predicts nothing", (level) => {
  const { filter, variance } = fitBlockModel(new Float64Array(500).fill(level), 8, 1e-10);
  expect(Math.max(...filter.slice(1).map(Math.abs))).toBeLessThan(1e-9);
  expect(variance / 1e-10).toBeCloseTo(1, 6);
});
