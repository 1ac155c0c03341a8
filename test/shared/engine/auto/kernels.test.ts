/** The kernels and the solver against plain arithmetic and dense matrices. */
import fc from "fast-check";
import { CholeskyDecomposition, Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { Band } from "../../../../shared/engine/auto/band.ts";
import { loadLane, PADDING } from "../../../../shared/engine/auto/lane.ts";
import { at, MusicModel } from "../../../../shared/engine/auto/music-model.ts";
import { loadPriors } from "../../../../shared/engine/auto/priors.ts";
import { PulseSolver } from "../../../../shared/engine/auto/pulse-solver.ts";
import { ridgeOf, SPAN } from "../../../../shared/engine/auto/pulse.ts";
import { basisOf, SHAPE_LENGTH } from "../../../../shared/engine/auto/shapes.ts";
import { SMOOTH_SHAPES } from "../../../../shared/engine/auto/smooth-shapes.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { scratch, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { arProcess, generate, squaredError } from "../../../support/signals.ts";

const noise = (length, seed) => generate(length, seededRandom(seed).normal);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const expectClose = (actual, expected) => expect(squaredError(expected, actual)).toBeLessThan(1e-14);
const toeplitz = (lags, size) =>
  new Matrix(size, size).apply(function (i, j) {
    this.set(i, j, lags[Math.abs(i - j)] ?? 0);
  });
const logDeterminant = (matrix) =>
  2 * sum(new CholeskyDecomposition(matrix).lowerTriangularMatrix.diag().map(Math.log));

test("weightedSum is the plain sum for any count, strides and number of terms", () => {
  const sizes = [
    [1, 50],
    [1, 9],
    [1, 3],
    [0, 20],
  ].map(([min, max]) => fc.integer({ min, max }));
  const property = fc.property(...sizes, (count, stride, weightStride, terms) =>
    withKernels((kernels) => {
      const [out, x, weights] = [new Float64Array(count), noise(300, 1), noise(60, 2)].map((each) =>
        scratch(Float64Array, each),
      );
      kernels.weightedSum(
        out.byteOffset,
        count,
        x.byteOffset,
        stride,
        weights.byteOffset,
        weightStride,
        terms,
      );
      expectClose(
        out,
        generate(count, (i) => sum(generate(terms, (k) => weights[k * weightStride] * x[i + k * stride]))),
      );
    }),
  );
  fc.assert(property, { seed: 1 });
});

test("the cell kernels give each cell's mean magnitude and its largest view", () => {
  withKernels((kernels) => {
    const [e, b, means, peaks] = [noise(96, 3), noise(96, 4), 4, 4].map((each) =>
      scratch(Float64Array, each),
    );
    const places = scratch(Int32Array, 4);
    kernels.cellMagnitudes(means.byteOffset, at(e, 16), 4);
    kernels.cellPeaks(peaks.byteOffset, places.byteOffset, at(e, 16), at(b, 16), 0.7, 4);
    const box = (from, length) => Math.abs(sum(e.slice(from, from + length))) / Math.sqrt(length);
    for (let cell = 0, first = 16; cell < 4; cell++, first += 16) {
      const views = generate(16, (i) =>
        Math.max(
          box(first + i, 1),
          box(first + i - 1, 3),
          box(first + i - 3, 8),
          Math.abs(0.7 * b[first + i]),
        ),
      );
      expectClose(
        [means[cell], peaks[cell]],
        [sum(e.slice(first, first + 16).map(Math.abs)) / 16, Math.max(...views)],
      );
      expect(places[cell]).toBe(views.indexOf(Math.max(...views)));
    }
    expect(kernels.largest(e.byteOffset, 96)).toBe(Math.max(...e));
    expect(kernels.largestMagnitude(e.byteOffset, 96)).toBe(Math.max(...e.map(Math.abs)));
  });
});

test.each([16, 128])("a model of order %d recovers an autoregression", (order) => {
  withKernels((kernels) => {
    const model = new MusicModel(kernels, { order, window: 8192 }, 0);
    model.fit(scratch(Float64Array, arProcess([1.2, -0.6], 8192)), 4096, 0, 8192);
    expect(squaredError([1, -1.2, 0.6, 0], model.filter)).toBeLessThan(0.003);
  });
});

function withSolver(check) {
  withKernels((kernels) => {
    const model = new MusicModel(kernels, { order: 16, window: 1024 }, 0);
    model.fit(scratch(Float64Array, arProcess([1.2, -0.6], 1024)), 512, 0, 1024);
    const priors = loadPriors(kernels, SMOOTH_SHAPES);
    const b = scratch(
      Float64Array,
      noise(SHAPE_LENGTH, 5).map((value, t) => (t > 9 && t < 17 ? 9 * value : value)),
    );
    const wave = scratch(Float64Array, SHAPE_LENGTH);
    check({
      solver: new PulseSolver(kernels, model, priors),
      lags: model.lags.subarray(16),
      priors,
      b,
      wave,
    });
  });
}

/** The score and the posterior mean, as the solver's heading defines them. */
function posterior(gram, prior, v) {
  const total = Matrix.add(gram, prior);
  const mean = solve(Matrix.add(total, total.transpose()).div(2), v);
  return {
    mean,
    score: v.dot(mean) - logDeterminant(Matrix.add(total, total.transpose()).div(2)) + logDeterminant(prior),
  };
}

test("a shape's score and estimate are those of its Gaussian", () => {
  withSolver(({ solver, lags, b, wave }) => {
    const shapes = new Matrix(SMOOTH_SHAPES[1]);
    const gram = shapes.mmul(toeplitz(lags, SHAPE_LENGTH)).mmul(shapes.transpose());
    const { mean, score } = posterior(
      gram,
      Matrix.eye(shapes.rows).mul(ridgeOf(3)),
      shapes.mmul(Matrix.columnVector([...b])),
    );
    solver.project(1, b.byteOffset);
    expect(solver.shapeScore(1, 3, 1)).toBeCloseTo(score, 6);
    solver.estimate(wave, { family: 1, start: 0, length: SHAPE_LENGTH, level: 3 }, b.byteOffset);
    expectClose(wave, shapes.transpose().mmul(mean).to1DArray());
  });
});

test("the lattice finds the span that trying every span finds", () => {
  withSolver(({ solver, lags, priors, b, wave }) => {
    const tried = [];
    for (let start = 4; start < 16; start++) {
      for (let length = 1; length <= 15; length++) {
        const prior = toeplitz(priors.span.lags, length).mul(ridgeOf(2));
        tried.push({
          start,
          length,
          ...posterior(
            toeplitz(lags, length),
            prior,
            Matrix.columnVector([...b.slice(start, start + length)]),
          ),
        });
      }
    }
    const { start, length, score, mean } = tried.reduce((best, each) =>
      each.score > best.score ? each : best,
    );
    const found = solver.bestSpan(b, { start: 4, end: 16 }, 15, 2, 1);
    expect(found).toEqual({ family: SPAN, start, length, level: 2, score: expect.closeTo(score, 6) });
    solver.estimate(wave, found, at(b, start));
    expectClose(wave, mean.to1DArray());
  });
});

test("a band holds a low tone, and gives it back in place, whatever the block's start", () => {
  withKernels((kernels) => {
    const lane = loadLane(
      generate(4000, (t) => Math.sin(t / 20)),
      1003,
      2 ** -15,
    );
    const band = new Band(kernels, lane, lane.samples, 8);
    const back = scratch(Float64Array, lane.samples.length);
    band.addTo(back, band.lane.samples, 1);
    expect(squaredError(lane.samples, back, PADDING, PADDING + 4000) / 4000).toBeLessThan(1e-6);
    expect((lane.origin + band.toParent(PADDING + 5)) % 8).toBe(0);
  });
});

test("the shapes learned from one ringing click start with that click", () => {
  const wave = generate(SHAPE_LENGTH, (t) => Math.sin(t / 3) * Math.exp(-(((t - 40) / 10) ** 2)));
  const [first] = basisOf([{ wave, weight: 1 }]);
  expect(
    Math.abs(sum(wave.map((value, t) => value * first[t]))) / Math.hypot(...wave) / Math.hypot(...first),
  ).toBeGreaterThan(0.95);
});
