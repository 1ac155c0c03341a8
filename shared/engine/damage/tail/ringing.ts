/** The prior of an arm's ringing: a resonance, struck by blows whose variance is learned with it. */
import type { Equations } from "../equations.ts";
import { blowsOf, envelopeOf, type Prior } from "../prior.ts";

const GAIN = 2;
const REACH = 3;
/** No arm is quite a linear resonance: blows of this share of the ringing's power are always allowed. */
const UNEVEN = 1e-5;

/** The two-pole filter that best foresees the ringing, with each moment weighted by its precision. */
function resonanceOf(c: Float64Array, variances: Float64Array, fallback: number[]): number[] {
  let [r11, r12, r22, r01, r02] = [0, 0, 0, 0, 0];
  for (let t = 2; t < c.length; t++) {
    const [first, second] = [c[t - 1] / variances[t], c[t - 2] / variances[t]];
    r11 += first * c[t - 1];
    r12 += first * c[t - 2];
    r22 += second * c[t - 2];
    r01 += first * c[t];
    r02 += second * c[t];
  }
  const determinant = r11 * r22 - r12 ** 2;
  const [a1, a2] = [(r12 * r02 - r22 * r01) / determinant, (r12 * r01 - r11 * r02) / determinant];
  const isStable = Math.abs(a2) < 1 && Math.abs(a1) < 1 + a2;
  return isStable ? [1, a1, a2] : fallback;
}

/** Solves, and brings the prior into line with the result, `times` times. `least` bounds the variances. */
export function settleRinging(
  equations: Equations,
  prior: Prior,
  least: number,
  times: number,
): Float64Array {
  let ringing: Float64Array = new Float64Array(equations.count);
  for (let time = 0; time < times; time++) {
    ringing = equations.solve(prior);
    prior.colour = resonanceOf(ringing, prior.variances, prior.colour);
    const powers = envelopeOf(ringing, 4 * REACH);
    prior.variances = envelopeOf(blowsOf(ringing, prior.colour), REACH).map(
      (power, t) => GAIN * power + UNEVEN * powers[t] + least,
    );
  }
  return ringing;
}
