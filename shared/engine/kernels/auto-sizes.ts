/** Whole numbers that the method and its kernels share. Both compilers read this file, so it imports nothing. */

/** Levels and peaks are taken in cells of this many samples. */
export const CELL = 16;
export const SHAPE_LENGTH = 96;
/** Where in its window a shape peaks. */
export const SHAPE_PEAK = 24;
/** The family of pulses that are confined to a span and have no particular shape. */
export const SPAN = -1;
export const LONGEST_SPAN = 128;
/** A pulse's variance is the music's residual variance times 4 to the power of its level. */
export const LOWEST_LEVEL = -2;
export const HIGHEST_LEVEL = 20;
/** From these odds of a span against a shape (twice their log), the clicks are taken to have no tails and no crackle. */
export const ONLY_SPANS = 7;
/** Candidates this close are one event, seen in two bands. */
export const SAME_EVENT = 160;
/** In one block. */
export const MOST_POPS = 256;
