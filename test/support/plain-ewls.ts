/** Plain twins of the template paper's kernels, written as its equations stand. `a[j - 1]` is its a_j. */
import { Matrix } from "ml-matrix";
import { hiss } from "./grooves.ts";

export function autoregressive(a, length, deviation, seed = 1) {
  const samples = hiss(length, deviation, seed);
  for (let t = 0; t < length; t++) samples[t] += predict(a, samples, t);
  return samples;
}

export const predict = (a, y, t) => a.reduce((sum, value, j) => sum + value * (y[t - 1 - j] ?? 0), 0);

/** The kernels' form of a model, and back. */
export const filterOf = (a) => [...a.map((value) => -value).reverse(), 1];
export const coefficientsOf = (filter) => [...filter.slice(0, -1)].map((value) => -value).reverse();

/** Equation 18, run over the instants `times`. */
export function recursiveEwls(y, times, order, forgetting) {
  let theta = Matrix.zeros(order, 1);
  let P = Matrix.eye(order).mul(1e6);
  for (const t of times) {
    const phi = Matrix.columnVector(Array.from({ length: order }, (_, j) => y[t - 1 - j]));
    const error = y[t] - phi.dot(theta);
    const gain = P.mmul(phi).div(forgetting + phi.dot(P.mmul(phi)));
    theta = theta.add(Matrix.mul(gain, error));
    P = Matrix.eye(order).sub(gain.mmul(phi.transpose())).mmul(P).div(forgetting);
    P = Matrix.add(P, P.transpose()).div(2);
  }
  return theta.getColumn(0);
}

/** The textbook Kalman filter on the model's companion form. Returns the alarm's length. */
export function plainFollowAlarm(y, start, { a, count, doubted, variance, threshold, feedback }) {
  const order = a.length;
  const F = new Matrix([a, ...Matrix.eye(order).to2DArray().slice(0, -1)]);
  let x = Matrix.columnVector(a.map((_, j) => y[start - 1 - j]));
  let P = Matrix.zeros(order, order);
  let length = 0;
  for (let n = 0; n < count && n < length + order; n++) {
    x = F.mmul(x);
    P = F.mmul(P).mmul(F.transpose());
    P.set(0, 0, P.get(0, 0) + variance);
    const error = y[start + n] - x.get(0, 0);
    if (n < doubted || Math.abs(error) > threshold * Math.sqrt(P.get(0, 0))) length = n + 1;
    else if (feedback) {
      const gain = P.getColumnVector(0).div(P.get(0, 0));
      x = x.add(Matrix.mul(gain, error));
      P = P.sub(gain.mmul(P.getRowVector(0)));
    }
  }
  return length;
}
