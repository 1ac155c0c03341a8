/**
 * Scores and estimates shapes, in single precision. A search tries neighbouring levels, whose matrices T differ only
 * in their ridge, so each lane of a vector works on one of four levels.
 */
import { HIGHEST_LEVEL, LOWEST_LEVEL, SHAPE_LENGTH } from "../../../auto-sizes";
import { factoriseLanes, solveLanesBackward, solveLanesForward } from "../../arithmetic/lane-cholesky";
import { singleSum, toSingles } from "../../arithmetic/single-precision";
import { Cached, entry } from "./cached";
import { Model } from "./model";
import { MOST_FAMILIES, MOST_SHAPES, Priors } from "./priors";
import { LOG_LEVEL_STEP, ridgeOf } from "./pulse";
import { Doubles, record, Singles, Values, values } from "../../memory/records";

const LANES = 4;
const GROUPS = (HIGHEST_LEVEL - LOWEST_LEVEL) / LANES + 1;

const laneOf = (level: i32): i32 => (level - LOWEST_LEVEL) & (LANES - 1);

@unmanaged
export class ShapeSolver {
  private model!: Model;
  private priors!: Priors;
  private grams!: Values<Cached>;
  /** Each holds its lanes' log det T - log det λQ, and then their factors. */
  private factors!: Values<Cached>;
  private family!: i32;
  private v!: Singles;
  /** U⁻ᵀv and its energy, by the `solved` factors. */
  private z!: Singles;
  private energies!: Singles;
  private solved!: Cached | null;
  private ridges!: Singles;
  private gram!: Doubles;

  static make(model: Model, priors: Priors): ShapeSolver {
    const solver = record<ShapeSolver>();
    solver.model = model;
    solver.priors = priors;
    solver.grams = values<Cached>(MOST_FAMILIES);
    solver.factors = values<Cached>(MOST_FAMILIES * GROUPS);
    solver.v = values<f32>(MOST_SHAPES);
    solver.z = values<f32>(LANES * MOST_SHAPES);
    solver.energies = values<f32>(LANES);
    solver.ridges = values<f32>(LANES);
    solver.gram = values<f64>((MOST_SHAPES * (MOST_SHAPES + 1)) / 2);
    return solver;
  }

  /** Takes the family, and the stretch of b from this address, that `score` and `estimate` are to explain. */
  project(family: i32, b: usize): void {
    const shapes = this.priors.families[family];
    singleSum(this.v.at(0), shapes.size, shapes.singleSamples.at(0), shapes.size, b, 1, SHAPE_LENGTH);
    this.family = family;
    this.solved = null;
  }

  score(level: i32, variance: f64): f64 {
    const penalties = this.solve(level);
    return <f64>this.energies[laneOf(level)] / variance - <f64>penalties[laneOf(level)];
  }

  /** Writes singles. */
  estimate(wave: usize, level: i32): void {
    const family = this.priors.families[this.family];
    solveLanesBackward(this.z.at(0), this.solve(level).at(LANES), family.size);
    this.solved = null;
    const weights = this.z.at(laneOf(level));
    singleSum(wave, SHAPE_LENGTH, family.singleShapes.at(0), SHAPE_LENGTH, weights, LANES, family.size);
  }

  private solve(level: i32): Singles {
    const size = this.priors.families[this.family].size;
    const index = this.family * GROUPS + (level - LOWEST_LEVEL) / LANES;
    const factors = entry(this.factors, index, 4 * LANES * (1 + size * size));
    const numbers = changetype<Singles>(factors.address);
    if (factors.fit !== this.model.fits) {
      factors.fit = this.model.fits;
      const first = level - laneOf(level);
      for (let lane = 0; lane < LANES; lane++) this.ridges[lane] = <f32>ridgeOf(first + lane);
      factoriseLanes(numbers.at(LANES), numbers.at(0), this.singleGram(), size, this.ridges.at(0));
      for (let lane = 0; lane < LANES; lane++) numbers[lane] += <f32>(size * (first + lane) * LOG_LEVEL_STEP);
    }
    if (this.solved !== factors)
      v128.store(this.energies.at(0), solveLanesForward(this.z.at(0), this.v.at(0), numbers.at(LANES), size));
    this.solved = factors;
    return numbers;
  }

  /** It is summed in doubles, since R's lags nearly cancel on a smooth shape. */
  private singleGram(): usize {
    const family = this.priors.families[this.family];
    const gram = entry(this.grams, this.family, 4 * family.triangle);
    if (gram.fit !== this.model.fits) {
      gram.fit = this.model.fits;
      family.gram(this.gram.at(0), this.model);
      toSingles(gram.address, this.gram.at(0), family.triangle);
    }
    return gram.address;
  }
}
