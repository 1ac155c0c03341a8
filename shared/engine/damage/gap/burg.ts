/**
 * Burg's method, by Koen Vos's fast recursion, which works from the
 * autocorrelation. It needs no window, so partials stay sharp enough to ring on, and its filter is stable.
 */
import { autocorrelation } from "../../dsp/autocorrelation.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";

export interface BurgModel {
  /** 1, a₁ … aₚ: Σ aₖ·x[t-k] is the innovation. */
  filter: Float64Array;
  /** Of the innovation. Driven with it, the model has the power of the samples. */
  variance: number;
}

/** White noise this far below the signal keeps the recursion's rounding errors small. */
const RELATIVE_FLOOR = 1e-10;

/** `samples` have no offset and outnumber `order`. Less than `order` is fitted if nothing is left to predict. */
export function fitBurg(samples: Float64Array, order: number): BurgModel {
  return withKernels((kernels) => {
    const { length } = samples;
    const x = scratch(Float64Array, samples);
    const reversed = scratch(Float64Array, samples).reverse();
    const c = autocorrelation(kernels, x, order + 2);
    const [a, g, rows] = [0, 1, 2].map(() => scratch(Float64Array, order + 2));
    const at = (array: Float64Array, index = 0): number => array.byteOffset + 8 * index;
    a[0] = 1;
    g[0] = 2 * c[0] * (1 + RELATIVE_FLOOR) - x[0] ** 2 - reversed[0] ** 2;
    g[1] = rows[order] = 2 * c[1];
    let variance = c[0] / length;
    let fitted = 0;
    while (fitted < order) {
      let cross = 0;
      for (let j = 0; j <= fitted; j++) cross += a[j] * g[fitted + 1 - j];
      const k = -cross / kernels.dot(at(a), at(g), fitted + 1);
      if (!(Math.abs(k) < 1)) break;
      const i = ++fitted;
      variance *= 1 - k * k;
      reflect(a, i, k);
      reflect(g, i, k);
      // Each order leaves one more sample at either end out of the sums. Vos's r grows towards the front of `rows`.
      const r = order - i;
      kernels.addScaled(at(rows, r + 1), at(x), -x[i], i);
      kernels.addScaled(at(rows, r + 1), at(reversed), -reversed[i], i);
      rows[r] = 2 * c[i + 1];
      for (const end of [at(reversed, length - 1 - i), at(x, length - 1 - i)])
        kernels.addScaled(at(g), end, -kernels.dot(end, at(a), i + 1), i + 1);
      g[i + 1] = kernels.dot(at(rows, r), at(a), i + 1);
    }
    return { filter: a.slice(0, fitted + 1), variance };
  });
}

/** v[j] += k·v[last - j], for all j at once. */
function reflect(v: Float64Array, last: number, k: number): void {
  for (let low = 0, high = last; low <= high; low++, high--) {
    const [first, second] = [v[low], v[high]];
    v[low] = first + k * second;
    v[high] = second + k * first;
  }
}
