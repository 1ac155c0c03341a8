/** The default method's models, priors and solver, for its callers. Each is passed as its address. */
import { addScaled, dot } from "../arithmetic/vectors";
import { Correlator } from "./fitting/correlator";
import { Model } from "./fitting/model";
import { fillLagProducts, Priors } from "./fitting/priors";
import { Pulse } from "./fitting/pulse";
import { Doubles, Singles } from "../memory/records";
import { Solver } from "./fitting/solver";
import { LONGEST_SPAN } from "../../auto-sizes";

/** The tables are those that `Correlator.make` describes. */
export function makeModel(order: i32, window: i32, doubles: usize, singles: usize): usize {
  const correlator = Correlator.make(window, changetype<Doubles>(doubles), changetype<Singles>(singles));
  return changetype<usize>(Model.inSingles(order, window, correlator));
}

/** `hann` and `roots` are the window and the FFT's table. */
export function makeDoubleModel(order: i32, window: i32, hann: usize, roots: usize): usize {
  return changetype<usize>(Model.inDoubles(order, window, hann, roots));
}

/** Gives a model its lane, from `start` to `end`. */
export function placeModel(address: usize, start: i32, end: i32, noiseVariance: f64): void {
  const model = changetype<Model>(address);
  model.start = start;
  model.end = end;
  model.noiseVariance = noiseVariance;
}

/** Returns the residual's variance. */
export function fitModel(model: usize, x: usize, centre: i32): f64 {
  changetype<Model>(model).fit<f64>(changetype<Doubles>(x), centre);
  return changetype<Model>(model).variance;
}

/** The address of the whitening filter. */
export function modelFilter(model: usize): usize {
  return changetype<Model>(model).filter.at(0);
}

export function makePriors(): usize {
  return changetype<usize>(Priors.make());
}

export function shapeLagProducts(products: usize, shapes: usize, size: i32): void {
  fillLagProducts(changetype<Doubles>(products), changetype<Doubles>(shapes), size);
}

export function addShapeFamily(priors: usize, shapes: usize, size: i32, lagProducts: usize): void {
  changetype<Priors>(priors).add(changetype<Doubles>(shapes), size, changetype<Doubles>(lagProducts));
}

export function makeSolver(model: usize, priors: usize): usize {
  return changetype<usize>(Solver.make(changetype<Model>(model), changetype<Priors>(priors)));
}

const given = changetype<Pulse>(memory.data(offsetof<Pulse>(), 8));
const matched = memory.data(8 * LONGEST_SPAN, 16);

/**
 * Adds `wave` back to the samples at `place`, replaces it with the pulse's posterior mean, and subtracts that.
 * Returns how far it stands out of the residual: the square of its height, times the residual's variance.
 */
export function refitPulse(
  solver: usize,
  place: usize,
  wave: usize,
  family: i32,
  length: i32,
  level: i32,
): f64 {
  given.family = family;
  given.length = length;
  given.level = level;
  addScaled(place, wave, 1, length);
  changetype<Solver>(solver).model.whitenAndMatch(matched, place, length);
  changetype<Solver>(solver).estimate(wave, given, matched);
  addScaled(place, wave, -1, length);
  return dot(wave, matched, length);
}
