/** A pulse is one Gaussian explanation of a click, or of a part of one. A click has one pulse or a few. */

/** The family of pulses that are confined to a span and have no particular shape. */
export const SPAN = -1;
export const LONGEST_SPAN = 64;
/** A pulse's variance is the music's residual variance times this to the power of its level. */
const LEVEL_STEP = 4;
export const LEVELS = { min: -2, max: 20 };

const RIDGES = Array.from({ length: LEVELS.max - LEVELS.min + 1 }, (_, i) => LEVEL_STEP ** -(LEVELS.min + i));

export interface Pulse {
  /** An index into the shape families, or SPAN. */
  family: number;
  start: number;
  length: number;
  level: number;
}

/** A pulse with the waveform that has been subtracted for it. */
export interface FittedPulse extends Pulse {
  wave: Float64Array;
}

/** λ = σ²/s², which weighs a pulse's prior against the music's model. */
export const ridgeOf = (level: number): number => RIDGES[level - LEVELS.min];

export const levelOf = (varianceRatio: number): number =>
  Math.max(LEVELS.min, Math.min(LEVELS.max, Math.round(Math.log(varianceRatio) / Math.log(LEVEL_STEP))));
