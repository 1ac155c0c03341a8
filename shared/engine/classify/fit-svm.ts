/** A support vector machine with a radial kernel, by sequential minimal optimisation. */
import { type Point, radialKernel, type SupportVectorMachine } from "./model.ts";

/** How far, in margins, the optimality conditions may be broken at the end. */
const TOLERANCE = 1e-3;
/** Keeps the step finite between two equal points. */
const LEAST_CURVATURE = 1e-12;

/**
 * Each weight lies between 0 and ±cost, with its class's sign, and they sum to 0. Every step moves weight to
 * the point whose label most exceeds its margin, from the partner that gains most (second-order selection).
 */
export function fitSvm(
  points: Point[],
  labels: boolean[],
  cost: number,
  gamma: number,
): SupportVectorMachine {
  const count = points.length;
  const kernel = points.map((a) => new Float64Array(count).map((_, n) => radialKernel(a, points[n], gamma)));
  const ceilings = Float64Array.from(labels, (label) => (label ? cost : 0));
  const weights = new Float64Array(count);
  /** Each label, ±1, less its margin without the bias. */
  const residuals = Float64Array.from(labels, (label) => (label ? 1 : -1));
  const curvature = (a: number, b: number): number => Math.max(2 - 2 * kernel[a][b], LEAST_CURVATURE);
  for (;;) {
    let rising = 0;
    let highest = -Infinity;
    for (let n = 0; n < count; n++) {
      if (weights[n] < ceilings[n] && residuals[n] > highest) highest = residuals[(rising = n)];
    }
    let falling = 0;
    let lowest = highest;
    for (let n = 0, bestGain = 0; n < count; n++) {
      if (weights[n] <= ceilings[n] - cost || residuals[n] >= highest) continue;
      lowest = Math.min(lowest, residuals[n]);
      const gain = ((highest - residuals[n]) * (highest - residuals[n])) / curvature(rising, n);
      if (gain > bestGain) [falling, bestGain] = [n, gain];
    }
    if (!(highest - lowest > TOLERANCE)) {
      return {
        gamma,
        vectors: points.filter((_, n) => weights[n] !== 0),
        weights: [...weights].filter((weight) => weight !== 0),
        bias: (highest + lowest) / 2,
      };
    }
    const [roomToRise, roomToFall] = [
      ceilings[rising] - weights[rising],
      weights[falling] - (ceilings[falling] - cost),
    ];
    const step = Math.min(
      (highest - residuals[falling]) / curvature(rising, falling),
      roomToRise,
      roomToFall,
    );
    // A weight that reaches its bound is set to it, so that rounding cannot leave it a hair inside.
    weights[rising] = step === roomToRise ? ceilings[rising] : weights[rising] + step;
    weights[falling] = step === roomToFall ? ceilings[falling] - cost : weights[falling] - step;
    for (let n = 0; n < count; n++) residuals[n] -= step * (kernel[rising][n] - kernel[falling][n]);
  }
}
