/** Lays pulses over a template. Either polarity counts, as it does when templates are matched. */
import { averagePulse, SHORTEST_TEMPLATE } from "../make-template.ts";
import { normalized } from "../../dsp/normalized.ts";
import { bestShift } from "../similarity.ts";

/** Half a cycle on, a ringing pulse is much like its own mirror image. */
const CLEARLY_BETTER = 0.03;

export interface Alignment {
  /** `sign * pulse[k + shift]` lines up with `shape[k]`. */
  shift: number;
  sign: number;
  similarity: number;
}

function alignWithSign(shape: readonly number[], pulse: readonly number[], sign: number): Alignment {
  const signed = pulse.map((value) => sign * value);
  const shift = bestShift(shape, signed);
  const other = normalized(signed);
  const similarity = normalized(shape).reduce((sum, value, k) => sum + value * (other[k + shift] ?? 0), 0);
  return { shift, sign, similarity };
}

export function align(shape: readonly number[], pulse: readonly number[]): Alignment {
  const [upright, inverted] = [alignWithSign(shape, pulse, 1), alignWithSign(shape, pulse, -1)];
  return inverted.similarity > upright.similarity + CLEARLY_BETTER ? inverted : upright;
}

/** The mean of the pulses, each turned the same way up as `shape`. */
export function averageAround(shape: number[], pulses: readonly number[][]): number[] {
  const upright = pulses.map((pulse) =>
    align(shape, pulse).sign > 0 ? pulse : pulse.map((value) => -value),
  );
  return averagePulse(shape, upright);
}

/** As `averageAround`, but no wider than `shape`, so that a trim lasts. Nothing, if too little is left. */
export function averageWithin(shape: number[], pulses: readonly number[][]): number[] | undefined {
  const average = averageAround(shape, pulses);
  const shift = bestShift(shape, average);
  return cropped(average, Math.max(0, shift), shift + shape.length);
}

/** Scaled to a peak of 1 again. Nothing, if it is too short or silent. */
export function cropped(samples: readonly number[], start: number, end: number): number[] | undefined {
  const kept = samples.slice(start, end);
  const peak = Math.max(0, ...kept.map(Math.abs));
  if (kept.length < SHORTEST_TEMPLATE || peak === 0) return undefined;
  return kept.map((value) => Number((value / peak).toFixed(5)) + 0);
}
