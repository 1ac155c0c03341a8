/**
 * The joint posterior mean of known pulses, by back-fitting: each in turn is put back, estimated with the others
 * out, and subtracted again. The model starts at a low order, which clicks mislead least, and ends at a high one.
 */
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";
import { frameStart, type Lane } from "./lane.ts";
import { at, type ModelSize, MusicModel } from "./music-model.ts";
import type { Priors } from "./priors.ts";
import { PulseSolver } from "./pulse-solver.ts";
import { type Pulse, SPAN } from "./pulse.ts";
import { SHAPE_LENGTH, SHAPE_PEAK } from "./shapes.ts";

export interface FitPass extends ModelSize {
  hop: number;
  sweeps: number;
}

export const centreOf = ({ family, start, length }: Pulse): number =>
  start + (family === SPAN ? length >> 1 : SHAPE_PEAK);

/** The lane's samples without the pulses. */
export function subtractPulses(
  kernels: Kernels,
  lane: Lane,
  priors: Priors,
  pulses: Pulse[],
  passes: FitPass[],
): Float64Array {
  const rest = scratch(Float64Array, lane.samples);
  const sorted = pulses.toSorted((a, b) => centreOf(a) - centreOf(b));
  const waves = sorted.map(({ length }) => scratch(Float64Array, length));
  const matched = scratch(Float64Array, SHAPE_LENGTH).byteOffset;
  for (const pass of passes) {
    withKernels(() => {
      const model = new MusicModel(kernels, pass, lane.noiseVariance);
      const solver = new PulseSolver(kernels, model, priors);
      const refit = (index: number): void => {
        const pulse = sorted[index];
        const [place, wave] = [at(rest, pulse.start), waves[index]];
        kernels.addScaled(place, wave.byteOffset, 1, pulse.length);
        model.whitenAndMatch(matched, place, pulse.length);
        solver.estimate(wave, pulse, matched);
        kernels.addScaled(place, wave.byteOffset, -1, pulse.length);
      };
      for (let first = 0, next = 0; first < sorted.length; first = next) {
        const end = frameStart(lane, centreOf(sorted[first]), pass.hop) + pass.hop;
        while (next < sorted.length && centreOf(sorted[next]) < end) next++;
        model.fit(
          rest,
          (centreOf(sorted[first]) + centreOf(sorted[next - 1])) >> 1,
          lane.own.start,
          lane.own.end,
        );
        solver.forget();
        const order = Array.from({ length: next - first }, (_, i) => first + i).sort(
          (a, b) => sorted[b].level - sorted[a].level,
        );
        for (let sweep = 0; sweep < (order.length > 1 ? pass.sweeps : 1); sweep++) order.forEach(refit);
      }
    });
  }
  return rest;
}
