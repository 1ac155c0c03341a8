/**
 * Where both channels hold nearly the same music, as on a mono record, their difference hides far less of a click
 * than either does. So there the pulses that have no equal in the partner are fitted again, to the difference.
 */
import { type Kernels, scratch, withKernels } from "../../kernels/kernels.ts";
import { type Estimate, Fitter, framesOf, type PulseFit } from "./fit-pulses.ts";
import { at } from "../models/music-model.ts";
import { levelTimes } from "../models/pulse.ts";
import { SHAPES } from "../models/shapes.ts";
import { SHAPE_LENGTH, SPAN } from "../../kernels/auto-sizes.ts";
import type { FitPass } from "../models/fits.ts";

const WINDOW = 2048;
/** The partner must explain this share of the variance. Below it, a second fit gains too little for its time. */
const LEAST_SHARE = 0.7;
/**
 * Music's prominence is χ² with as many degrees of freedom as the pulse has, and higher under a model that was fitted
 * without it. A click exceeds twice the mean by this many deviations.
 */
const DEVIATIONS = 5;

/**
 * The g that makes x - g·partner smallest around `centre`, or 0 if the channels differ much there. They are compared
 * by their slopes, since most records have the same bass in both.
 */
function sharedGain(kernels: Kernels, x: Float64Array, partner: Float64Array, centre: number): number {
  return withKernels(() => {
    const start = centre - WINDOW / 2;
    const [own, other] = [x, partner].map((signal) => {
      const slope = scratch(Float64Array, signal.subarray(start, start + WINDOW)).byteOffset;
      kernels.addScaled(slope, at(signal, start - 1), -1, WINDOW);
      return slope;
    });
    const [shared, energy] = [own, other].map((each) => kernels.dot(each, other, WINDOW));
    return shared ** 2 > LEAST_SHARE * energy * kernels.dot(own, own, WINDOW) ? shared / energy : 0;
  });
}

function louderThan(others: Estimate[], estimates: Estimate[]): Estimate[] {
  let first = 0;
  return estimates.filter(({ centre, level }) => {
    while (first < others.length && others[first].centre < centre - SHAPE_LENGTH / 2) first++;
    for (let i = first; i < others.length && others[i].centre <= centre + SHAPE_LENGTH / 2; i++)
      if (others[i].level >= level) return false;
    return true;
  });
}

/** A click that stays in the partner, missed or spared, would be copied across. The channel's own model shows it. */
function holdsClick(kernels: Kernels, { rest }: PulseFit, alone: Fitter, estimate: Estimate): boolean {
  const probe = { ...estimate, wave: kernels.allocate(8 * estimate.length) };
  alone.refit(probe);
  kernels.addScaled(at(rest, probe.start), probe.wave, 1, probe.length);
  const freedom = probe.family === SPAN ? probe.length : SHAPES;
  return probe.prominence > 2 * freedom + DEVIATIONS * Math.sqrt(2 * freedom);
}

export function refitBeside(kernels: Kernels, fit: PulseFit, partner: PulseFit, pass: FitPass): void {
  const { lane, rest } = fit;
  const reach = pass.window / 2 + pass.order;
  withKernels(() => {
    const [alone, joint] = [0, 1].map(() => new Fitter(kernels, fit, pass));
    for (const { centre, estimates } of framesOf(
      lane,
      louderThan(partner.estimates, fit.estimates),
      pass.hop,
    )) {
      const gain = sharedGain(kernels, rest, partner.rest, centre);
      if (gain === 0) continue;
      // The model's window slides inwards at the lane's ends.
      const start = Math.min(centre - reach, lane.own.end - 2 * reach);
      const length = Math.max(centre + reach, lane.own.start + 2 * reach) - start;
      const addPartner = (scale: number): void =>
        kernels.addScaled(at(rest, start), at(partner.rest, start), scale, length);

      alone.modelAround(centre);
      addPartner(-gain);
      joint.modelAround(centre);
      const lifted = estimates.map((each) => ({
        ...each,
        level: levelTimes(each.level, alone.variance / joint.variance),
      }));
      joint.refitAll(lifted);
      addPartner(gain);
      estimates.forEach((each, i) => {
        if (holdsClick(kernels, fit, alone, each)) alone.refit(each);
        else each.prominence = lifted[i].prominence;
      });
    }
  });
}
