/**
 * The noise beneath music that never pauses, by minimum statistics (Martin 2001). The level between the tones is only
 * an upper bound, since reverberation fills it too. It is believed where it is steady and holds no tones. Elsewhere
 * the noise is taken to continue from the band above, or to lie well below the bound.
 */
import type { Span } from "../../../contract/alarm.ts";
import { median, quantile } from "../../dsp/statistics.ts";
import { decibels, FLOOR_DB, meanOf, meanRow } from "./densities.ts";

/** The level between the tones is the median of this many bins on either side, or of a third of an octave. */
const LEAST_REACH = 5;
const REACH_SHARE = 0.12;
/** This share of the excerpts must agree with the lowest. */
const USUAL_SHARE = 0.4;
/** Noise alone varies by the first, or by the second over the root of the reach. */
const STEADY_DB = 1.5;
const CHANCE_DB = 9;
/** Doubt is pooled over this many bands on either side, and lowers the estimate by a multiple of itself, up to a limit. */
const POOLED_BANDS = 6;
const DB_A_DOUBT = 4;
const MOST_LOWERED_DB = 20;
/** Towards the bass, the noise is taken to rise as pink noise does. */
const RISE_AN_OCTAVE_DB = 3;

/** Below this bin, about 400 Hz, held bass cannot be told from rumble. Under music the noise rises at most twice as fast there. */
const FEW_BINS = 68;
const MUSIC_DOUBT_DB = 2;

const centreOf = ({ start, end }: Span): number => (start + end) >> 1;
const reachAt = (bin: number): number => Math.max(LEAST_REACH, Math.round(REACH_SHARE * bin));

/** In dB, for each band: the level between the tones, and how far the tones raise the mean above it. */
function describe(rows: Float64Array[], bands: Span[]): { floors: number[]; tones: number[] } {
  const density = meanRow(rows, rows[0].length);
  // The median of a mean of n exponential variables, by Wilson and Hilferty.
  const bias = (1 - 1 / (9 * rows.length)) ** 3;
  const floors = bands.map(centreOf).map((centre) => {
    const reach = Math.min(centre, reachAt(centre));
    return median(density.subarray(centre - reach, centre + reach + 1)) / bias;
  });
  const ratios = bands.map(({ start, end }, b) => meanOf(density, start, end) / (floors[b] || 1));
  return { floors: floors.map(decibels), tones: pooled(ratios).map(decibels) };
}

const pooled = (values: number[]): number[] =>
  values.map((_, b) => meanOf(values.slice(Math.max(0, b - POOLED_BANDS), b + POOLED_BANDS + 1)));

/** In dB, for each band. An excerpt is the densities of its frames. */
export function noiseUnderMusic(excerpts: Float64Array[][], bands: Span[]): number[] {
  if (excerpts.length === 0) return bands.map(() => FLOOR_DB);
  const described = excerpts.map((rows) => describe(rows, bands));
  const bounds = bands.map((band, b) => {
    const levels = described.map(({ floors }) => floors[b]);
    const wholes = described.map(({ floors, tones }) => floors[b] + tones[b]);
    const chance = Math.max(STEADY_DB, CHANCE_DB / Math.sqrt(reachAt(centreOf(band))));
    const lowest = Math.min(...levels);
    const usual = Math.min(quantile(levels, USUAL_SHARE), lowest + chance);
    return { usual, lowest, unrest: quantile(wholes, USUAL_SHARE) - lowest - chance };
  });
  const doubts = pooled(bounds.map(({ unrest }) => unrest));
  const hasMusic = quantile(doubts, 0.75) > MUSIC_DOUBT_DB;
  const noise: number[] = Array(bands.length);
  for (let b = bands.length - 1, above = FLOOR_DB; b >= 0; b--) {
    const { usual, lowest } = bounds[b];
    const lowered = usual - Math.min(MOST_LOWERED_DB, DB_A_DOUBT * Math.max(0, doubts[b]));
    const octaves = Math.log2((bands[b].end + 1) / (bands[b].start + 1));
    const continued = above + RISE_AN_OCTAVE_DB * octaves;
    const isHidden = hasMusic && bands[b].start < FEW_BINS;
    above = Math.max(
      isHidden ? Math.min(lowered, continued + RISE_AN_OCTAVE_DB * octaves) : lowered,
      Math.min((lowest + usual) / 2, continued),
    );
    noise[b] = Math.max(FLOOR_DB, above);
  }
  return noise;
}
