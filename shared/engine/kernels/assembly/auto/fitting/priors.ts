/** What is believed of a pulse before the music is seen. */
import { LONGEST_SPAN, SHAPE_LENGTH } from "../../../auto-sizes";
import { toeplitzLattice } from "./span-search";
import { weightedSum } from "../../arithmetic/weighted-sums";
import { toSingles } from "../../arithmetic/single-precision";
import { Model } from "./model";
import { ridgeOf } from "./pulse";
import { Doubles, record, Singles, Values, values } from "../../memory/records";

/** A span's samples are a smooth curve, pinned to zero at both ends, which 1 + a₁z⁻¹ + a₂z⁻² whitens. */
const A1 = -1.3;
const A2 = 0.45;
export const MOST_FAMILIES = 2;
/** In a family. It has a multiple of 4. */
export const MOST_SHAPES = 32;

/** A shaped pulse is B·c, with c white. */
@unmanaged
export class Family {
  size!: i32;
  /** B, a shape at a time. */
  shapes!: Doubles;
  /** B, a sample at a time. */
  samples!: Doubles;
  singleShapes!: Singles;
  singleSamples!: Singles;
  /** Row l is the upper triangle of BᵀRB for the R that is 1 at lags ±l, so any BᵀRB is a sum of rows. */
  lagProducts!: Doubles;

  get triangle(): i32 {
    return (this.size * (this.size + 1)) / 2;
  }

  /** Writes the upper triangle of BᵀRB. */
  gram(out: usize, model: Model): void {
    const terms = min(model.order + 1, SHAPE_LENGTH);
    weightedSum(
      out,
      this.triangle,
      this.lagProducts.at(0),
      this.triangle,
      model.lags.at(model.order),
      1,
      terms,
    );
  }
}

function singlesOf(x: Doubles, length: i32): Singles {
  const singles = values<f32>(length);
  toSingles(singles.at(0), x.at(0), length);
  return singles;
}

@unmanaged
export class Priors {
  families!: Values<Family>;
  count!: i32;
  /** Of a span's inverse covariance Q, which is Toeplitz. */
  spanLags!: Doubles;
  /** log det Q for each length, from 1. */
  spanLogDeterminants!: Doubles;

  static make(): Priors {
    const priors = record<Priors>();
    priors.families = values<Family>(MOST_FAMILIES);
    const lags = values<f64>(LONGEST_SPAN);
    lags[0] = 1 + A1 * A1 + A2 * A2;
    lags[1] = A1 + A1 * A2;
    lags[2] = A2;
    const lattice = values<f64>(3 * LONGEST_SPAN);
    toeplitzLattice(lattice.at(0), lags.at(0), LONGEST_SPAN, values<f64>(2 * LONGEST_SPAN + 4).at(0));
    priors.spanLags = lags;
    priors.spanLogDeterminants = values<f64>(LONGEST_SPAN);
    for (let n = 0; n < LONGEST_SPAN; n++) priors.spanLogDeterminants[n] = lattice[3 * n + 2];
    return priors;
  }

  add(shapes: Doubles, size: i32, lagProducts: Doubles): void {
    const family = record<Family>();
    family.size = size;
    family.shapes = shapes;
    family.lagProducts = lagProducts;
    family.samples = values<f64>(size * SHAPE_LENGTH);
    for (let k = 0; k < size; k++)
      for (let t = 0; t < SHAPE_LENGTH; t++) family.samples[t * size + k] = shapes[k * SHAPE_LENGTH + t];
    family.singleShapes = singlesOf(shapes, size * SHAPE_LENGTH);
    family.singleSamples = singlesOf(family.samples, size * SHAPE_LENGTH);
    this.families[this.count++] = family;
  }

  /** Writes the first row of a span's T. */
  spanMatrix(out: Doubles, model: Model, level: i32, size: i32): void {
    const ridge = ridgeOf(level);
    const music = model.lags.from(model.order);
    const prior = this.spanLags;
    for (let lag = 0; lag < size; lag++) out[lag] = music[lag] + ridge * prior[lag];
  }
}

export function fillLagProducts(products: Doubles, shapes: Doubles, size: i32): void {
  const n = SHAPE_LENGTH;
  const triangle = (size * (size + 1)) / 2;
  const padded = values<f64>(2 * n * size);
  for (let k = 0; k < size; k++) memory.copy(padded.at(2 * n * k), shapes.at(n * k), 8 * n);
  const ahead = values<f64>(n);
  const behind = values<f64>(n);
  for (let i = 0, entry = 0; i < size; i++) {
    for (let j = i; j < size; j++, entry++) {
      weightedSum(ahead.at(0), n, padded.at(2 * n * i), 1, shapes.at(n * j), 1, n);
      weightedSum(behind.at(0), n, padded.at(2 * n * j), 1, shapes.at(n * i), 1, n);
      products[entry] = ahead[0];
      for (let lag = 1; lag < n; lag++) products[lag * triangle + entry] = ahead[lag] + behind[lag];
    }
  }
}
