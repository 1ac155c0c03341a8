/** The three searches. Sizes are in samples of the stage's own band. Direct autocorrelation takes lags in eights, hence the odd orders. */
import type { ModelSize } from "./music-model.ts";

export interface SearchPass extends ModelSize {
  hop: number;
  /** A peak of this many deviations is examined. */
  trigger: number;
  /** A pulse of this score is subtracted. */
  accept: number;
}

export interface Stage {
  /** Its band's sample rate is the working rate divided by this. */
  factor: number;
  /** Whether it looks for spans as well as shapes. */
  spans: boolean;
  /** A weaker pulse this near to a stronger is part of the same click. */
  radius: number;
  /** A loud click bends a high-order model to itself and hides, so searching and fitting both start at a low order. */
  roughSearch: SearchPass;
  search: SearchPass;
}

export const CLICKS: Stage = {
  factor: 1,
  spans: true,
  radius: 40,
  roughSearch: { order: 15, window: 2048, hop: 2048, trigger: 9, accept: 30 },
  search: { order: 95, window: 2048, hop: 1024, trigger: 4, accept: 12 },
};

const LOW_MODEL = { order: 63, window: 1024, hop: 512 };

/** The slow tails of clicks, and soft bumps, below 3 kHz. Order 63 there resolves what order 500 does at 48 kHz. */
export const BUMPS: Stage = {
  factor: 8,
  spans: false,
  radius: 8,
  roughSearch: { ...LOW_MODEL, order: 23, trigger: 4, accept: 20 },
  search: { ...LOW_MODEL, trigger: 3.4, accept: 6 },
};

/** The same four times slower, below 750 Hz. */
export const THUMPS: Stage = { ...BUMPS, factor: 32 };

export const STAGES = [CLICKS, BUMPS, THUMPS];
