import fc from "fast-check";
import { expect, test } from "vitest";
import { featuresOf, trimmedDeviation } from "../../../../shared/engine/classify/features.ts";
import { prewhiten } from "../../../../shared/engine/classify/prewhiten.ts";
import { Matrix, solve } from "ml-matrix";
import { directDft } from "../../../support/direct-dft.ts";
import { chord, hiss } from "../../../support/grooves.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const moment = (values, power) => mean(values.map((value) => (value - mean(values)) ** power));
const largestDifference = (a, b) => Math.max(...a.map((value, n) => Math.abs(value - b[n])));
const sineWindow = (n, size) => Math.sin((Math.PI * (n + 0.5)) / size);

test("the trimmed deviation equals that of the sorted frame less 5 % at each end", () => {
  const property = fc.property(
    fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, size: "large" }),
    (values) => {
      const trimmed = Math.floor(values.length / 20);
      const kept = values.toSorted((a, b) => a - b).slice(trimmed, values.length - trimmed);
      expect(trimmedDeviation(Float64Array.from(values))).toBeCloseTo(Math.sqrt(moment(kept, 2)), 10);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("crest factor and kurtosis follow equations 6 and 7", () => {
  const frame = hiss(500, 0.01).map((value, n) => value + 0.02 + (n === 77 ? -0.3 : 0));
  const { crestFactor, kurtosis } = featuresOf(frame);
  expect(crestFactor).toBeCloseTo(
    Math.max(...frame.map(Math.abs)) / Math.sqrt(mean(frame.map((x) => x * x))),
    9,
  );
  expect(kurtosis).toBeCloseTo(moment(frame, 4) / moment(frame, 2) ** 2, 9);
});

test("a constant or empty frame has the least features, not NaN", () => {
  for (const frame of [new Float64Array(0), new Float64Array(9), new Float64Array(8).fill(0.5)]) {
    expect(featuresOf(frame)).toEqual({ crestFactor: 1, kurtosis: 1 });
  }
});

test.each([
  { sampleRate: 8000, size: 256, bins: 128, step: 1 },
  { sampleRate: 48000, size: 1024, bins: 342, step: 1 },
  { sampleRate: 96000, size: 2048, bins: 342, step: 2 },
])(
  "the phase-only transform at $sampleRate Hz equals the sums of equation 5",
  ({ sampleRate, size, bins, step }) => {
    const samples = chord((2.5 * size) / sampleRate, { sampleRate });
    const outputSize = size / step;
    const expected = new Float64Array(samples.length / step);
    for (const start of [size / 2, size]) {
      const spectrum = directDft(samples.slice(start, start + size).map((x, n) => x * sineWindow(n, size)));
      const phases = spectrum.slice(0, bins).map(([real, imaginary]) => Math.atan2(imaginary, real));
      for (let n = 0; n < outputSize; n++) {
        const waves = phases.map(
          (phase, k) => (k === 0 ? 1 : 2) * Math.cos(phase + (2 * Math.PI * k * n) / outputSize),
        );
        expected[start / step + n] += (sineWindow(n, outputSize) * sum(waves)) / outputSize;
      }
    }
    const whitened = prewhiten(samples, sampleRate, "phase-only");
    expect(whitened).toHaveLength(outputSize / 2);
    expect(largestDifference(whitened, expected.subarray(outputSize))).toBeLessThan(1e-9);
  },
);

test("the prediction error equals that of the normal equations, solved directly", () => {
  const [size, order] = [1024, 32];
  const samples = chord((3 * size) / 48000, { noise: 0.01 });
  const block = samples.slice(size, 2 * size);
  const window = block.map((_, n) => sineWindow(n, size) ** 2);
  const offset = sum(block.map((x, n) => x * window[n])) / sum(window);
  const tapered = block.map((x, n) => (x - offset) * window[n]);
  const lag = (k) => sum(tapered.slice(k).map((x, n) => x * tapered[n]));
  const lags = Array.from({ length: order + 1 }, (_, k) => lag(k));
  const toeplitz = lags.slice(1).map((_, i) => lags.slice(1).map((_, j) => lags[Math.abs(i - j)]));
  const predictor = solve(new Matrix(toeplitz), Matrix.columnVector(lags.slice(1))).to1DArray();
  const expected = block.map(
    (x, n) => x - offset - sum(predictor.map((a, i) => a * (samples[size + n - 1 - i] - offset))),
  );
  expect(largestDifference(expected, prewhiten(samples, 48000, "linear-prediction"))).toBeLessThan(1e-8);
});
