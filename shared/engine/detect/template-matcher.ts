/** Matches prediction errors against secondary templates (Niedźwiecki & Ciołek, template matching, section III). */
import type { Span } from "../../contract/alarm.ts";
import { type Kernels, scratch } from "../kernels/kernels.ts";
import type { EwlsModel } from "../model/ewls.ts";
import type { ClickShape } from "../basics/click-shape.ts";

/** The span is the template's own, as aligned. */
export interface TemplateMatch extends Span {
  template: string;
  /** |g| of equation 12. */
  similarity: number;
}

/** Its arrays are scratch: it lasts until `withKernels` returns. */
export class TemplateMatcher {
  readonly #kernels: Kernels;
  readonly #model: EwlsModel;
  /** With as many zeros on each side as the model's order (equation 10). */
  readonly #templates: { id: string; padded: Float64Array }[];
  readonly #lookBack: number;
  readonly #longest: number;
  readonly #errors: Float64Array;
  readonly #secondary: Float64Array;
  readonly #ones: Float64Array;
  readonly #products: Float64Array;
  /** Running sums of the errors and of their squares, which normalise every shift cheaply. */
  readonly #sums: Float64Array;
  readonly #energies: Float64Array;

  /** A template may start up to `lookBack` samples before the trigger. */
  constructor(kernels: Kernels, model: EwlsModel, templates: readonly ClickShape[], lookBack: number) {
    this.#kernels = kernels;
    this.#model = model;
    this.#lookBack = lookBack;
    this.#templates = templates.map(({ id, samples }) => {
      const padded = scratch(Float64Array, samples.length + 2 * model.order);
      padded.set(samples, model.order);
      return { id, padded };
    });
    this.#longest = Math.max(0, ...templates.map(({ samples }) => samples.length)) + model.order;
    this.#errors = scratch(Float64Array, lookBack + this.#longest);
    this.#secondary = scratch(Float64Array, this.#longest);
    this.#ones = scratch(Float64Array, this.#longest).fill(1);
    this.#products = scratch(Float64Array, lookBack + 1);
    this.#sums = new Float64Array(lookBack + this.#longest + 1);
    this.#energies = new Float64Array(lookBack + this.#longest + 1);
  }

  /** The best template and shift under the model as it stands, of either polarity. `samples` is scratch. */
  bestMatch(samples: Float64Array, trigger: number): TemplateMatch | undefined {
    if (this.#templates.length === 0) return undefined;
    const { order } = this.#model;
    const first = Math.max(order, trigger - this.#lookBack);
    const count = Math.min(samples.length, trigger + this.#longest) - first;
    const sums = this.#sums;
    const energies = this.#energies;
    this.#model.whiten(this.#errors, samples, first, first + count);
    for (let k = 0; k < count; k++) {
      sums[k + 1] = sums[k] + this.#errors[k];
      energies[k + 1] = energies[k] + this.#errors[k] ** 2;
    }

    const secondary = this.#secondary.byteOffset;
    let best: TemplateMatch | undefined;
    let bestSquare = 0;
    for (const { id, padded } of this.#templates) {
      // Equation 11: the template as the whitening filter shapes it.
      const length = padded.length - order;
      this.#model.whiten(this.#secondary, padded, order, padded.length);
      const mean = this.#kernels.dot(secondary, this.#ones.byteOffset, length) / length;
      const spread = this.#kernels.dot(secondary, secondary, length) - length * mean * mean;
      const shifts = Math.min(trigger - first, count - length) + 1;
      this.#kernels.slideTaps(
        this.#products.byteOffset,
        this.#errors.byteOffset,
        Math.max(0, shifts),
        secondary,
        length,
      );
      for (let shift = 0; shift < shifts; shift++) {
        const sum = sums[shift + length] - sums[shift];
        const scale = spread * (energies[shift + length] - energies[shift] - (sum * sum) / length);
        const square = (this.#products[shift] - mean * sum) ** 2;
        const end = first + shift + length - order;
        if (!(scale > 0 && square > bestSquare * scale && end > trigger)) continue;
        bestSquare = square / scale;
        best = { template: id, start: first + shift, end, similarity: Math.min(1, Math.sqrt(bestSquare)) };
      }
    }
    return best;
  }
}
