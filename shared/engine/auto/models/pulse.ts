/** A pulse is one Gaussian explanation of a click, or of a part of one. A click has one pulse or a few. */
import { HIGHEST_LEVEL, LOWEST_LEVEL, SHAPE_PEAK, SPAN } from "../../kernels/auto-sizes.ts";

export interface Pulse {
  /** An index into the shape families, or SPAN. */
  family: number;
  start: number;
  length: number;
  level: number;
}

/** The level of a pulse whose variance, against the residual's, has grown by this factor. */
export const levelTimes = (level: number, factor: number): number =>
  Math.max(LOWEST_LEVEL, Math.min(HIGHEST_LEVEL, level + Math.round(Math.log2(factor) / 2)));

export const centreOf = ({ family, start, length }: Pulse): number =>
  start + (family === SPAN ? length >> 1 : SHAPE_PEAK);
