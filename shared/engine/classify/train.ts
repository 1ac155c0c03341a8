/** Trains a frame classifier, choosing its hyperparameters by five-fold cross-validation (Brandt et al., 2.3). */
import { seededRandom } from "../dsp/random.ts";
import type { Classifier } from "./choices.ts";
import type { Features } from "./features.ts";
import { fitLogistic } from "./fit-logistic.ts";
import { fitSvm } from "./fit-svm.ts";
import { logarithms, marginOf, type Model, pointOf, probabilityOf, type Scaling } from "./model.ts";

export interface Example {
  features: Features;
  damaged: boolean;
  /** The frames of one recording resemble each other, so they stay in one fold. */
  recording: string;
}

interface Hyperparameters {
  cost: number;
  gamma?: number;
}

const FOLDS = 5;
/** Smoothest first, because the first of equals wins. */
const CANDIDATES: Record<Classifier, Hyperparameters[]> = {
  logistic: [0.01, 0.1, 1, 10, 100].map((cost) => ({ cost })),
  svm: [0.03, 0.1, 0.3].flatMap((gamma) => [0.1, 1, 10].map((cost) => ({ cost, gamma }))),
};
const CALIBRATION_COST = 100;

/** Deals the recordings into five folds, and holds each out in turn. */
export function folds<T extends { recording: string }>(examples: T[]): { training: T[]; heldOut: T[] }[] {
  const recordings = [...new Set(examples.map(({ recording }) => recording))].sort();
  const foldOf = ({ recording }: T): number => recordings.indexOf(recording) % FOLDS;
  return recordings.slice(0, FOLDS).map((_, fold) => ({
    training: examples.filter((example) => foldOf(example) !== fold),
    heldOut: examples.filter((example) => foldOf(example) === fold),
  }));
}

/** Equally many of each class, drawn at random from the larger. */
function balanced(examples: Example[]): Example[] {
  const random = seededRandom(1);
  const shuffled = examples
    .map((example) => ({ example, key: random.uniform() }))
    .sort((a, b) => a.key - b.key);
  const classes = [false, true].map((damaged) =>
    shuffled.filter(({ example }) => example.damaged === damaged),
  );
  const size = Math.min(...classes.map((members) => members.length));
  if (size === 0) throw new RangeError("training needs both clean and damaged frames");
  return classes.flatMap((members) => members.slice(0, size).map(({ example }) => example));
}

function scalingOf(examples: Example[]): Scaling {
  const points = examples.map(({ features }) => logarithms(features));
  const columns = points[0].map((_, i) => points.map((point) => point[i]));
  const average = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const means = columns.map(average);
  return {
    means,
    deviations: columns.map((values, i) =>
      Math.sqrt(average(values.map((value) => (value - means[i]) ** 2))),
    ),
    lowest: columns.map((values) => values.reduce((a, b) => Math.min(a, b))),
    highest: columns.map((values) => values.reduce((a, b) => Math.max(a, b))),
  };
}

function fit(examples: Example[], { cost, gamma }: Hyperparameters): Model {
  const scaling = scalingOf(examples);
  const points = examples.map(({ features }) => pointOf(features, scaling));
  const labels = examples.map(({ damaged }) => damaged);
  if (gamma === undefined) return { scaling, logistic: fitLogistic(points, labels, cost), cost };
  const svm = fitSvm(points, labels, cost, gamma);
  const margins = points.map((point) => [marginOf(svm, point)]);
  return { scaling, svm, logistic: fitLogistic(margins, labels, CALIBRATION_COST), cost };
}

/**
 * Candidates are compared by log-loss. Accuracy, on a few recordings, would not tell a model with honest
 * probabilities from one that puts every frame near a half.
 */
function heldOutLoss(examples: Example[], candidate: Hyperparameters): number {
  let loss = 0;
  for (const { training, heldOut } of folds(examples)) {
    const model = fit(training, candidate);
    for (const { features, damaged } of heldOut) {
      const probability = probabilityOf(model, features);
      loss -= Math.log(damaged ? probability : 1 - probability);
    }
  }
  return loss;
}

export function trainModel(allExamples: Example[], classifier: Classifier): Model {
  const examples = balanced(allExamples);
  const losses = CANDIDATES[classifier].map((candidate) => heldOutLoss(examples, candidate));
  return fit(examples, CANDIDATES[classifier][losses.indexOf(Math.min(...losses))]);
}
