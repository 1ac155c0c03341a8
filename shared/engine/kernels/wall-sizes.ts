/** Sizes that the walls' kernels and their callers share. */

/** Frames are transformed in groups of this many. */
export const LANES = 4;
/** How many vectors `wallSums` gives for each band. */
export const SUMS = 6;
