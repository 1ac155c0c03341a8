/** A trained classifier, and the probability that it gives a frame (Brandt et al., section 2.3). */
import type { Features } from "./features.ts";

/** Features as a classifier sees them. */
export type Point = number[];

export interface Linear {
  weights: number[];
  bias: number;
}

export interface SupportVectorMachine {
  /** The kernel is exp(-gamma·distance²). */
  gamma: number;
  vectors: Point[];
  /** One for each vector: its multiplier, with the sign of its class. */
  weights: number[];
  bias: number;
}

/** The logarithms of the features are centred and scaled by these. */
export interface Scaling {
  means: number[];
  deviations: number[];
  /** The range met in training. Beyond it an SVM knows nothing, so values are kept inside. */
  lowest: number[];
  highest: number[];
}

export interface Model {
  scaling: Scaling;
  svm?: SupportVectorMachine;
  /** Logistic regression on the point or, for an SVM, on its margin (Platt's scaling). */
  logistic: Linear;
  /** The inverse strength of the regularisation, as cross-validation chose it. */
  cost: number;
}

/** Kurtosis spans three decades, and its long tail would otherwise set the scale. */
export const logarithms = ({ crestFactor, kurtosis }: Features): Point => [
  Math.log(crestFactor),
  Math.log(kurtosis),
];

export function pointOf(features: Features, { means, deviations, lowest, highest }: Scaling): Point {
  return logarithms(features).map(
    (value, i) => (Math.max(lowest[i], Math.min(highest[i], value)) - means[i]) / deviations[i],
  );
}

export function radialKernel(a: Point, b: Point, gamma: number): number {
  let distance = 0;
  for (let i = 0; i < a.length; i++) distance += (a[i] - b[i]) * (a[i] - b[i]);
  return Math.exp(-gamma * distance);
}

export function marginOf({ gamma, vectors, weights, bias }: SupportVectorMachine, point: Point): number {
  return vectors.reduce((sum, vector, i) => sum + weights[i] * radialKernel(vector, point, gamma), bias);
}

export function logisticOf({ weights, bias }: Linear, point: Point): number {
  return 1 / (1 + Math.exp(-point.reduce((sum, value, i) => sum + weights[i] * value, bias)));
}

export function probabilityOf({ scaling, svm, logistic }: Model, features: Features): number {
  const point = pointOf(features, scaling);
  return logisticOf(logistic, svm ? [marginOf(svm, point)] : point);
}
