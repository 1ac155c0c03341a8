/** Sizes that the hum's kernels and their callers share. */

/** A cycle of the hum is divided into this many cells. */
export const CELLS = 256;
/** The harmonics are read once a hop, which is this many cycles. */
export const HOP_CYCLES = 4;
/** A reading is weighted over this many hops. */
export const READING_HOPS = 4;
/** Readings are also smoothed over this many on each side, which stops a note 3 Hz away. */
export const SMOOTHING_REACH = 5;
