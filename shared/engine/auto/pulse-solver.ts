/**
 * Scores and estimates pulses under one frame's model. With b = R·y the matched residual, and a pulse B·c whose
 * c has the inverse covariance λQ/σ², let v = Bᵀb and T = BᵀRB + λQ. Then the posterior mean of c is T⁻¹v, and
 * twice the log likelihood ratio of "pulse" to "no pulse" is the score vᵀT⁻¹v/σ² - log det T + log det λQ.
 * For a shape Q = I. For a span B picks out its samples, which makes T Toeplitz.
 */
import type { Span } from "../../contract/alarm.ts";
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { at, type MusicModel } from "./music-model.ts";
import type { Priors } from "./priors.ts";
import { LEVELS, LONGEST_SPAN, type Pulse, ridgeOf, SPAN } from "./pulse.ts";
import { SHAPE_LENGTH } from "./shapes.ts";

export interface ScoredPulse extends Pulse {
  score: number;
}

/** Something computed from the model, and the frame for which it holds. */
interface Cached {
  frame: number;
  values: Float64Array;
  /** log det T - log det λQ. */
  penalty: number;
}

const LEVEL_COUNT = LEVELS.max - LEVELS.min + 1;

export class PulseSolver {
  /** How many families of shapes there are. */
  readonly families: number;
  readonly #kernels: Kernels;
  readonly #model: MusicModel;
  readonly #priors: Priors;
  readonly #grams: Cached[];
  readonly #factors: Cached[][];
  readonly #lattices: Cached[];
  readonly #bonuses: Float64Array[];
  readonly #v = scratch(Float64Array, LONGEST_SPAN);
  readonly #z = scratch(Float64Array, LONGEST_SPAN);
  readonly #projection = scratch(Float64Array, LONGEST_SPAN);
  readonly #spanLags = scratch(Float64Array, LONGEST_SPAN);
  readonly #work = scratch(Float64Array, (LONGEST_SPAN + 2) * LONGEST_SPAN);
  readonly #found = scratch(Int32Array, 2);
  #frame = 0;

  constructor(kernels: Kernels, model: MusicModel, priors: Priors) {
    this.families = priors.families.length;
    this.#kernels = kernels;
    this.#model = model;
    this.#priors = priors;
    const cached = (length: number): Cached => ({
      frame: -1,
      values: scratch(Float64Array, length),
      penalty: 0,
    });
    const perLevel = <T>(make: (level: number) => T): T[] =>
      Array.from({ length: LEVEL_COUNT }, (_, index) => make(LEVELS.min + index));
    this.#grams = priors.families.map(({ triangle }) => cached(triangle));
    this.#factors = priors.families.map(({ size }) => perLevel(() => cached((size + 2) * size)));
    this.#lattices = perLevel(() => cached(3 * LONGEST_SPAN));
    this.#bonuses = perLevel((level) =>
      scratch(
        Float64Array,
        priors.span.logDeterminants.map((log, n) => log + (n + 1) * Math.log(ridgeOf(level))),
      ),
    );
  }

  /** To be called when the model has been refitted. */
  forget(): void {
    this.#frame++;
  }

  /** Takes the stretch of b, from this address, that `shapeScore` is to explain. */
  project(family: number, b: number): void {
    const { size, samples } = this.#priors.families[family];
    this.#kernels.weightedSum(
      this.#projection.byteOffset,
      size,
      samples.byteOffset,
      size,
      b,
      1,
      SHAPE_LENGTH,
    );
  }

  shapeScore(family: number, level: number, variance: number): number {
    const { size } = this.#priors.families[family];
    const { values, penalty } = this.#factor(family, level);
    this.#v.set(this.#projection);
    return (
      this.#kernels.solveForward(this.#z.byteOffset, this.#v.byteOffset, values.byteOffset, size) / variance -
      penalty
    );
  }

  /** The best span of b that starts within `starts`, an even number of them. */
  bestSpan(b: Float64Array, starts: Span, longest: number, level: number, variance: number): ScoredPulse {
    const kernels = this.#kernels;
    const work = this.#work.byteOffset;
    const lattice = this.#lattices[level - LEVELS.min];
    if (lattice.frame !== this.#frame) {
      lattice.frame = this.#frame;
      kernels.toeplitzLattice(lattice.values.byteOffset, this.#spanMatrix(level), LONGEST_SPAN, work);
    }
    const score = kernels.bestSpan(
      this.#found.byteOffset,
      at(b, starts.start),
      starts.end - starts.start,
      longest,
      lattice.values.byteOffset,
      this.#bonuses[level - LEVELS.min].byteOffset,
      variance,
      work,
    );
    return { family: SPAN, start: starts.start + this.#found[0], length: this.#found[1], level, score };
  }

  /** Writes the pulse's posterior mean to `wave`, given the address of b at its start. */
  estimate(wave: Float64Array, { family, length, level }: Pulse, b: number): void {
    const kernels = this.#kernels;
    const v = this.#v.byteOffset;
    if (family === SPAN) {
      const factor = this.#work.byteOffset;
      kernels.factorise(factor, this.#spanMatrix(level), length, false, 0);
      this.#v.fill(0, 0, length);
      kernels.addScaled(v, b, 1, length);
      kernels.solveForward(wave.byteOffset, v, factor, length);
      kernels.solveBackward(wave.byteOffset, factor, length);
      return;
    }
    const { size, shapes } = this.#priors.families[family];
    this.project(family, b);
    this.shapeScore(family, level, 1);
    kernels.solveBackward(this.#z.byteOffset, this.#factor(family, level).values.byteOffset, size);
    kernels.weightedSum(wave.byteOffset, length, shapes.byteOffset, length, this.#z.byteOffset, 1, size);
  }

  #spanMatrix(level: number): number {
    const { lags, order } = this.#model;
    const ridge = ridgeOf(level);
    const prior = this.#priors.span.lags;
    for (let lag = 0; lag < LONGEST_SPAN; lag++) this.#spanLags[lag] = lags[order + lag] + ridge * prior[lag];
    return this.#spanLags.byteOffset;
  }

  #factor(family: number, level: number): Cached {
    const factor = this.#factors[family][level - LEVELS.min];
    if (factor.frame === this.#frame) return factor;
    const { size, triangle, lagProducts } = this.#priors.families[family];
    const gram = this.#grams[family];
    if (gram.frame !== this.#frame) {
      const { lags, order } = this.#model;
      const terms = Math.min(order + 1, SHAPE_LENGTH);
      this.#kernels.weightedSum(
        gram.values.byteOffset,
        triangle,
        lagProducts.byteOffset,
        triangle,
        at(lags, order),
        1,
        terms,
      );
    }
    const ridge = ridgeOf(level);
    const logDeterminant = this.#kernels.factorise(
      factor.values.byteOffset,
      gram.values.byteOffset,
      size,
      true,
      ridge,
    );
    factor.penalty = logDeterminant - size * Math.log(ridge);
    gram.frame = factor.frame = this.#frame;
    return factor;
  }
}
