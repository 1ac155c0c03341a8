/**
 * Scores and estimates pulses under one frame's model. With b = R·y the matched residual, and a pulse B·c whose
 * c has the inverse covariance λQ/σ², let v = Bᵀb and T = BᵀRB + λQ. Then the posterior mean of c is T⁻¹v, and
 * twice the log likelihood ratio of "pulse" to "no pulse" is the score vᵀT⁻¹v/σ² - log det T + log det λQ.
 * For a shape Q = I. For a span B picks out its samples, which makes T Toeplitz.
 */
import { LONGEST_SPAN, SHAPE_LENGTH, SPAN } from "../../../auto-sizes";
import { toDoubles, toSingles } from "../../arithmetic/single-precision";
import { DoubleSolver } from "./double-solver";
import { Model } from "./model";
import { Priors } from "./priors";
import { Pulse } from "./pulse";
import { record, Singles, values } from "../../memory/records";
import { ShapeSolver } from "./shape-solver";
import { SpanSolver } from "./span-solver";

@unmanaged
export class Solver {
  model!: Model;
  priors!: Priors;
  shapes!: ShapeSolver;
  spans!: SpanSolver;
  /** Takes the place of those two for a model in double precision, which only estimates. */
  private double!: DoubleSolver | null;
  private singles!: Singles;

  static make(model: Model, priors: Priors): Solver {
    const solver = record<Solver>();
    solver.model = model;
    solver.priors = priors;
    if (model.correlator) {
      solver.shapes = ShapeSolver.make(model, priors);
      solver.spans = SpanSolver.make(model, priors);
      solver.singles = values<f32>(LONGEST_SPAN);
    } else solver.double = DoubleSolver.make(model, priors);
    return solver;
  }

  /** Writes the pulse's posterior mean to `wave`, given the address of b at its start. Both hold doubles. */
  estimate(wave: usize, pulse: Pulse, b: usize): void {
    const double = this.double;
    if (double) double.estimate(wave, pulse, b);
    else if (pulse.family === SPAN) this.spans.estimate(wave, b, pulse.length, pulse.level);
    else {
      const singles = this.singles.at(0);
      toSingles(singles, b, SHAPE_LENGTH);
      this.shapes.project(pulse.family, singles);
      this.shapes.estimate(singles, pulse.level);
      toDoubles(wave, singles, SHAPE_LENGTH);
    }
  }
}
