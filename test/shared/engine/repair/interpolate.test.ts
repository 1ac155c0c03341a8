import fc from "fast-check";
import { inverse, Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { fitBlockModel } from "../../../../shared/engine/model/block-model.ts";
import { fillGaps } from "../../../../shared/engine/repair/fill-gaps.ts";
import { interpolateSpans } from "../../../../shared/engine/repair/interpolate.ts";
import { joinSpans } from "../../../../shared/engine/basics/spans.ts";
import {
  arProcess,
  chord,
  differences,
  generate,
  improvementDb,
  squaredError,
} from "../../../support/signals.ts";

const blockOf = (samples, sampleRate = 48_000) => ({
  sampleRate,
  start: 0,
  quantum: 2 ** -23,
  channels: [samples],
});

function damaged(samples, gaps) {
  const copy = samples.slice();
  for (const { start, end } of gaps) copy.fill(0.9, start, end);
  return copy;
}

function interpolated(samples, gaps, order = 256) {
  const input = damaged(samples, gaps);
  return interpolateSpans(blockOf(input), input, gaps, order);
}

/** The kernel's twin: the Gaussian conditional mean, from the process's whole covariance matrix. */
function conditionalMean(samples, missing, filter, mean) {
  const response = new Float64Array(600);
  response.forEach(
    (_, t) =>
      (response[t] = filter.reduce((sum, a, k) => (k ? sum - a * (response[t - k] ?? 0) : sum), t ? 0 : 1)),
  );
  const lags = samples.map((_, lag) => response.reduce((sum, h, t) => sum + h * (response[t + lag] ?? 0), 0));
  const all = [...samples.keys()];
  const precision = inverse(new Matrix(all.map((i) => all.map((j) => lags[Math.abs(i - j)]))));
  const known = all.filter((t) => !missing.includes(t));
  const pull = precision
    .selection(missing, known)
    .mmul(Matrix.columnVector(known.map((t) => samples[t] - mean)));
  return solve(precision.selection(missing, missing), pull).mul(-1).add(mean).to1DArray();
}

test("gaps anywhere, the ends included, get the Gaussian conditional mean", () => {
  const filter = Float64Array.of(1, -1.2, 0.7, -0.2, 0.1, -0.05);
  const gap = fc.record({ start: fc.integer({ min: 0, max: 59 }), length: fc.integer({ min: 1, max: 9 }) });
  const property = fc.property(fc.array(gap, { minLength: 1, maxLength: 5 }), fc.nat(), (drawn, seed) => {
    const samples = arProcess([1.2, -0.7], 60, { seed }).map((x) => x + 0.3);
    const spans = drawn.map(({ start, length }) => ({ start, end: Math.min(60, start + length) }));
    const gaps = joinSpans(spans.sort((a, b) => a.start - b.start));
    const missing = [...samples.keys()].filter((t) => gaps.some(({ start, end }) => t >= start && t < end));
    const expected = conditionalMean(samples, missing, filter, 0.3);
    fillGaps(samples, gaps, { filter, mean: 0.3 });
    missing.forEach((t, i) => expect(samples[t]).toBeCloseTo(expected[i], 9));
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("a long gap, solved by Levinson's recursion, is filled as the same gap in two pieces is", () => {
  const cases = [fc.integer({ min: 200, max: 1500 }), fc.integer({ min: 80, max: 512 }), fc.nat()];
  const property = fc.property(...cases, (length, order, seed) => {
    const whole = chord(0.15, { seed, hiss: seed % 2 ? 0.001 : 1e-6 }).map((x) => x + 0.1);
    const model = fitBlockModel(whole, order, 1e-14);
    const pieces = whole.fill(0.9, 3000, 3000 + length).slice();
    fillGaps(whole, [{ start: 3000, end: 3000 + length }], model);
    fillGaps(
      pieces,
      [
        { start: 3000, end: 3100 },
        { start: 3100, end: 3000 + length },
      ],
      model,
    );
    expect(differences(whole, pieces).length).toBeGreaterThan(0);
    expect(Math.sqrt(squaredError(whole, pieces) / length)).toBeLessThan(2 ** -16);
  });
  fc.assert(property, { seed: 4, numRuns: 20 });
});

test("interpolation restores a gap in two sinusoids to 80 dB", () => {
  const clean = generate(12_000, (t) => 0.4 * Math.sin(0.05 * t) + 0.3 * Math.sin(0.31 * t + 1));
  const restored = interpolated(clean, [{ start: 6000, end: 6030 }]);
  const signal = squaredError(clean, new Float64Array(12_000), 6000, 6030);
  expect(10 * Math.log10(signal / squaredError(clean, restored))).toBeGreaterThan(80);
});

test("only the gaps change, and what was in them has no say", () => {
  const clean = chord(0.3);
  const gaps = [
    { start: 3000, end: 3020 },
    { start: 3025, end: 3040 },
  ];
  const restored = interpolated(clean, gaps);
  expect(differences(clean, restored)).toHaveLength(35);
  expect(interpolateSpans(blockOf(clean), clean, gaps, 256)).toEqual(restored);
});

test("a 20 ms gap in a chord is filled with the chord", () => {
  const clean = chord(0.5);
  const gaps = [{ start: 12_000, end: 12_960 }];
  const silenced = clean.slice().fill(0, 12_000, 12_960);
  expect(improvementDb(clean, silenced, interpolated(clean, gaps))).toBeGreaterThan(15);
});

test("a high order fills gaps in a rich sound better than a low one", () => {
  const partials = Array.from({ length: 40 }, (_, k) => 0.043 * (k + 1) + 0.0004 * k * k);
  const clean = generate(20_000, (t) =>
    partials.reduce((sum, omega) => sum + 0.02 * Math.sin(omega * (t + 900)), 0),
  );
  const gaps = Array.from({ length: 20 }, (_, i) => ({ start: 5000 + 500 * i, end: 5030 + 500 * i }));
  expect(improvementDb(clean, interpolated(clean, gaps, 20), interpolated(clean, gaps, 256))).toBeGreaterThan(
    10,
  );
});

test.each([1, 2, 5, 40])("%d samples that are all a gap come out finite", (length) => {
  const restored = interpolated(new Float64Array(length), [{ start: 0, end: length }]);
  expect([...restored]).toEqual(Array(length).fill(0));
});

test("a gap in digital silence becomes silence", () => {
  expect(interpolated(new Float64Array(5000), [{ start: 100, end: 130 }])).toEqual(new Float64Array(5000));
});
