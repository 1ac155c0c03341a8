/** The spectrum of a side's steady noise, from a few seconds of it. */
import type { Span } from "../../../contract/alarm.ts";
import type { AudioSource } from "../../../contract/audio.ts";
import type { Spectrum } from "../../../contract/finish.ts";
import { intersection, spanLength } from "../../basics/spans.ts";
import { median } from "../../dsp/statistics.ts";
import {
  bandsOf,
  centreOf,
  decibels,
  densities,
  frameSize,
  meanOf,
  meanRow,
  rounded,
  SMALLEST_FRAME,
  spreadSample,
} from "./densities.ts";
import { noiseUnderMusic } from "./under-music.ts";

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
  densities(samples, size, sampleRate).filter((row) => row[1] + row[2] > 0);

/** The mean of the frames in which the octave round `bin` holds no click. It is true for half an octave from there. */
function meanBetweenClicks(rows: Float64Array[], bin: number, bins: number): Float64Array {
  const start = Math.max(0, Math.floor(0.85 * bin) - 1);
  const end = Math.min(bins, Math.ceil(1.7 * bin) + 3);
  const powers = rows.map((row) => meanOf(row, start, end));
  // Hann's neighbouring bins are alike, so only half of them count.
  const most = median(powers) * Math.max(CLICK_RATIO, 1 + CHANCE_DEVIATIONS / Math.sqrt((end - start) / 2));
  return meanRow(
    rows.filter((_, i) => powers[i] <= most),
    end,
  );
}

/** Of excerpts that hold only noise and clicks. */
function grooveNoise(excerpts: Float64Array[], sampleRate: number, longest: number): Point[] {
  return RANGES.flatMap(({ seconds, from, to }) => {
    const size = frameSize(seconds, sampleRate, longest);
    const rows = excerpts.flatMap((samples) => soundingFrames(samples, size, sampleRate));
    const points: Point[] = [];
    let known = { end: 0, mean: new Float64Array() as Float64Array };
    for (const band of bandsOf(size)) {
      const hertz = centreOf(band, size, sampleRate);
      if (hertz < from || hertz >= to) continue;
      if (band.end > known.end)
        known = { end: Math.SQRT2 * band.start + 1, mean: meanBetweenClicks(rows, band.start, size / 2 + 1) };
      points.push({ hertz, db: decibels(meanOf(known.mean, band.start, band.end)) });
    }
    return points;
  });
}

function quietestNoise(excerpts: Float64Array[], sampleRate: number, longest: number): Point[] {
  const size = frameSize(RANGES[0].seconds, sampleRate, longest);
  const bands = bandsOf(size);
  const sounding = excerpts
    .map((samples) => soundingFrames(samples, size, sampleRate))
    .filter((rows) => rows.length > 0);
  return noiseUnderMusic(sounding, bands).map((db, b) => ({
    hertz: centreOf(bands[b], size, sampleRate),
    db,
  }));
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
  const estimate = from === "quietest" ? quietestNoise : grooveNoise;
  const points = Array.from({ length: channels }, (_, channel) => {
    const own = excerpts.map((excerpt) => excerpt[channel]);
    return estimate(own, sampleRate, longest);
  });
  return {
    hertz: points[0].map(({ hertz }) => hertz),
    db: points.map((row) => row.map(({ db }) => rounded(db))),
  };
}
