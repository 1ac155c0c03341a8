/** How each revision of the repair fits the pulses of each stage. A released revision's passes never change. */
import type { ModelSize } from "./music-model.ts";

export interface FitPass extends ModelSize {
  hop: number;
  sweeps: number;
}

export interface Fits {
  clicks: FitPass[];
  /** Of bumps and of thumps, each in its own band. */
  slow: FitPass[];
  /** Whether the interpolation before the fit is rough for every plain alarm, or only if all are a person's. */
  sketchesAll: boolean;
}

const ROUGH_FIT = { order: 15, window: 2048, hop: 2048, sweeps: 1 };
const CLICK_PASSES = [
  ROUGH_FIT,
  { ...ROUGH_FIT, order: 47 },
  { order: 255, window: 4096, hop: 2048, sweeps: 2 },
];
/** The bumps of one pop overlap, and so settle slowly. */
const SLOW_PASSES = [23, 63, 63].map((order) => ({ order, window: 1024, hop: 512, sweeps: 12 }));

const inDoubles = (passes: FitPass[]): FitPass[] => passes.map((pass) => ({ ...pass, doubles: true }));

export const FIRST_FITS: Fits = {
  clicks: inDoubles(CLICK_PASSES),
  slow: inDoubles(SLOW_PASSES),
  sketchesAll: false,
};

export const SECOND_FITS: Fits = { clicks: CLICK_PASSES, slow: SLOW_PASSES, sketchesAll: true };
