/** Sharp, brief events in a sketch: where a stylus may have been struck. Lengths are in cells. */
import { median } from "../../dsp/statistics.ts";
import type { Cells } from "./sketch.ts";

/** A blow is the greatest moment for this long either way. */
const ALONE = 24;
export const BEFORE = { from: -45, to: -6 };
/** By now a crack has nothing left above its tail, while a drum or a plucked string has. */
export const AFTER = { from: 15, to: 54 };
/** In power, over either side, in one band or the other. */
const PROMINENT = 8;
/** What lasts is this many times the power before the blow, and this share of the blow's. */
const LASTING = { rise: 1.5, share: 0.003 };
const SOON = { from: 5, to: 15 };
/** The share of a spike's power that may be left soon after: of its treble, or else of both bands. */
const SPIKE = { treble: 0.01, both: 0.05 };
/** A head may have several spikes, and starts with the first that has this share of the greatest's power. */
const FIRST_SPIKE = { head: 10, within: 5, share: 0.2, size: 0.03 };

export interface Blow {
  /** In cells from the sketch's first, with a fraction. */
  at: number;
  /** Its greatest power in `treble`, and in `upper`. */
  sharpness: number;
  size: number;
  /** Its sharpness over the treble that follows. */
  briefness: number;
}

type Stretch = typeof BEFORE;

export function stretchOf(values: Float64Array, at: number, { from, to }: Stretch): Float64Array {
  const cell = Math.floor(at);
  return values.subarray(Math.max(0, cell + from), Math.max(0, cell + to));
}

export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < values.length; t++) sum += values[t];
  return sum / Math.max(1, values.length);
}

/** The index of the greatest of `values` from `from` up to `to`. */
export function greatestIn(values: Float64Array, from: number, to: number): number {
  let best = Math.max(0, Math.min(from, values.length - 1));
  for (let t = best + 1; t < Math.min(to, values.length); t++) if (values[t] > values[best]) best = t;
  return best;
}

/** The blow whose greatest cell is `peak`. */
export function blowAt({ treble, upper }: Cells, peak: number): Blow {
  // A sharper click close by is part of it only if it is not much smaller.
  const sharpnessAt = (cell: number): number =>
    upper[cell] >= FIRST_SPIKE.size * upper[peak] ? treble[cell] : 0;
  let sharpest = peak;
  for (let cell = peak - FIRST_SPIKE.head; cell < peak + FIRST_SPIKE.within; cell++)
    if (sharpnessAt(cell) > treble[sharpest]) sharpest = cell;
  let first = Math.max(0, sharpest - FIRST_SPIKE.within);
  while (first < Math.min(peak, sharpest) && sharpnessAt(first) < FIRST_SPIKE.share * treble[sharpest])
    first++;
  const [before, after] = [treble[first - 1] ?? 0, treble[first + 1] ?? 0];
  const lean = (after - before) / (before + treble[first] + after || 1);
  const briefness = treble[sharpest] / (median(stretchOf(treble, peak, AFTER)) + Number.MIN_VALUE);
  return { at: first + 0.5 + lean, sharpness: treble[sharpest], size: upper[peak], briefness };
}

function isMostlyBelow(powers: Float64Array, peak: number, { from, to }: Stretch, bar: number): boolean {
  let votes = 0;
  for (let t = Math.max(0, peak + from); t < Math.min(powers.length, peak + to); t++)
    votes += powers[t] < bar ? 1 : -1;
  return votes >= 0;
}

function standsOut(powers: Float64Array, peak: number, noiseVariance: number): boolean {
  const bar = Math.max(powers[peak], powers[peak - 1] ?? 0, powers[peak + 1] ?? 0) / PROMINENT;
  return (
    bar > 10 * noiseVariance &&
    isMostlyBelow(powers, peak, AFTER, bar) &&
    isMostlyBelow(powers, peak, BEFORE, bar)
  );
}

/** In order. */
export function findBlows(cells: Cells, noiseVariance: number): Blow[] {
  const { treble, upper } = cells;
  const blows: Blow[] = [];
  for (let from = 0; from < upper.length; from += ALONE) {
    const peak = greatestIn(upper, from, from + ALONE);
    if (greatestIn(upper, peak - ALONE, peak + ALONE) !== peak) continue;
    if (!standsOut(treble, peak, noiseVariance) && !standsOut(upper, peak, noiseVariance)) continue;
    blows.push(blowAt(cells, peak));
  }
  return blows;
}

/** Whether most of the blows leave something sounding above 1 kHz, as a drum or a string does and an arm does not. */
export function ringsHigh({ upper, treble }: Cells, blows: Blow[]): boolean {
  const lasts = (powers: Float64Array, at: number, peak: number): boolean => {
    const [before, after] = [BEFORE, AFTER].map((stretch) => median(stretchOf(powers, at, stretch)));
    return after > LASTING.rise * before && after - before > LASTING.share * peak;
  };
  const ringing = blows.filter(
    ({ at, size, sharpness }) => lasts(upper, at, size) || lasts(treble, at, sharpness),
  );
  return 2 * ringing.length > blows.length;
}

/** Whether most of the blows are spikes, over within 3 ms, as the stylus's are. A drum's attack takes longer. */
export function areSpikes({ upper, treble }: Cells, blows: Blow[]): boolean {
  const shareAfter = (powers: Float64Array, peakOf: (blow: Blow) => number): number =>
    median(
      blows.map(
        (blow) =>
          (meanOf(stretchOf(powers, blow.at, SOON)) - median(stretchOf(powers, blow.at, BEFORE))) /
          peakOf(blow),
      ),
    );
  const [ofUpper, ofTreble] = [
    shareAfter(upper, ({ size }) => size),
    shareAfter(treble, ({ sharpness }) => sharpness),
  ];
  return ofTreble < SPIKE.treble || Math.max(ofUpper, ofTreble) < SPIKE.both;
}

/** The low band's offset in the 100 ms before a moment. */
export const levelBefore = (low: Float64Array, at: number): number =>
  meanOf(stretchOf(low, at, { from: -150, to: BEFORE.to }));

/** The low band's power in a stretch, about that offset. */
export function lowPower(low: Float64Array, at: number, stretch: Stretch): number {
  const level = levelBefore(low, at);
  return meanOf(stretchOf(low, at, stretch).map((value) => (value - level) ** 2));
}
