/** The kernels and the solver against plain arithmetic and dense matrices. */
import fc from "fast-check";
import { CholeskyDecomposition, Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { Band } from "../../../../shared/engine/auto/lanes/band.ts";
import { loadLane, PADDING } from "../../../../shared/engine/auto/lanes/lane.ts";
import { at, makeModel } from "../../../../shared/engine/auto/models/music-model.ts";
import { loadNetwork } from "../../../../shared/engine/auto/judge/network.ts";
import { loadPriors } from "../../../../shared/engine/auto/models/priors.ts";
import { basisOf } from "../../../../shared/engine/auto/models/shapes.ts";
import { LONGEST_SPAN, SHAPE_LENGTH, SPAN } from "../../../../shared/engine/kernels/auto-sizes.ts";
import { SMOOTH_SHAPES } from "../../../../shared/engine/auto/models/smooth-shapes.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { scratch, viewOf, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { hannWindow } from "../../../../shared/engine/model/block-model.ts";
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

const singles = (contents) => scratch(Float32Array, contents);
const expectNear = (actual, expected) =>
  expect(squaredError(expected, actual)).toBeLessThan(1e-10 * sum(expected.map((value) => value ** 2)));

test("the cell kernels give each cell's mean magnitude and its largest view", () => {
  withKernels((kernels) => {
    const [e, b, means, slopes, peaks] = [noise(96, 3), noise(96, 4), 4, 4, 4].map(singles);
    const [doubles, doubleMeans] = [e, 4].map((each) => scratch(Float64Array, each));
    kernels.cellMagnitudes(doubleMeans.byteOffset, at(doubles, 16), 4);
    kernels.singleCellMagnitudes(means.byteOffset, e.byteOffset + 64, 4, false);
    kernels.singleCellMagnitudes(slopes.byteOffset, e.byteOffset + 64, 4, true);
    kernels.cellPeaks(peaks.byteOffset, e.byteOffset + 64, b.byteOffset + 64, 0.7, 4);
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
      const mean = sum(generate(16, (i) => box(first + i, 1))) / 16;
      const slope = sum(generate(16, (i) => Math.abs(e[first + i] - e[first + i - 1]))) / 16;
      expectClose([doubleMeans[cell]], [mean]);
      expectNear([means[cell], slopes[cell], peaks[cell]], [mean, slope, Math.max(...views)]);
      expect(viewOf(Int32Array, peaks.byteOffset, 4)[cell] & 15).toBe(views.indexOf(Math.max(...views)));
    }
  });
});

test("the extremes and the median are those that sorting gives", () => {
  const property = fc.property(fc.integer({ min: 1, max: 170 }), fc.nat(), (count, seed) =>
    withKernels((kernels) => {
      const x = singles(noise(8 * count, seed));
      const [most, magnitude] = [Math.max(0, ...x), Math.max(...x.map(Math.abs))];
      expect(kernels.largestSingle(x.byteOffset, x.length)).toBe(most);
      expect(kernels.largestSingleMagnitude(x.byteOffset, x.length)).toBe(magnitude);
      expect(kernels.largestMagnitude(scratch(Float64Array, x).byteOffset, x.length)).toBe(magnitude);
      expect(kernels.placeOf(x.byteOffset, x[count])).toBe(x.indexOf(x[count]));
      const levels = singles(x.map(Math.abs).fill(Infinity, count));
      expect(kernels.roughMedian(levels.byteOffset, count) / levels.toSorted()[count >> 1]).toBeCloseTo(1, 3);
    }),
  );
  fc.assert(property, { seed: 4, numRuns: 40 });
});

test("singleFilter is the plain filter to single precision", () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 16 }),
    (steps, groups) =>
      withKernels((kernels) => {
        const [count, terms] = [32 * steps, 16 * groups];
        const [out, x, taps] = [count, noise(count + terms, 6), noise(terms, 7)].map(singles);
        kernels.singleFilter(out.byteOffset, count, x.byteOffset, taps.byteOffset, terms);
        expectNear(
          out,
          generate(count, (i) => sum(generate(terms, (k) => taps[k] * x[i + k]))),
        );
      }),
  );
  fc.assert(property, { seed: 2, numRuns: 25 });
});

test("decimate is the plain sum for any count, factor and number of taps", () => {
  const sizes = [13, 9, 40].map((max) => fc.integer({ min: 1, max }));
  const property = fc.property(...sizes, (count, factor, length) =>
    withKernels((kernels) => {
      const [out, x, taps] = [count, noise(200, 8), noise(length, 9)].map((each) =>
        scratch(Float64Array, each),
      );
      kernels.decimate(out.byteOffset, count, x.byteOffset, factor, taps.byteOffset, length);
      expectClose(
        out,
        generate(count, (n) => sum(taps.map((tap, k) => tap * x[n * factor + k]))),
      );
    }),
  );
  fc.assert(property, { seed: 3 });
});

test("a network gives what its layers give in plain arithmetic", () => {
  const layer = (inputs, width) =>
    Array.from({ length: inputs + 1 }, (_, i) => [...noise(width, inputs + i)]);
  const network = [layer(5, 48), layer(48, 16), layer(16, 1)];
  const features = noise(5, 1);
  const expected = network.reduce(
    (inputs, rows, depth) =>
      new Matrix([[...inputs, 1]])
        .mmul(new Matrix(rows))
        .getRow(0)
        .map((value) => (depth < 2 ? Math.max(0, value) : value)),
    features,
  );
  withKernels((kernels) =>
    expect(loadNetwork(kernels, network)(scratch(Float32Array, features).byteOffset)).toBeCloseTo(
      expected[0],
      3,
    ),
  );
});

/** A model of 8192 samples of an autoregression. */
function fittedModel(kernels, order, doubles = true) {
  const lane = loadLane(arProcess([1.2, -0.6], 8192), 0, 0);
  const model = makeModel(kernels, { order, window: 8192, doubles }, lane);
  kernels.fitModel(model, lane.samples.byteOffset, PADDING + 4096);
  const filter = viewOf(Float64Array, kernels.modelFilter(model), order + 1);
  const lags = filter.map((_, lag) => sum(filter.subarray(lag).map((value, k) => value * filter[k])));
  return { lane, model, filter, lags };
}

test.each([16, 128])("a model of order %d recovers an autoregression", (order) => {
  withKernels((kernels) => {
    expect(squaredError([1, -1.2, 0.6, 0], fittedModel(kernels, order).filter)).toBeLessThan(0.003);
  });
});

test.each([
  [63, 1024],
  [95, 2048],
  [255, 4096],
])(
  "in singles, order %d on %d samples whitens a tone 80 dB above its noise as the plain sums do",
  (order, window) => {
    withKernels((kernels) => {
      const lane = loadLane(
        noise(8192, 1).map((value, t) => Math.sin(t / 9) + 1e-4 * value),
        0,
        0,
      );
      const model = makeModel(kernels, { order, window }, lane);
      const variance = kernels.fitModel(model, lane.samples.byteOffset, PADDING + window / 2);

      const y = hannWindow(window).map((weight, t) => weight * lane.samples[PADDING + t]);
      // Frequencies half a bin off make the window's end wrap round to its start with a change of sign.
      const r = generate(order + 1, (lag) =>
        sum(y.map((value, t) => value * (y[t + lag] ?? -y[t + lag - window]))),
      );
      r[0] *= 1 + 1e-10;
      const [filter, mirror, lags] = [order + 1, order + 1, r].map((each) => scratch(Float64Array, each));
      const energy = kernels.levinson(filter.byteOffset, mirror.byteOffset, lags.byteOffset, order);
      expect((variance * 3 * window) / 8 / energy).toBeCloseTo(1, 3);
      expect(squaredError(filter, viewOf(Float64Array, kernels.modelFilter(model), order + 1))).toBeLessThan(
        1e-4,
      );
    });
  },
);

const symmetric = (matrix) => Matrix.add(matrix, matrix.transpose()).div(2);
/** Of 1 - 1.3z⁻¹ + 0.45z⁻². */
const SPAN_PRIOR = [2.8925, -1.885, 0.45];

const PULSES = [
  ["a shape", 1, new Matrix(SMOOTH_SHAPES[1]), Matrix.eye(24)],
  ["a span", SPAN, Matrix.eye(11), toeplitz(SPAN_PRIOR, 11)],
  ["the longest span", SPAN, Matrix.eye(LONGEST_SPAN), toeplitz(SPAN_PRIOR, LONGEST_SPAN)],
];

test.each(
  PULSES.flatMap(([name, ...pulse]) => [
    [name, "doubles", 3, ...pulse],
    ...[-2, 3, 8, 13].map((level) => [name, "singles", level, ...pulse]),
  ]),
)(
  "the estimate of %s in %s, at level %d, is the mean of its Gaussian",
  (_, precision, level, family, shapes, prior) => {
    withKernels((kernels) => {
      const { lane, model, lags } = fittedModel(kernels, 16, precision === "doubles");
      const [start, length] = [PADDING + 500, shapes.columns];
      const around = Matrix.columnVector([...lane.samples.subarray(start - 16, start + length + 16)]);
      const b = toeplitz(lags, length + 32)
        .mmul(around)
        .subMatrix(16, 15 + length, 0, 0);
      const gram = shapes.mmul(toeplitz(lags, length)).mmul(shapes.transpose());
      const mean = solve(symmetric(gram.add(Matrix.mul(prior, 4 ** -level))), shapes.mmul(b));

      const wave = scratch(Float64Array, length);
      const solver = kernels.makeSolver(model, loadPriors(kernels, SMOOTH_SHAPES));
      kernels.refitPulse(solver, at(lane.samples, start), wave.byteOffset, family, length, level);
      const expected = shapes.transpose().mmul(mean).to1DArray();
      if (precision === "doubles" || family === SPAN) expectClose(wave, expected);
      else expect(squaredError(expected, wave) / sum(wave.map((value) => value ** 2))).toBeLessThan(1e-7);
    });
  },
);

test.each([
  ["bestSpan", 3],
  ["bestSpanPrecisely", 6],
])("%s finds the span that trying every span finds", (name, digits) => {
  withKernels((kernels) => {
    const lags = scratch(Float64Array, 15);
    lags.set(fittedModel(kernels, 14).lags);
    const b = scratch(
      Float32Array,
      noise(40, 5).map((value, t) => (t > 5 && t < 13 ? 9 * value : value)),
    );
    const tried = [];
    for (let start = 0; start < 12; start++) {
      for (let length = 1; length <= 15; length++) {
        const [matrix, v] = [
          toeplitz(lags, length),
          Matrix.columnVector([...b.slice(start, start + length)]),
        ];
        tried.push({ start, length, score: v.dot(solve(matrix, v)) / 8 - logDeterminant(matrix) });
      }
    }
    const { start, length, score } = tried.reduce((best, each) => (each.score > best.score ? each : best));
    const [lattice, work] = [45, 268].map((size) => scratch(Float64Array, size).byteOffset);
    const found = scratch(Int32Array, 2);
    kernels.toeplitzLattice(lattice, lags.byteOffset, 15, work);
    expect(kernels[name](found.byteOffset, b.byteOffset, 12, 15, lattice, 8, work)).toBeCloseTo(
      score,
      digits,
    );
    expect([...found]).toEqual([start, length]);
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
