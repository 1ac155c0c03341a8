/** Estimates pulses by Cholesky factors in double precision, as revision 1 of the repair must to the last bit. */
import { HIGHEST_LEVEL, LONGEST_SPAN, LOWEST_LEVEL, SHAPE_LENGTH, SPAN } from "../../../auto-sizes";
import { factorise, solveBackward, solveForward, weightedSum } from "../../arithmetic/weighted-sums";
import { Cached, entry } from "./cached";
import { Model } from "./model";
import { MOST_FAMILIES, Priors } from "./priors";
import { Pulse, ridgeOf } from "./pulse";
import { Doubles, record, Values, values } from "../../memory/records";

const LEVELS = HIGHEST_LEVEL - LOWEST_LEVEL + 1;

@unmanaged
export class DoubleSolver {
  private model!: Model;
  private priors!: Priors;
  private grams!: Values<Cached>;
  private factors!: Values<Cached>;
  private v!: Doubles;
  private z!: Doubles;
  private spanLags!: Doubles;
  private spanFactor!: Doubles;

  static make(model: Model, priors: Priors): DoubleSolver {
    const solver = record<DoubleSolver>();
    solver.model = model;
    solver.priors = priors;
    solver.grams = values<Cached>(MOST_FAMILIES);
    solver.factors = values<Cached>(MOST_FAMILIES * LEVELS);
    solver.v = values<f64>(LONGEST_SPAN);
    solver.z = values<f64>(LONGEST_SPAN);
    solver.spanLags = values<f64>(LONGEST_SPAN);
    solver.spanFactor = values<f64>((LONGEST_SPAN + 2) * LONGEST_SPAN);
    return solver;
  }

  estimate(wave: usize, pulse: Pulse, b: usize): void {
    const length = pulse.length;
    const v = this.v.at(0);
    if (pulse.family === SPAN) {
      const factor = this.spanFactor.at(0);
      this.priors.spanMatrix(this.spanLags, this.model, pulse.level, length);
      factorise(factor, this.spanLags.at(0), length, false, 0);
      memory.copy(v, b, 8 * length);
      solveForward(wave, v, factor, length);
      solveBackward(wave, factor, length);
      return;
    }
    const family = this.priors.families[pulse.family];
    const factor = this.factor(pulse.family, pulse.level);
    const z = this.z.at(0);
    weightedSum(v, family.size, family.samples.at(0), family.size, b, 1, SHAPE_LENGTH);
    solveForward(z, v, factor, family.size);
    solveBackward(z, factor, family.size);
    weightedSum(wave, length, family.shapes.at(0), length, z, 1, family.size);
  }

  private factor(index: i32, level: i32): usize {
    const fits = this.model.fits;
    const family = this.priors.families[index];
    const size = family.size;
    const factor = entry(this.factors, index * LEVELS + level - LOWEST_LEVEL, 8 * (size + 2) * size);
    if (factor.fit === fits) return factor.address;
    const gram = entry(this.grams, index, 8 * family.triangle);
    if (gram.fit !== fits) family.gram(gram.address, this.model);
    factorise(factor.address, gram.address, size, true, ridgeOf(level));
    gram.fit = factor.fit = fits;
    return factor.address;
  }
}
