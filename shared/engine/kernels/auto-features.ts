/**
 * The place of each of a candidate's own features among a judge's inputs. Both compilers read this file, so it
 * imports nothing. A feature is a log unless noted. The noise is the residual's deviation around the candidate, and
 * a number in a name is how many cells away the stretch ends. The shipped judges were learned in this order.
 */

// How well pulses explain it.
export const SCORE = 0;
/** Of its strongest pulse, as the next four are. */
export const MAIN_SCORE = 1;
/** The score of the other kind, span or shape, as a share of this one's. No log. */
export const RIVAL_SHARE = 2;
/** 1 or 0. */
export const IS_SPAN = 3;
/** A span's length, or the index of a shape's family. */
export const LENGTH_OR_FAMILY = 4;
export const LEVEL = 5;
export const PULSE_COUNT = 6;
/** The residual's peak over the noise. */
export const HEIGHT = 7;

// Its waveform, and that waveform whitened. Sharpness is the size of the differences between samples.
export const SIZE_OVER_MUSIC = 8;
export const SHARPNESS_OVER_TREBLE = 9;
export const SHARPNESS = 10;
/** Over how many samples its energy lies. */
export const SPREAD = 11;
export const WHITE_SIZE_OVER_NOISE = 12;
export const WHITE_SHARPNESS = 13;
export const WHITE_SMOOTHNESS = 14;
export const WHITE_SPREAD = 15;

// What is around it once the pulses are out.
export const TREBLE_OVER_MUSIC = 16;
export const TREBLE_OVER_NOISE = 17;
/** How much better a sample is known from both sides than from one. */
export const MATCHED_GAIN = 18;
export const PEAK_LEFT_HERE = 19;
export const PEAK_LEFT_AROUND = 20;

// The residual's level over the noise, in adjoining stretches.
export const RESIDUAL_BEFORE_128 = 21;
export const RESIDUAL_BEFORE_40 = 22;
export const RESIDUAL_BEFORE_14 = 23;
export const RESIDUAL_BEFORE_6 = 24;
export const RESIDUAL_BEFORE_2 = 25;
export const RESIDUAL_AFTER_2 = 26;
export const RESIDUAL_AFTER_5 = 27;
export const RESIDUAL_AFTER_12 = 28;
export const RESIDUAL_AFTER_28 = 29;
export const RESIDUAL_AFTER_64 = 30;
export const RESIDUAL_AFTER_160 = 31;

// The level after it over the level before. A bulge is the level at it over the level around.
export const MUSIC_CHANGE_8 = 32;
export const MUSIC_CHANGE_32 = 33;
export const MUSIC_CHANGE_128 = 34;
export const MUSIC_BULGE = 35;
export const TREBLE_CHANGE_8 = 36;
export const TREBLE_CHANGE_32 = 37;
export const TREBLE_CHANGE_128 = 38;
export const TREBLE_BULGE = 39;

// The residual's other peaks over its own.
export const PEAK_BEFORE_10 = 40;
export const PEAK_AFTER_10 = 41;
export const PEAK_BEFORE_32 = 42;
export const PEAK_AFTER_32 = 43;
export const PEAK_BEFORE_96 = 44;
export const PEAK_AFTER_96 = 45;

// How much worse the music before it predicts each stretch from it on.
export const SURPRISE_3 = 46;
export const SURPRISE_8 = 47;
export const SURPRISE_24 = 48;
export const SURPRISE_72 = 49;

// Against the whole lane's music, treble and residual.
export const SIZE_OVER_LANE = 50;
export const SHARPNESS_OVER_LANE = 51;
export const NOISE_OVER_LANE = 52;

// The largest share of the whitened pulse that is found again nearby. No log.
export const ECHO_BEFORE = 53;
export const ECHO_OF_EITHER_SIGN_BEFORE = 54;
export const ECHO_AFTER = 55;
export const ECHO_OF_EITHER_SIGN_AFTER = 56;

// The music's period on each side, how badly it repeats, and the echo and the peak one period away.
export const PERIOD_BEFORE = 57;
export const APERIODICITY_BEFORE = 58;
/** No log. */
export const PERIOD_ECHO_BEFORE = 59;
export const PERIOD_PEAK_BEFORE = 60;
export const PERIOD_AFTER = 61;
export const APERIODICITY_AFTER = 62;
/** No log. */
export const PERIOD_ECHO_AFTER = 63;
export const PERIOD_PEAK_AFTER = 64;
