/**
 * Scores and estimates pulses under one frame's model. With b = R·y the matched residual, and a pulse B·c whose
 * c has the inverse covariance λQ/σ², let v = Bᵀb and T = BᵀRB + λQ. Then the posterior mean of c is T⁻¹v, and
 * twice the log likelihood ratio of "pulse" to "no pulse" is the score vᵀT⁻¹v/σ² - log det T + log det λQ.
 * For a shape Q = I. For a span B picks out its samples, which makes T Toeplitz.
 */
import { HIGHEST_LEVEL, LONGEST_SPAN, LOWEST_LEVEL, SHAPE_LENGTH, SPAN } from "../../../auto-sizes";
import { bestSpan, toeplitzLattice } from "./span-search";
import { factorise, solveBackward, solveForward, weightedSum } from "../../arithmetic/weighted-sums";
import { Model } from "./model";
import { MOST_FAMILIES, Priors } from "./priors";
import { LOG_LEVEL_STEP, Pulse, ridgeOf } from "./pulse";
import { Doubles, record, Values, values } from "../../memory/records";

const LEVELS = HIGHEST_LEVEL - LOWEST_LEVEL + 1;
/** A lattice is made this much longer than is asked for, since a longer span is often tried next. */
const SPARE_ORDERS = 8;

/** Something computed from the model, and the fit for which it holds. */
@unmanaged
class Cached {
  fit!: i32;
  values!: Doubles;
  /** Of a lattice. */
  orders!: i32;
  /** log det T - log det λQ, of a factor. */
  penalty!: f64;
}

/** Few levels are ever used, so each entry is made when it is first asked for. */
function entry(table: Values<Cached>, index: i32, length: i32): Cached {
  if (changetype<usize>(table[index]) === 0) {
    table[index] = record<Cached>();
    table[index].values = values<f64>(length);
  }
  return table[index];
}

@unmanaged
export class Solver {
  model!: Model;
  priors!: Priors;
  private grams!: Values<Cached>;
  private factors!: Values<Cached>;
  private lattices!: Values<Cached>;
  private projection!: Doubles;
  private v!: Doubles;
  private z!: Doubles;
  private spanLags!: Doubles;
  private work!: Doubles;
  private found!: Values<i32>;

  static make(model: Model, priors: Priors): Solver {
    const solver = record<Solver>();
    solver.model = model;
    solver.priors = priors;
    solver.grams = values<Cached>(MOST_FAMILIES);
    solver.factors = values<Cached>(MOST_FAMILIES * LEVELS);
    solver.lattices = values<Cached>(LEVELS);
    solver.projection = values<f64>(SHAPE_LENGTH);
    solver.v = values<f64>(LONGEST_SPAN);
    solver.z = values<f64>(LONGEST_SPAN);
    solver.spanLags = values<f64>(LONGEST_SPAN);
    solver.work = values<f64>((LONGEST_SPAN + 2) * LONGEST_SPAN);
    solver.found = values<i32>(2);
    return solver;
  }

  /** Takes the stretch of b, from this address, that `shapeScore` is to explain. */
  project(family: i32, b: usize): void {
    const shapes = this.priors.families[family];
    weightedSum(this.projection.at(0), shapes.size, shapes.samples.at(0), shapes.size, b, 1, SHAPE_LENGTH);
  }

  shapeScore(family: i32, level: i32, variance: f64): f64 {
    const size = this.priors.families[family].size;
    const factor = this.factor(family, level);
    for (let i = 0; i < size; i += 2) v128.store(this.v.at(i), v128.load(this.projection.at(i)));
    return solveForward(this.z.at(0), this.v.at(0), factor.values.at(0), size) / variance - factor.penalty;
  }

  /** Makes `best` the best span of b that has one of an even number of `starts`, from `first`. */
  bestSpan(best: Pulse, b: Doubles, first: i32, starts: i32, longest: i32, level: i32, variance: f64): void {
    const work = this.work.at(0);
    const lattice = entry(this.lattices, level - LOWEST_LEVEL, 3 * LONGEST_SPAN);
    if (lattice.fit !== this.model.fits || lattice.orders < longest) {
      lattice.fit = this.model.fits;
      lattice.orders = min(LONGEST_SPAN, longest + SPARE_ORDERS);
      toeplitzLattice(lattice.values.at(0), this.spanMatrix(level, lattice.orders), lattice.orders, work);
      // The search takes log det T from the lattice, so log det λQ is set against it there.
      for (let n = 0; n < lattice.orders; n++)
        lattice.values[3 * n + 2] -= this.priors.spanLogDeterminants[n] - (n + 1) * level * LOG_LEVEL_STEP;
    }
    best.score = bestSpan(
      this.found.at(0),
      b.at(first),
      starts,
      longest,
      lattice.values.at(0),
      variance,
      work,
    );
    best.family = SPAN;
    best.start = first + this.found[0];
    best.length = this.found[1];
    best.level = level;
  }

  /** Writes the pulse's posterior mean to `wave`, given the address of b at its start. */
  estimate(wave: usize, pulse: Pulse, b: usize): void {
    const length = pulse.length;
    if (pulse.family === SPAN) {
      const factor = this.work.at(0);
      factorise(factor, this.spanMatrix(pulse.level, length), length, false, 0);
      memory.copy(this.v.at(0), b, 8 * length);
      solveForward(wave, this.v.at(0), factor, length);
      solveBackward(wave, factor, length);
      return;
    }
    const family = this.priors.families[pulse.family];
    this.project(pulse.family, b);
    this.shapeScore(pulse.family, pulse.level, 1);
    solveBackward(this.z.at(0), this.factor(pulse.family, pulse.level).values.at(0), family.size);
    weightedSum(wave, length, family.shapes.at(0), length, this.z.at(0), 1, family.size);
  }

  private spanMatrix(level: i32, size: i32): usize {
    const model = this.model;
    const ridge = ridgeOf(level);
    for (let lag = 0; lag < size; lag++)
      this.spanLags[lag] = model.lags[model.order + lag] + ridge * this.priors.spanLags[lag];
    return this.spanLags.at(0);
  }

  private factor(index: i32, level: i32): Cached {
    const model = this.model;
    const family = this.priors.families[index];
    const size = family.size;
    const factor = entry(this.factors, index * LEVELS + level - LOWEST_LEVEL, (size + 2) * size);
    if (factor.fit === model.fits) return factor;
    const gram = entry(this.grams, index, family.triangle);
    const matrix = gram.values.at(0);
    if (gram.fit !== model.fits) {
      const terms = min(model.order + 1, SHAPE_LENGTH);
      const lags = model.lags.at(model.order);
      weightedSum(matrix, family.triangle, family.lagProducts.at(0), family.triangle, lags, 1, terms);
    }
    const logDeterminant = factorise(factor.values.at(0), matrix, size, true, ridgeOf(level));
    factor.penalty = logDeterminant + size * level * LOG_LEVEL_STEP;
    gram.fit = factor.fit = model.fits;
    return factor;
  }
}
