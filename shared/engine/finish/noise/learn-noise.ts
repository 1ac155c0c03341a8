/** The spectrum of a side's steady noise, from a few seconds of it. */
import type { Span } from "../../../contract/alarm.ts";
import type { AudioSource } from "../../../contract/audio.ts";
import type { Spectrum } from "../../../contract/finish.ts";
import { intersection, spanLength } from "../../basics/spans.ts";
import { median, quantile } from "../../dsp/statistics.ts";
import {
  bandsOf,
  centreOf,
  decibels,
  densities,
  FLOOR_DB,
  frameSize,
  meanOf,
  meanRow,
  rounded,
  SMALLEST_FRAME,
  spreadSample,
} from "./densities.ts";

const EXCERPT_SECONDS = 0.7;
export const MOST_EXCERPTS = 12;
/** Long frames resolve rumble and hum. Short ones fit between clicks. */
const RANGES = [
  { seconds: 0.17, from: 0, to: 500 },
  { seconds: 0.043, from: 500, to: 2000 },
  { seconds: 0.011, from: 2000, to: Infinity },
];
/** A frame holds a click if an octave of it has twice the usual power, and more than chance would give. */
const CLICK_RATIO = 2;
const CHANCE_DEVIATIONS = 4;

/** Under music, the floor is the median of this many bins on either side, or of a third of an octave. */
const LEAST_REACH = 5;
const REACH_SHARE = 0.12;
/** A floor that music has raised differs from one moment to the next. That of noise keeps within this. */
const STEADY_DB = 1.5;
const MOST_DOUBT_DB = 15;

interface Point {
  hertz: number;
  db: number;
}

function excerptsOf(stretches: Span[], { frames, sampleRate }: AudioSource["info"]): Span[] {
  const excerpts = stretches.flatMap((stretch) => {
    const inside = intersection(stretch, { start: 0, end: frames });
    const length = spanLength(inside);
    if (length < SMALLEST_FRAME) return [];
    const count = Math.max(1, Math.floor(length / (EXCERPT_SECONDS * sampleRate)));
    const edge = (i: number): number => Math.floor(inside.start + (i * length) / count);
    return Array.from({ length: count }, (_, i) => ({ start: edge(i), end: edge(i + 1) }));
  });
  return spreadSample(excerpts, MOST_EXCERPTS);
}

const soundingFrames = (samples: Float64Array, size: number, sampleRate: number): Float64Array[] =>
  densities(samples, size, sampleRate).filter((row) => meanOf(row) > 0);

/** The frames in which the octave round `band` holds no click. */
function clickless(rows: Float64Array[], band: Span): Float64Array[] {
  const start = Math.max(0, Math.floor(band.start / Math.SQRT2) - 1);
  const end = Math.min(rows[0].length, Math.ceil(band.end * Math.SQRT2) + 1);
  const powers = rows.map((row) => meanOf(row, start, end));
  // Hann's neighbouring bins are alike, so only half of them count.
  const most = median(powers) * Math.max(CLICK_RATIO, 1 + CHANCE_DEVIATIONS / Math.sqrt((end - start) / 2));
  return rows.filter((_, i) => powers[i] <= most);
}

/** Of excerpts that hold only noise and clicks. */
function grooveNoise(excerpts: Float64Array[], sampleRate: number, longest: number): Point[] {
  return RANGES.flatMap(({ seconds, from, to }) => {
    const size = frameSize(seconds, sampleRate, longest);
    const rows = excerpts.flatMap((samples) => soundingFrames(samples, size, sampleRate));
    return bandsOf(size).flatMap((band) => {
      const hertz = centreOf(band, size, sampleRate);
      if (hertz < from || hertz >= to) return [];
      if (rows.length === 0) return { hertz, db: FLOOR_DB };
      const powers = clickless(rows, band).map((row) => meanOf(row, band.start, band.end));
      return { hertz, db: decibels(meanOf(powers)) };
    });
  });
}

/** In dB, for each band: the level between the tones. */
function floorBetweenTones(rows: Float64Array[], bands: Span[]): number[] {
  const density = meanRow(rows, rows[0].length);
  // The median of a mean of n exponential variables, by Wilson and Hilferty.
  const bias = (1 - 1 / (9 * rows.length)) ** 3;
  return bands.map(({ start, end }) => {
    const centre = (start + end) >> 1;
    const reach = Math.min(centre, Math.max(LEAST_REACH, Math.round(REACH_SHARE * centre)));
    return decibels(median(density.subarray(centre - reach, centre + reach + 1)) / bias);
  });
}

/** Minimum statistics (Martin 2001), lowered wherever the minimum is not steady enough to be noise. */
function noiseUnderMusic(excerpts: Float64Array[], sampleRate: number, longest: number): Point[] {
  const size = frameSize(RANGES[0].seconds, sampleRate, longest);
  const bands = bandsOf(size);
  const floors = excerpts
    .map((samples) => soundingFrames(samples, size, sampleRate))
    .filter((rows) => rows.length > 0)
    .map((rows) => floorBetweenTones(rows, bands));
  return bands.map((band, b) => {
    const hertz = centreOf(band, size, sampleRate);
    if (floors.length === 0) return { hertz, db: FLOOR_DB };
    const levels = floors.map((floor) => floor[b]);
    const [lowest, usual] = [Math.min(...levels), quantile(levels, 0.4)];
    const chance = 8 / Math.sqrt(Math.max(LEAST_REACH, REACH_SHARE * band.start));
    const doubt = Math.max(0, usual - lowest - Math.max(STEADY_DB, chance));
    return { hertz, db: Math.max(FLOOR_DB, lowest - MOST_DOUBT_DB, usual - 3 * doubt) };
  });
}

export async function learnNoise(
  source: AudioSource,
  stretches: Span[],
  from: "grooves" | "quietest" | "marked",
): Promise<Spectrum> {
  const { sampleRate, channels } = source.info;
  const spans = excerptsOf(stretches, source.info);
  const excerpts = await Promise.all(spans.map((span) => source.read(span.start, spanLength(span))));
  const longest = Math.max(SMALLEST_FRAME, ...spans.map(spanLength));
  const estimate = from === "quietest" ? noiseUnderMusic : grooveNoise;
  const points = Array.from({ length: channels }, (_, channel) => {
    const own = excerpts.map((excerpt) => excerpt[channel]);
    return estimate(own, sampleRate, longest);
  });
  return {
    hertz: points[0].map(({ hertz }) => hertz),
    db: points.map((row) => row.map(({ db }) => rounded(db))),
  };
}
