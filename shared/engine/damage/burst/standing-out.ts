/** A generous mark holds drums and consonants too, which look like bursts. They are known by their like nearby. */
import type { Span } from "../../../contract/alarm.ts";
import { quantile } from "../../dsp/statistics.ts";
import { fitPooledModel } from "../../model/block-model.ts";
import { blowsOf, envelopeOf } from "../prior.ts";

const WHITENING_ORDER = 16;
const ENVELOPE_REACH = 16;
/** In samples: 5 ms at 48 kHz. */
const BRIEF = 240;
/** In power, over the music's own. */
const STANDS_OUT = 2;
/** A part's middle level is compared with the level that the music is under for this share of the time. */
const MOSTLY = 0.9;

/** The power, moment by moment, of what a low-order model of `sides` does not foresee. */
export function sharpnessOf(samples: Float64Array, sides: Span[], noiseVariance: number): Float64Array {
  const stretches = sides.map(({ start, end }) => samples.subarray(start, end));
  const { filter, mean } = fitPooledModel(stretches, WHITENING_ORDER, noiseVariance);
  const whitened = blowsOf(
    samples.map((value) => value - mean),
    [...filter],
  );
  return envelopeOf(whitened.fill(0, 0, WHITENING_ORDER), ENVELOPE_REACH);
}

export function peakIn(values: Float64Array, { start, end }: Span): number {
  let peak = 0;
  for (let t = start; t < end; t++) peak = Math.max(peak, values[t]);
  return peak;
}

/** How far each moment is above what follows it and what came before: a pop is over sooner than a drum. */
function briefnessOf(sharpness: Float64Array): Float64Array {
  const last = sharpness.length - 1;
  return sharpness.map((power, t) => {
    const [before, soon, later] = [
      Math.max(0, t - BRIEF),
      Math.min(last, t + BRIEF),
      Math.min(last, t + 2 * BRIEF),
    ];
    return power / (sharpness[before] + sharpness[soon] + sharpness[later] + Number.MIN_VALUE);
  });
}

/** What each part holds. The sharpest and the briefest are damaged, since something was marked. */
export function standingOut(
  sharpness: Float64Array,
  parts: Span[],
  around: Span[],
): ("music" | "pop" | "scuff")[] {
  const byPeaks = (values: Float64Array): boolean[] => {
    const usual = Math.max(...around.map((span) => peakIn(values, span)));
    const peaks = parts.map((part) => peakIn(values, part));
    const bar = Math.min(STANDS_OUT * usual, Math.max(...peaks) / STANDS_OUT);
    return peaks.map((peak) => peak >= bar);
  };
  const levelIn = ({ start, end }: Span, share: number): number =>
    quantile(sharpness.subarray(start, end), share);
  const usualLevel = Math.max(...around.map((span) => levelIn(span, MOSTLY)));
  const [isSharp, isBrief] = [byPeaks(sharpness), byPeaks(briefnessOf(sharpness))];
  const hasPop = (i: number): boolean => isSharp[i] || isBrief[i];
  const isRaised = parts.map((part) => levelIn(part, 0.5) > STANDS_OUT * usualLevel);
  return parts.map((_, i) => {
    if (isRaised[i] && (isRaised[i - 1] || isRaised[i + 1])) return "scuff";
    // A burst's faint end may lie in the next part.
    return [i - 1, i].some((k) => hasPop(k) || isRaised[k]) ? "pop" : "music";
  });
}
