/** The block detectors' equations, written out slowly: the oracle of their kernels. */
import { Matrix, solve } from "ml-matrix";
import { generate } from "./signals.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** x, Dx, D²x, ... with D(z) = (z⁻¹ - λ) / (1 - λz⁻¹). With λ = 0 these are plain delays. */
function warpedDelays(x, order, warping) {
  const delays = [x];
  for (let k = 1; k <= order; k++) {
    const [input, y] = [delays[k - 1], new Float64Array(x.length)];
    for (let t = 0; t < x.length; t++)
      y[t] = (t > 0 ? input[t - 1] + warping * y[t - 1] : 0) - warping * input[t];
    delays.push(y);
  }
  return delays;
}

/** The normal equations of the autocorrelation method under a Hann window, solved as a matrix. */
export function directModel(samples, order, warping) {
  const window = generate(samples.length, (t) => Math.sin((Math.PI * (t + 0.5)) / samples.length) ** 2);
  const mean = sum(samples.map((x, t) => x * window[t])) / sum(window);
  const tapered = samples.map((x, t) => (x - mean) * window[t]);
  const r = warpedDelays(tapered, order, warping).map((y) => sum(y.map((value, t) => value * tapered[t])));
  const toeplitz = r.slice(1).map((_, i) => r.slice(1).map((_, j) => r[Math.abs(i - j)]));
  const coefficients = solve(new Matrix(toeplitz), Matrix.columnVector(r.slice(1))).to1DArray();
  return { filter: [1, ...coefficients.map((a) => -a)], mean };
}

export function directResidual(samples, { filter, mean }, warping) {
  const centred = samples.map((x) => x - mean);
  const delays = warpedDelays(centred, filter.length - 1, warping);
  return samples.map((_, t) => sum(filter.map((tap, k) => tap * delays[k][t])));
}

/** |error| / deviation in both directions, for every cell but the first and the last, which get 0. */
export function directErrors(samples, { order, cellLength, warping = 0 }) {
  const [forward, backward] = [0, 1].map(() => new Float64Array(samples.length));
  for (let start = cellLength; start + 2 * cellLength <= samples.length; start += cellLength) {
    const window = samples.slice(start - cellLength / 2, start + 1.5 * cellLength);
    const model = directModel(window, order, warping);
    const around = samples.slice(start - cellLength, start + 2 * cellLength);
    const inDeviations = (residual) => {
      const sizes = residual.slice(cellLength, 2 * cellLength).map(Math.abs);
      const deviation = sizes.toSorted()[cellLength / 2] / 0.6745;
      return sizes.map((size) => size / deviation);
    };
    forward.set(inDeviations(directResidual(around, model, warping)), start);
    backward.set(inDeviations(directResidual(around.toReversed(), model, warping).reverse()), start);
  }
  return { forward, backward };
}
