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

/** Below these shares of its steady power, a partial has stopped or rests. */
const STOPPED = 0.1;
const RESTING = 0.2;
/** Music cancels a faint hum now and then, by chance. */
const MOST_STOPPED = 0.1;
/** For this share of the time, the whole hum may pause: before the needle drops, say. */
const LONGEST_PAUSE = 0.4;
/** The significance that a harmonic needs: as one of the first few, beside others, or alone. */
const NEEDED = { low: 5, among: 9, alone: 40 };
/** Fainter lines are rounding, or images of a DC offset. */
const LEAST_POWER = 1e-12;
const LOW_HARMONICS = 6;
const ANCHOR_STEP = 4;

export interface Evidence {
  harmonic: number;
  /** A quarter of its squared amplitude. */
  power: number;
  significance: number;
  /** The shares of the time in which it stops: for half a second or more, and for an instant. */
  stopped: number;
  resting: number;
}

/** The harmonics that may be there, and do not stop as notes do, each in the channel that shows it best. */
export function evidenceFor(readings: Readings, partials: Partial[], mayPause: boolean): Evidence[] {
  const taper = flatTaper(wholeReadings(readings));
  const seen: Evidence[] = [];
  fitPartials(readings, partials.length, FIRST_READING, taper, (i, fit, details) => {
    const [power, significance] = [powerOf(fit), significanceOf(fit)];
    if (!(significance > NEEDED.low && power > LEAST_POWER)) return;
    const four = readings[i >> 2].subarray(8 * FIRST_READING + (i & 3));
    let [stopped, resting] = [0, 0];
    for (let t = SMOOTHING_REACH; t < taper.length - SMOOTHING_REACH; t++) {
      if (details[DETAIL.stride * t + DETAIL.power] < STOPPED * power) stopped += 1 / taper.length;
      else if (four[8 * t] ** 2 + four[8 * t + 4] ** 2 < RESTING * power) resting += 1 / taper.length;
    }
    seen.push({ harmonic: partials[i].harmonic, power, significance, stopped, resting });
  });
  seen.sort((a, b) => b.significance - a.significance);
  const pause = mayPause
    ? Math.min(LONGEST_PAUSE, seen.find(({ harmonic }) => harmonic <= 3)?.stopped ?? 0)
    : 0;
  return seen
    .filter(({ stopped }) => stopped <= pause + MOST_STOPPED)
    .filter((own, i, steady) => steady.findIndex(({ harmonic }) => harmonic === own.harmonic) === i)
    .filter(isPlausible);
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
      const precision = 1 / (1 / fit.precision + 1 / whole[i].precision);
      strayed += distance * precision - 2;
      total += powerOf(whole[i]) * precision;
    });
    if (error < leastError) [hop, leastError] = [first, error];
  }
  return { hop, looseness: Number(Math.max(0, Math.min(1, strayed / total || 0)).toPrecision(2)) };
}
