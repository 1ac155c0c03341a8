/** A pulse is one Gaussian explanation of a click, or of a part of one. A click has one pulse or a few. */
import { HIGHEST_LEVEL, LOWEST_LEVEL, SHAPE_PEAK, SPAN } from "../../../auto-sizes";
import { Doubles, log } from "../../memory/records";

@unmanaged
export class Pulse {
  /** An index into the shape families, or SPAN. */
  family!: i32;
  start!: i32;
  length!: i32;
  level!: i32;
  score!: f64;
  /** The best score of the other kind, span or shape. */
  rivalScore!: f64;
  /** Of the residual around it. */
  deviation!: f64;
  /** R's lag 0: how much better a sample is known from both sides than from one. */
  matchedGain!: f64;
  /** What has been subtracted for it. */
  wave!: Doubles;
  /** The one found before it. */
  previous!: Pulse | null;

  get end(): i32 {
    return this.start + this.length;
  }

  get centre(): i32 {
    return this.start + (this.family === SPAN ? this.length >> 1 : SHAPE_PEAK);
  }

  become(other: Pulse): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), offsetof<Pulse>());
  }
}

/** λ = σ²/s² = 4^-level, which weighs a pulse's prior against the music's model. */
export function ridgeOf(level: i32): f64 {
  return reinterpret<f64>((<i64>(1023 - 2 * level)) << 52);
}

export const LOG_LEVEL_STEP = 2 * Math.LN2;

export function clampedLevel(level: i32): i32 {
  return max(LOWEST_LEVEL, min(HIGHEST_LEVEL, level));
}

export function levelOf(varianceRatio: f64): i32 {
  return clampedLevel(<i32>nearest(log(varianceRatio) / LOG_LEVEL_STEP));
}
