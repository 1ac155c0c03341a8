import { expect, test } from "vitest";
import { CLASSIFIERS } from "../../../../shared/engine/classify/choices.ts";
import { fitLogistic } from "../../../../shared/engine/classify/fit-logistic.ts";
import { fitSvm } from "../../../../shared/engine/classify/fit-svm.ts";
import { marginOf, probabilityOf } from "../../../../shared/engine/classify/model.ts";
import { folds, trainModel } from "../../../../shared/engine/classify/train.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";

const { normal, uniform } = seededRandom(1);
const points = Array.from({ length: 120 }, () => [normal(), normal()]);

test("logistic regression reaches the minimum that plain gradient descent finds", () => {
  const labels = points.map(([x, y]) => uniform() < 1 / (1 + Math.exp(-2 * x + y - 0.5)));
  const cost = 0.3;
  let [a, b, bias] = [0, 0, 0];
  for (let step = 0; step < 2000; step++) {
    const errors = points.map(([x, y], n) => cost * (1 / (1 + Math.exp(-a * x - b * y - bias)) - labels[n]));
    const slope = (input) => errors.reduce((sum, error, n) => sum + error * input(points[n]), 0);
    a -= 0.05 * (a + slope(([x]) => x));
    b -= 0.05 * (b + slope(([, y]) => y));
    bias -= 0.05 * slope(() => 1);
  }
  const close = (value) => expect.closeTo(value, 8);
  expect(fitLogistic(points, labels, cost)).toEqual({ weights: [close(a), close(b)], bias: close(bias) });
});

test("an SVM of two points has the weights that algebra gives", () => {
  const { weights, bias } = fitSvm([[0], [1]], [false, true], 100, 1);
  expect(weights[1]).toBeCloseTo(1 / (1 - Math.exp(-1)), 9);
  expect(weights[0]).toBeCloseTo(-weights[1], 9);
  expect(bias).toBeCloseTo(0, 9);
});

test("an SVM around a noisy ring meets the Karush-Kuhn-Tucker conditions", () => {
  const labels = points.map(([x, y]) => Math.hypot(x, y) + 0.2 * normal() > 1.2);
  const cost = 5;
  const svm = fitSvm(points, labels, cost, 0.5);
  expect(svm.weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(0, 9);
  points.forEach((point, n) => {
    const sign = labels[n] ? 1 : -1;
    const multiplier = sign * (svm.weights[svm.vectors.indexOf(point)] ?? 0);
    expect(multiplier >= 0 && multiplier <= cost).toBe(true);
    if (multiplier < cost) expect(sign * marginOf(svm, point)).toBeGreaterThan(0.999);
    if (multiplier > 0) expect(sign * marginOf(svm, point)).toBeLessThan(1.001);
  });
});

const examples = Array.from({ length: 400 }, (_, n) => {
  const damaged = n % 4 > 0;
  const features = {
    crestFactor: Math.exp(2 + 0.1 * normal()),
    kurtosis: Math.exp(2 + damaged + 0.3 * normal()),
  };
  return { features, damaged, recording: `side ${n % 7}` };
});

test("no recording is on both sides of a fold, and each frame is held out once", () => {
  const splits = folds(examples);
  expect(splits.flatMap(({ heldOut }) => heldOut)).toHaveLength(examples.length);
  for (const { training, heldOut } of splits) {
    const seen = new Set(training.map(({ recording }) => recording));
    expect(heldOut.filter(({ recording }) => seen.has(recording))).toEqual([]);
  }
});

test.each(CLASSIFIERS)("%s puts the boundary midway between classes of unequal size", (classifier) => {
  const model = trainModel(examples, classifier);
  const at = (logKurtosis) =>
    probabilityOf(model, { crestFactor: Math.exp(2), kurtosis: Math.exp(logKurtosis) });
  expect(at(2.35)).toBeLessThan(0.4);
  expect(at(2.65)).toBeGreaterThan(0.6);
  expect(at(12)).toBeGreaterThan(0.9);
});
