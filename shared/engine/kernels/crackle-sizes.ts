/** Sizes that the crackle kernels and their callers share. Lengths are in samples at the working rate. */

export const FRAME = 2048;
export const HOP = 1024;
export const BINS = 1024;
/** Frames are worked on four at a time, one in each lane of a vector. */
export const LANES = 4;

export const BANDS = 24;
/** A frame holds LOW_SIZE moments of each low band, and HIGH_SIZE of each of the others. */
export const LOW_BANDS = 8;
export const LOW_SIZE = 32;
export const HIGH_SIZE = 128;
export const MOMENTS = 2304;

/** The network's step. */
export const CELL = 64;
export const CELLS_A_HOP = 16;

/** The network's values are 16-bit integers, in which this stands for 1. */
export const ONE = 512;

/** Where a cell's features lie in its row. The last two are for each moment of four groups of high bands. */
export const LEVEL = 0;
export const REMOVED_LEVEL = 24;
export const AGREEMENT = 48;
export const APART_LEVEL = 72;
export const PARTNER_LEVEL = 96;
export const MOMENT_LEVEL = 120;
export const REMOVED_MOMENT_LEVEL = 136;
export const FEATURES = 152;

/** Where a cell's controls lie in its row. */
export const TAKE = 0;
export const RESTORE = 24;
export const LIFT = 48;
export const LEAN = 72;
export const MOMENT_TAKE = 96;
export const ODDS = 112;
export const CONTROLS = 128;
