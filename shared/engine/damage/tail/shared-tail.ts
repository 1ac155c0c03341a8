/** The tail that several blows share. The arm rings alike each time and the music does not. */
import { withKernels } from "../../kernels/kernels.ts";
import { Equations } from "../equations.ts";
import type { Prior } from "../prior.ts";
import { settleRinging } from "./ringing.ts";
import { type Spline, splineOf, weightsFor } from "./spline.ts";
import type { Struck } from "./struck.ts";

const ROUNDS = 4;
/** One turn of a crack is about as loud as the next. */
export const LIKE_THE_REST = { mean: 1, deviation: 0.4 };
/** At first: a heavily damped resonance of 16 knots a cycle, under blows that die away over this many knots. */
const FIRST_COLOUR = [1, -1.66, 0.81];
const FIRST_FADE = 12;

/** It also bends each blow to the result. `power` is about that of the tail's start. */
export function sharedTailOf(blows: Struck[], seconds: number, power: number): Spline {
  const count = weightsFor(seconds);
  const variances = Float64Array.from(
    { length: count },
    (_, j) => power * (j < 2 ? 10 : 0.1 * Math.exp(-j / FIRST_FADE)),
  );
  const prior: Prior = { colour: FIRST_COLOUR, variances };
  // A model of the music that first heard the tails in it would go on taking part of them for music.
  let shared = splineOf((at) => blows.reduce((sum, blow) => sum + blow.heardAt(at), 0) / blows.length, count);
  for (let round = 0; round < ROUNDS; round++) {
    withKernels((kernels) => {
      const equations = new Equations(kernels, count, count);
      for (const blow of blows) {
        blow.listen(shared);
        const rows = blow.evidence(count);
        for (let i = 0; i < count; i++) {
          for (let j = i; j < count; j++) equations.matrix[i * count + j - i] += rows[i][j];
          equations.gradient[i] += rows[i][count];
        }
      }
      shared = settleRinging(equations, prior, 1e-10 * power, 2);
    });
    for (const blow of blows) blow.bendTo(shared, LIKE_THE_REST);
  }
  return shared;
}
