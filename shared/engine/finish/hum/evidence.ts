/** What a stretch shows of each harmonic, once the hum's phase is known. */
import { CELLS, SMOOTHING_REACH } from "../../kernels/hum-sizes.ts";
import {
  DETAIL,
  fitPartials,
  flatTaper,
  localTaper,
  powerOf,
  significanceOf,
  squaredDistance,
} from "./fit.ts";
import type { Anchor } from "./hum.ts";
import { FIRST_READING, type Partial, type Readings, wholeReadings } from "./readings.ts";

/** Below this share of its steady power, a partial has stopped. */
const STOPPED = 0.2;
/** Music cancels a faint hum now and then, by chance. */
const MOST_STOPPED = 0.12;
/** The significance that a harmonic needs: as one of the first few, beside others, or alone. */
const NEEDED = { low: 5, among: 9, alone: 40 };
const LOW_HARMONICS = 6;
const ANCHOR_STEP = 4;

export interface Evidence {
  harmonic: number;
  /** A quarter of its squared amplitude. */
  power: number;
  significance: number;
  /** The share of the time in which it stops for an instant. */
  resting: number;
}

/** The harmonics that may be there, and do not stop as notes do, each in the channel that shows it best. */
export function evidenceFor(readings: Readings, partials: Partial[]): Evidence[] {
  const taper = flatTaper(wholeReadings(readings));
  const best = new Map<number, Evidence>();
  fitPartials(readings, partials.length, FIRST_READING, taper, (i, fit, details) => {
    const { harmonic } = partials[i];
    const [power, significance] = [powerOf(fit), significanceOf(fit)];
    if (!(significance > (best.get(harmonic)?.significance ?? NEEDED.low))) return;
    let stopped = 0;
    for (let t = SMOOTHING_REACH; t < taper.length - SMOOTHING_REACH; t++)
      if (details[DETAIL.stride * t + DETAIL.power] < STOPPED * power) stopped++;
    const four = readings[i >> 2].subarray(8 * FIRST_READING + (i & 3));
    let resting = 0;
    for (let t = 0; t < taper.length; t++)
      if (four[8 * t] ** 2 + four[8 * t + 4] ** 2 < STOPPED * power) resting++;
    if (stopped <= MOST_STOPPED * taper.length)
      best.set(harmonic, { harmonic, power, significance, resting: resting / taper.length });
  });
  return [...best.values()].filter(isPlausible);
}

/** A tone that lies on a high harmonic, and outweighs both the first few and its neighbours, is music. */
function isPlausible({ harmonic, power }: Evidence, _: number, all: Evidence[]): boolean {
  const strongest = (counts: (other: number) => boolean): number =>
    Math.max(0, ...all.filter((other) => counts(other.harmonic)).map((other) => other.power));
  // What the cells leave of a strong harmonic's image.
  if (power < 2 * strongest(() => true) * (harmonic / (CELLS - harmonic)) ** 8) return false;
  const neighbours = strongest((other) => other !== harmonic && Math.abs(other - harmonic) <= 2);
  return (
    harmonic <= 3 ||
    power <=
      Math.max(10 * neighbours, (harmonic <= LOW_HARMONICS ? 10 : 1) * strongest((other) => other <= 3))
  );
}

/** Those that are plain in one stretch, such as a silent groove, or show in many. Treating any other only costs music. */
export function presentHarmonics(stretches: Evidence[][]): number[] {
  const votes = new Map<number, number>();
  for (const stretch of stretches) {
    for (const { harmonic, significance } of stretch) {
      const hasCompany = stretch.some(
        (other) =>
          other.harmonic !== harmonic &&
          Math.abs(other.harmonic - harmonic) <= 2 &&
          other.significance > NEEDED.among,
      );
      const needed = harmonic <= LOW_HARMONICS ? NEEDED.low : hasCompany ? NEEDED.among : NEEDED.alone;
      const vote = significance > 4 * needed ? Infinity : significance > needed ? 1 : 0;
      votes.set(harmonic, (votes.get(harmonic) ?? 0) + vote);
    }
  }
  return [...votes].flatMap(([harmonic, count]) => (count >= stretches.length / 3 ? [harmonic] : []));
}

/** Where a local fit is surest and comes nearest the whole stretch's, and how far such fits stray beyond chance. */
export function anchorFor(readings: Readings, partials: Partial[]): Omit<Anchor, "from"> {
  const whole = fitPartials(readings, partials.length, FIRST_READING, flatTaper(wholeReadings(readings)));
  const taper = localTaper(wholeReadings(readings));
  const lastHop = wholeReadings(readings) - taper.length;
  let [hop, leastError, strayed, total] = [0, Infinity, 0, 0];
  for (let step = 0; step < lastHop + ANCHOR_STEP; step += ANCHOR_STEP) {
    const first = Math.min(step, lastHop);
    let error = 0;
    fitPartials(readings, partials.length, FIRST_READING + first, taper).forEach((fit, i) => {
      const distance = squaredDistance(fit, whole[i]);
      error += distance + 1 / fit.precision;
      strayed += distance * fit.precision - 2;
      total += powerOf(whole[i]) * fit.precision;
    });
    if (error < leastError) [hop, leastError] = [first, error];
  }
  return { hop, looseness: Number(Math.max(0, Math.min(1, strayed / total || 0)).toPrecision(2)) };
}
