/** The thump in a span of the low band, of which nothing is known but that it rings. */
import type { Span } from "../../../contract/alarm.ts";
import { spanLength } from "../../basics/spans.ts";
import { withKernels } from "../../kernels/kernels.ts";
import { fitPooledModel } from "../../model/block-model.ts";
import { sidesOf } from "../burst/music-round.ts";
import { Equations } from "../equations.ts";
import { envelopeOf } from "../prior.ts";
import { settleRinging } from "./ringing.ts";

/** In cells: the music is learned from this much on each side. */
export const SIDE = 600;
const ORDER = 40;
/** At first: two poles at 40 Hz, and blows that could make all that the span holds. */
const FIRST_COLOUR = [1, -1.7, 0.7225];
const FIRST_SHARE = 0.01;
const ROUNDS = 3;
const SOLVES = 4;

export function thumpIn(low: Float64Array, span: Span, noiseVariance: number): Float64Array {
  const count = spanLength(span);
  const sides = sidesOf(span, SIDE, low.length, 4 * ORDER).map(({ start, end }) => low.subarray(start, end));
  const order = Math.min(ORDER, low.length >> 2);
  let model = fitPooledModel(sides, order, noiseVariance);
  const heard = low.slice(span.start, span.end).map((value) => value - model.mean);
  const variances = envelopeOf(heard, 12).map((power) => FIRST_SHARE * power + noiseVariance);
  const prior = { colour: FIRST_COLOUR, variances };
  let thump: Float64Array = heard;
  for (let round = 0; round < ROUNDS; round++) {
    withKernels((kernels) => {
      const equations = new Equations(kernels, count, Math.max(3, order + 1));
      equations.addModel(low, span, model);
      thump = settleRinging(equations, prior, 1e-6 * noiseVariance, SOLVES);
    });
    // Notes that lie in the span alone are learned from what the thump leaves.
    const music = low.slice(Math.max(0, span.start - SIDE / 2), span.end + SIDE / 2);
    const offset = Math.min(span.start, SIDE / 2);
    for (let t = 0; t < count; t++) music[offset + t] -= thump[t];
    model = fitPooledModel([...sides, music], order, noiseVariance);
  }
  return thump;
}
