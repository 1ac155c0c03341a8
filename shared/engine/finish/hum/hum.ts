/** What is known of a recording's hum. Its phase is held as marks: the frames at which each hop of cycles begins. */
import * as z from "zod";
import { HOP_CYCLES } from "../../kernels/hum-sizes.ts";

export const HIGHEST_HARMONIC = 64;
/** The share by which the frequency may stray from its mean. */
export const MOST_DRIFT = 0.2;

/** The few seconds of a stretch in which the hum is clearest. The fit made there steadies the others. */
const anchorSchema = z.strictObject({
  /** The hops at which the stretch and those seconds begin. */
  from: z.int().min(0),
  hop: z.int().min(0),
  /** The variance of the hum's amplitudes within the stretch, as a share of their power. */
  looseness: z.number().min(0).max(1),
});
export type Anchor = z.infer<typeof anchorSchema>;

const lineSchema = z
  .strictObject({
    /** The mean number of frames in a cycle. */
    period: z.number().min(8).max(100_000),
    harmonics: z.array(z.int().min(1).max(HIGHEST_HARMONIC)).min(1).max(HIGHEST_HARMONIC),
    knotHops: z.int().min(1).max(1024),
    /** How many frames longer than the mean each stretch of `knotHops` hops is. */
    lags: z.array(z.number()).max(2_000_000),
    anchors: z.array(anchorSchema).min(1).max(100_000),
  })
  .refine(
    ({ period, knotHops, lags }) =>
      lags.every((lag) => Math.abs(lag) <= MOST_DRIFT * knotHops * HOP_CYCLES * period),
    "the hum strays too far from its mean frequency",
  );
/** One fundamental and its harmonics. */
export type HumLine = z.infer<typeof lineSchema>;

export const humSchema = z.strictObject({
  /** The first line's mean fundamental, at the transfer's speed. */
  hertz: z.number().min(1).max(1000),
  /** The cutter and the turntable may each have left one. */
  lines: z.array(lineSchema).min(1).max(2),
});
export type Hum = z.infer<typeof humSchema>;

type Phase = Pick<HumLine, "period" | "knotHops" | "lags">;

/** The frame at which a hop begins, by a Catmull-Rom spline through the knots. Hop 0 begins at frame 0. */
export function marksOf({ period, knotHops, lags }: Phase): (hop: number) => number {
  const sums = new Float64Array(lags.length + 1);
  lags.forEach((lag, i) => (sums[i + 1] = sums[i] + lag));
  return (hop) => {
    const even = hop * HOP_CYCLES * period;
    const knot = Math.floor(hop / knotHops);
    if (knot >= lags.length) return even + sums[lags.length];
    const u = hop / knotHops - knot;
    const lag = lags[knot];
    const bendBefore = knot > 0 ? lag - lags[knot - 1] : (lags[1] ?? lag) - lag;
    const bendAfter = knot + 1 < lags.length ? lags[knot + 1] - lag : bendBefore;
    return even + sums[knot] + u * lag - 0.5 * u * (1 - u) * ((1 - u) * bendBefore + u * bendAfter);
  };
}

/** In cycles of the highest harmonic: 44 dB below it. */
const KNOT_TOLERANCE = 0.001;

/** The fewest knots that follow `marks`. */
export function phaseThrough(marks: ArrayLike<number>, harmonics: number[]): Phase {
  const hops = marks.length - 1;
  const hopFrames = (marks[hops] - marks[0]) / hops;
  const period = hopFrames / HOP_CYCLES;
  const tolerance = (KNOT_TOLERANCE * period) / Math.max(...harmonics);
  const scale = 10 ** Math.ceil(Math.log10(4 / tolerance));
  const lastHop = marks[hops] - marks[hops - 1];
  const markAt = (hop: number): number => (hop <= hops ? marks[hop] : marks[hops] + (hop - hops) * lastHop);
  const lateness = (hop: number): number => Math.round((markAt(hop) - marks[0] - hop * hopFrames) * scale);
  for (let knotHops = 64; ; knotHops /= 2) {
    const most = 0.99 * MOST_DRIFT * knotHops * hopFrames;
    const lags = Array.from({ length: Math.ceil(hops / knotHops) }, (_, i) => {
      const lag = (lateness((i + 1) * knotHops) - lateness(i * knotHops)) / scale;
      return Math.max(-most, Math.min(most, lag)) + 0;
    });
    const phase = { period, knotHops, lags };
    const stored = marksOf(phase);
    let hop = 0;
    while (hop <= hops && Math.abs(stored(hop) + marks[0] - marks[hop]) <= tolerance) hop++;
    if (hop > hops || knotHops === 2) return phase;
  }
}
