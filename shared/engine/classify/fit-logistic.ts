/** L2-regularised logistic regression, by Newton's method. */
import { Matrix, solve } from "ml-matrix";
import { type Linear, logisticOf, type Point } from "./model.ts";

const MOST_STEPS = 100;
const CONVERGED = 1e-10;

/** Minimises |weights|²/2 + cost·Σ log-loss. The bias is free. */
export function fitLogistic(points: Point[], labels: boolean[], cost: number): Linear {
  const size = points[0].length;
  let fit: Linear = { weights: new Array<number>(size).fill(0), bias: 0 };
  for (let step = 0; step < MOST_STEPS; step++) {
    const gradient = [...fit.weights, 0];
    const hessian = gradient.map((_, i) => gradient.map((_, j) => Number(i === j && i < size)));
    points.forEach((point, n) => {
      const probability = logisticOf(fit, point);
      const inputs = [...point, 1];
      for (let i = 0; i <= size; i++) {
        gradient[i] += cost * (probability - Number(labels[n])) * inputs[i];
        for (let j = 0; j <= size; j++)
          hessian[i][j] += cost * probability * (1 - probability) * inputs[i] * inputs[j];
      }
    });
    const change = solve(new Matrix(hessian), Matrix.columnVector(gradient)).to1DArray();
    fit = { weights: fit.weights.map((weight, i) => weight - change[i]), bias: fit.bias - change[size] };
    if (Math.hypot(...change) < CONVERGED) break;
  }
  return fit;
}
