/** The same pulse again and again at a pitch is a note of brass, a reed or a voice, however like a click each one is. */
import type { Span } from "../../../contract/alarm.ts";
import { median } from "../../dsp/statistics.ts";
import { fitPooledModel } from "../../model/block-model.ts";
import type { Lane } from "../lanes/lane.ts";
import type { Outlier } from "../search/edge-clicks.ts";
import type { Sighting } from "../search/candidates.ts";

/** In samples at the working rate: from 750 Hz down to 30 Hz. */
const PERIODS = { shortest: 64, longest: 1600 };
/** Pulses are compared over this many samples either side, and may lie this far from where the period puts them. */
const REACH = 24;
const SLACK = 6;
const LIKENESS = 0.93;
/** A note swells and fades, but by less than this from one pulse to the next. */
const MOST_GROWTH = 4;
/** A few clicks of one disc may well be alike. */
const FEWEST_PULSES = 16;
/** A note's ringing between its pulses repeats too, by this correlation. The music between clicks does not. */
const LIKENESS_BETWEEN = 0.4;
/** Fainter pulses are not mistaken for loud clicks. */
const LEAST_SCORE = 100;
/** A sighting on a pulse that scores this many times what the others do is a click, and the pulse is little of it. */
const ABOVE_USUAL_SCORE = 8;
/** But pulses that score this much are bare impulses, which any sighting on them would take whole. */
const BARE_PULSE_SCORE = 3000;
/** A click this near a pulse is looked for with a model of this order, and stands this far above the pulses' errors. */
const CLAIM = 128;
const ORDER = 16;
const ABOVE_PULSES = 3;
const TAIL = 16;

/** Σ of the products of the slopes round two moments. */
function slopeProduct(x: Float64Array, a: number, b: number): number {
  let sum = 0;
  for (let k = -REACH; k < REACH; k++) sum += (x[a + k + 1] - x[a + k - 1]) * (x[b + k + 1] - x[b + k - 1]);
  return sum;
}

/** Where the pulse at `place` comes again near `expected`, if it does. */
function repeatNear(x: Float64Array, place: number, expected: number): number | undefined {
  const products = Array.from({ length: 2 * SLACK + 3 }, (_, i) =>
    slopeProduct(x, place, expected - SLACK - 1 + i),
  );
  const best = products.indexOf(Math.max(...products.slice(1, -1)), 1);
  const [before, top, after] = products.slice(best - 1);
  // A period is seldom a whole number of samples, so the best match lies on a parabola between them.
  const peak =
    top + (top > Math.max(before, after) ? (after - before) ** 2 / (8 * (2 * top - before - after)) : 0);
  const found = expected - SLACK - 1 + best;
  const [own, other] = [slopeProduct(x, place, place), slopeProduct(x, found, found)];
  const isAsLoud = Math.max(own / other, other / own) < MOST_GROWTH ** 2;
  return isAsLoud && peak > LIKENESS * Math.sqrt(own * other) ? found : undefined;
}

/** The pulses after `place`, in the direction of `period`. One that a click has spoilt is placed between its neighbours. */
function pulsesFrom(x: Float64Array, own: Span, place: number, period: number): number[] {
  const pulses: number[] = [];
  for (let last = place; last + period >= own.start && last + period < own.end;) {
    const next = repeatNear(x, last, last + period);
    const found = next ?? (pulses.length > 0 ? repeatNear(x, last, last + 2 * period) : undefined);
    if (found === undefined) break;
    if (next === undefined) pulses.push((last + found) >> 1);
    [period, last] = [found - (pulses.at(-1) ?? place), found];
    pulses.push(found);
    if (Math.abs(period) < PERIODS.shortest) break;
  }
  return pulses;
}

/** In the middling period, since clicks spoil some. */
function ringsAlike(x: Float64Array, train: number[]): boolean {
  const likenesses = train.slice(2).map((next, i) => {
    let [shared, own] = [0, Number.MIN_VALUE];
    for (let k = REACH; k < next - train[i + 1] - REACH; k++) {
      const [a, b] = [train[i] + k, train[i + 1] + k];
      const [first, second] = [x[a + 1] - x[a - 1], x[b + 1] - x[b - 1]];
      shared += first * second;
      own += (first ** 2 + second ** 2) / 2;
    }
    return shared / own;
  });
  return median(likenesses) > LIKENESS_BETWEEN;
}

/** The places of each train's pulses. The spacing of the lane's `sightings`, which are in order, suggests the periods. */
export function findPulseTrains({ samples, own }: Lane, sightings: Sighting[]): number[][] {
  const places = sightings
    .filter(({ candidate }) => candidate.score > LEAST_SCORE)
    .map(({ position }) => position);
  const trains: number[][] = [];
  for (let i = 1, covered = -1; i + 1 < places.length; i++) {
    const [place, period] = [places[i], places[i + 1] - places[i]];
    const isSteady = Math.abs(place - places[i - 1] - period) <= SLACK;
    if (place <= covered || !isSteady || period < PERIODS.shortest || period > PERIODS.longest) continue;
    const [before, after] = [-period, period].map((step) => pulsesFrom(samples, own, place, step));
    const train = [...before.reverse(), place, ...after];
    if (train.length < FEWEST_PULSES) continue;
    covered = train[train.length - 1];
    if (ringsAlike(samples, train)) trains.push(train);
  }
  return trains;
}

/** What stands out round one pulse of a train, as it does not round the pulses nearest to it. */
function clickBeside(lane: Lane, pulse: number, others: number[]): Outlier | undefined {
  const { samples, noiseVariance } = lane;
  const round = (place: number): Float64Array => samples.subarray(place - CLAIM, place + CLAIM);
  const { filter, variance } = fitPooledModel(others.map(round), ORDER, noiseVariance);
  const error = (t: number, step: number): number =>
    Math.abs(filter.reduce((sum, tap, k) => sum + tap * samples[t - k * step], 0));
  const offsets = Array.from({ length: 2 * CLAIM }, (_, i) => i - CLAIM);
  // A prediction from either side finds the edge that it meets first.
  const [forward, backward] = [1, -1].map((step) => {
    const usual = Math.min(...others.map((place) => Math.max(...offsets.map((k) => error(place + k, step)))));
    return offsets.filter((k) => error(pulse + k, step) > ABOVE_PULSES * usual).map((k) => pulse + k);
  });
  const [start, end] = [forward[0] - 1, backward[backward.length - 1] + 2];
  if (!(start < end)) return undefined;
  // Its tail is fainter than the pulses' errors, and is taken too, as far as the pulse.
  const tailEnd = Math.min(start + TAIL, start < pulse ? pulse - SLACK : Infinity);
  return { start, end: Math.max(end, tailEnd), height: error(start + 1, 1) / Math.sqrt(variance) };
}

export interface Spared {
  /** Those that leave the trains alone. */
  sightings: Sighting[];
  /** Clicks so near a pulse that their sighting would take it too. They are interpolated instead. */
  outliers: Outlier[];
}

const covering = (sightings: Sighting[], pulse: number): Sighting[] =>
  sightings.filter(
    ({ candidate: { start, wave } }) => start < pulse + SLACK && pulse - SLACK < start + wave.length,
  );

/** `likely` are those of `all` the lane's sightings that were accepted. */
export function sparePulseTrains(
  lane: Lane,
  trains: number[][],
  all: Sighting[],
  likely: Sighting[],
): Spared {
  const spared = new Set<Sighting>();
  const outliers = trains.flatMap((train) => {
    const scoreAt = (pulse: number): number =>
      Math.max(0, ...covering(all, pulse).map(({ candidate }) => candidate.score));
    const usual = median(train.map(scoreAt));
    const most = usual > BARE_PULSE_SCORE ? Infinity : ABOVE_USUAL_SCORE * usual;
    return train.flatMap((pulse, i) => {
      const near = covering(likely, pulse).filter(({ candidate }) => candidate.score < most);
      for (const each of near) spared.add(each);
      const others = [train[i - 1] ?? train[i + 2], train[i + 1] ?? train[i - 2]];
      return (near.length > 0 && clickBeside(lane, pulse, others)) || [];
    });
  });
  return { sightings: likely.filter((each) => !spared.has(each)), outliers };
}

/** A train's bass passes for bumps, or for the tails of clicks. */
export const isInTrain = (trains: number[][], position: number): boolean =>
  trains.some((train) => position > train[0] - CLAIM && position < train[train.length - 1] + CLAIM);
