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
}

const ROUGH_FIT = { order: 15, window: 2048, hop: 2048, sweeps: 1 };

export const FIRST_FITS: Fits = {
  clicks: [ROUGH_FIT, { ...ROUGH_FIT, order: 47 }, { order: 255, window: 4096, hop: 2048, sweeps: 2 }],
  // The bumps of one pop overlap, and so settle slowly.
  slow: [23, 63, 63].map((order) => ({ order, window: 1024, hop: 512, sweeps: 12 })),
};

export const SECOND_FITS: Fits = FIRST_FITS;
