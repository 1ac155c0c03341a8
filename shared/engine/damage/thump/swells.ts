/** Moments when the bass is far louder than at nearly any other. Notes and drums come in company. Lengths are in cells. */
import type { Span } from "../../../contract/alarm.ts";
import { overlaps } from "../../basics/spans.ts";
import { median } from "../../dsp/statistics.ts";
import { envelopeOf } from "../prior.ts";
import { greatestIn } from "../sketch/blows.ts";

/** Two means of this many cells keep the band below about 100 Hz, or below 25 Hz. */
const WIDTHS = [5, 21];
const LOUDNESS_REACH = 12;
/** A swell is the loudest moment for this long either way. */
const ALONE = 300;
/** A swell may have one rival for every so many cells, and must have this many times the power of the next. */
const CELLS_A_RIVAL = 6000;
const STANDS_OUT = 4;
/** Over the band's usual power, and over that of rounding. */
const CLEAR = { usual: 12, rounding: 1000 };
/** It lasts while it is above the usual power by this much, and above these shares of its peak. */
const EDGE = { usual: 2, start: 0.02, end: 0.002 };
const LONGEST = { rise: 90, fall: 600 };

export interface Swell extends Span {
  peak: number;
  /** Its height, in the band's usual deviations. */
  score: number;
}

function meansOf(values: Float64Array, width: number): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let t = 0; t < values.length; t++) sums[t + 1] = sums[t] + values[t];
  return values.map((_, t) => {
    const [from, to] = [Math.max(0, t - (width >> 1)), Math.min(values.length, t + (width >> 1) + 1)];
    return (sums[to] - sums[from]) / width;
  });
}

function swellsOf(band: Float64Array, noiseVariance: number, standsOut: number): Swell[] {
  const powers = envelopeOf(band, LOUDNESS_REACH);
  const usual = median(powers) + noiseVariance;
  const peaks: number[] = [];
  for (let from = 0; from < powers.length; from += ALONE) {
    const peak = greatestIn(powers, from, from + ALONE);
    if (greatestIn(powers, peak - ALONE, peak + ALONE) === peak) peaks.push(peak);
  }
  peaks.sort((a, b) => powers[b] - powers[a]);
  const rival = powers[peaks[1 + Math.floor(powers.length / CELLS_A_RIVAL)]] ?? 0;
  const bar = Math.max(standsOut * rival, CLEAR.usual * usual, CLEAR.rounding * noiseVariance);
  return peaks
    .filter((peak) => powers[peak] > bar)
    .map((peak) => {
      const lasts = (t: number, share: number): boolean =>
        powers[t] > EDGE.usual * usual + share * powers[peak];
      let [start, end] = [peak, peak + 1];
      while (peak - start < LONGEST.rise && lasts(start - 1, EDGE.start)) start--;
      while (end - peak < LONGEST.fall && lasts(end, EDGE.end)) end++;
      return { start, end, peak, score: Math.sqrt(powers[peak] / usual) };
    });
}

/** In order. A `standsOut` of 0 also finds those that come in company. */
export function findSwells(low: Float64Array, noiseVariance: number, standsOut = STANDS_OUT): Swell[] {
  if (low.length === 0) return [];
  const level = median(low);
  const centred = low.map((value) => value - level);
  const all = WIDTHS.flatMap((width) =>
    swellsOf(meansOf(meansOf(centred, width), width), noiseVariance, standsOut),
  );
  return all
    .filter((swell) => !all.some((other) => other.score > swell.score && overlaps(other, swell)))
    .sort((a, b) => a.start - b.start);
}
