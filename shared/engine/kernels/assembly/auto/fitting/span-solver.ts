/** Scores and estimates spans, from a lattice for each level. */
import { HIGHEST_LEVEL, LONGEST_SPAN, LOWEST_LEVEL, SPAN } from "../../../auto-sizes";
import { bestSpan, bestSpanPrecisely, LONGEST_TRY, solveByLattice, toeplitzLattice } from "./span-search";
import { Cached, entry } from "./cached";
import { Model } from "./model";
import { Priors } from "./priors";
import { LOG_LEVEL_STEP, Pulse } from "./pulse";
import { Doubles, record, Singles, Values, values } from "../../memory/records";

/** A lattice is made this much longer than is asked for, since a longer span is often tried next. */
const SPARE_ORDERS = 8;

@unmanaged
export class SpanSolver {
  /** Whether scores are so high that singles would not tell one span from the next. */
  isLoud!: bool;
  private model!: Model;
  private priors!: Priors;
  private lattices!: Values<Cached>;
  private lags!: Doubles;
  private work!: Doubles;
  private found!: Values<i32>;

  static make(model: Model, priors: Priors): SpanSolver {
    const solver = record<SpanSolver>();
    solver.model = model;
    solver.priors = priors;
    solver.lattices = values<Cached>(HIGHEST_LEVEL - LOWEST_LEVEL + 1);
    solver.lags = values<f64>(LONGEST_SPAN);
    solver.work = values<f64>((LONGEST_TRY + 6) * LONGEST_TRY);
    solver.found = values<i32>(2);
    return solver;
  }

  /** Makes `best` the best span of b that has one of `starts`, a multiple of 4, from `first`. */
  findBest(best: Pulse, b: Singles, first: i32, starts: i32, longest: i32, level: i32, variance: f64): void {
    const lattice = this.lattice(level, longest, SPARE_ORDERS);
    const found = this.found.at(0);
    const work = this.work.at(0);
    best.score = this.isLoud
      ? bestSpanPrecisely(found, b.at(first), starts, longest, lattice, variance, work)
      : bestSpan(found, b.at(first), starts, longest, lattice, variance, work);
    best.family = SPAN;
    best.start = first + this.found[0];
    best.length = this.found[1];
    best.level = level;
  }

  /** Both arrays hold doubles. */
  estimate(wave: usize, b: usize, length: i32, level: i32): void {
    solveByLattice(wave, b, length, this.lattice(level, length, 0), this.work.at(0));
  }

  private lattice(level: i32, orders: i32, spare: i32): usize {
    const lattice = entry(this.lattices, level - LOWEST_LEVEL, 8 * 3 * LONGEST_SPAN);
    if (lattice.fit === this.model.fits && lattice.orders >= orders) return lattice.address;
    lattice.fit = this.model.fits;
    lattice.orders = orders = min(LONGEST_SPAN, orders + spare);
    this.priors.spanMatrix(this.lags, this.model, level, orders);
    toeplitzLattice(lattice.address, this.lags.at(0), orders, this.work.at(0));
    // The search takes log det T from the lattice, so log det λQ is set against it there.
    const numbers = changetype<Doubles>(lattice.address);
    const priors = this.priors.spanLogDeterminants;
    for (let n = 0; n < orders; n++) numbers[3 * n + 2] -= priors[n] - (n + 1) * level * LOG_LEVEL_STEP;
    return lattice.address;
  }
}
