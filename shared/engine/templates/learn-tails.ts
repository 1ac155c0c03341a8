/** Learns how a source's arm rings, from the pops and thumps in its silent grooves. Lengths are in cells of a sketch. */
import type { AudioSource } from "../../contract/audio.ts";
import {
  LONGEST_TAIL_MS,
  MOST_TAILS,
  type Tail,
  TAIL_RATE,
  type TimeRange,
} from "../../contract/template-set.ts";
import { levelBefore, lowPower } from "../damage/sketch/blows.ts";
import { LEAST_RATE, type Sketch, Sketcher } from "../damage/sketch/sketch.ts";
import { envelopeOf } from "../damage/prior.ts";
import { splineOf, swingsOf, weightsFor } from "../damage/tail/spline.ts";
import { COMPARED, matchNear } from "../damage/thump/likeness.ts";
import { findStrikes } from "../damage/thump/strikes.ts";
import { median } from "../dsp/statistics.ts";

const PIECE_SECONDS = 30;
const KEPT = { before: 300, after: 960 };
/** Well after a click's own decay, a tail has this many times the power of the groove's rumble. */
const RINGING = { from: 15, to: 105, rise: 8 };
/** Strikes this close are one. */
const SAME = 150;
const MOST_EXAMPLES = 100;
/** One thump may be the disc's own. Two that correlate this well are the arm's. */
const GROUP = { least: 2, most: 12, likeness: 0.85 };
const MOST_LEARNED = 4;
/** A tail ends where it stays below this share of its peak. */
const FAINTEST = 0.005;
/** The average is turned down by this many times its error's share of its power, both taken over `reach`. */
const AGREEMENT = { doubt: 2, reach: 45 };
const LONGEST = (LONGEST_TAIL_MS * TAIL_RATE) / 1000;
/** What rings for longer is a note. */
const MOST_SWINGS = 24;

const rounded = (value: number): number => Number(value.toPrecision(5)) + 0;

/** The low band round one strike. */
export interface TailExample extends Pick<Sketch, "rate"> {
  low: Float64Array;
  at: number;
  leeway: number;
  /** Its power over the groove's. */
  strength: number;
}

function examplesIn({ channels, rate, noiseVariance }: Sketch): TailExample[] {
  return channels.flatMap((cells) => {
    const powerAt = (at: number): number => lowPower(cells.low, at, RINGING);
    const places = Array.from({ length: Math.ceil(cells.low.length / SAME) }, (_, k) => k * SAME);
    const usual = median(places.map(powerAt)) + noiseVariance;
    // A click may fall in another's tail, so what came before must be quieter too.
    const ringing = findStrikes(cells, noiseVariance).filter(({ at, leeway }) => {
      const before = lowPower(cells.low, at - leeway, { from: -SAME, to: -6 });
      return at + COMPARED.to < cells.low.length && powerAt(at) > RINGING.rise * Math.max(usual, before);
    });
    return ringing
      .filter(({ at }, i) => ringing.findIndex((other) => Math.abs(other.at - at) < SAME) === i)
      .map(({ at, leeway }) => {
        const from = Math.max(0, Math.floor(at) - KEPT.before);
        const low = cells.low.slice(from, Math.floor(at) + KEPT.after);
        return { low, at: at - from, leeway, rate, strength: powerAt(at) / usual };
      });
  });
}

/** The strongest of `earlier` and of those in a recording's silent grooves. */
export async function harvestTails(
  audio: AudioSource,
  ranges: readonly TimeRange[],
  earlier: TailExample[] = [],
): Promise<TailExample[]> {
  const { sampleRate } = audio.info;
  let examples = earlier;
  for (const { from, to } of sampleRate < LEAST_RATE ? [] : ranges) {
    for (let second = from; second < to; second += PIECE_SECONDS) {
      const piece = { start: second * sampleRate, end: Math.min(to, second + PIECE_SECONDS) * sampleRate };
      const sketch = await new Sketcher(audio).sketch(piece);
      if (sketch.channels[0].low.length <= COMPARED.to) continue;
      examples = [...examples, ...examplesIn(sketch)]
        .sort((a, b) => b.strength - a.strength)
        .slice(0, MOST_EXAMPLES);
    }
  }
  return examples;
}

function waveOf({ low, at }: TailExample): Float64Array {
  const level = levelBefore(low, at);
  return low.slice(Math.round(at)).map((value) => value - level);
}

const matchOf = ({ low, at, leeway }: TailExample, wave: ArrayLike<number>) =>
  matchNear(low, at, wave, leeway);

/** Between two samples, and 0 past the last. */
function valueBetween(samples: ArrayLike<number>, place: number): number {
  const index = Math.floor(Math.max(0, place));
  const [before, after] = [samples[index] ?? 0, samples[index + 1] ?? 0];
  return before + (after - before) * (Math.max(0, place) - index);
}

/** By least squares, at the size of the middle member. It fades where the members no longer agree. */
function averageOf(members: TailExample[], leader: Float64Array): number[] {
  const matches = members.map((member) => matchOf(member, leader));
  const waves = members.map(({ low, rate }, i) => {
    const { at } = matches[i];
    const level = levelBefore(low, at);
    return Float64Array.from({ length: LONGEST }, (_, t) => {
      const place = at + (t * rate) / TAIL_RATE;
      return place < low.length - 1 ? valueBetween(low, place) - level : 0;
    });
  });
  const sumOf = (term: (gain: number, i: number) => number): number =>
    matches.reduce((sum, { gain }, i) => sum + term(gain, i), 0);
  const total = sumOf((gain) => gain ** 2);
  const mean = waves[0].map((_, t) => sumOf((gain, i) => gain * waves[i][t]) / total);
  const errors = mean.map((value, t) =>
    Math.sqrt(sumOf((gain, i) => (waves[i][t] - gain * value) ** 2) / (members.length - 1) / total),
  );
  const [powers, doubts] = [mean, errors].map((values) => envelopeOf(values, AGREEMENT.reach));
  const size = median(matches.map(({ gain }) => Math.abs(gain)));
  const tail = mean.map(
    (value, t) => size * value * Math.max(0, 1 - (AGREEMENT.doubt * doubts[t]) / powers[t]) || 0,
  );
  const least = FAINTEST * Math.max(...tail.map(Math.abs));
  const length = 1 + tail.findLastIndex((value) => Math.abs(value) > least);
  return Array.from(tail.subarray(0, length), rounded);
}

/** `known`, which stay as they are, and a tail for each group of the examples that none of them matches. */
export function learnTails(examples: TailExample[], known: Tail[] = []): Tail[] {
  const isLike = (example: TailExample, wave: ArrayLike<number>): boolean =>
    matchOf(example, wave).likeness > GROUP.likeness;
  let free = examples.filter((example) => !known.some(({ samples }) => isLike(example, samples)));
  const tails = [...known];
  while (free.length > 0 && tails.length < Math.min(MOST_TAILS, known.length + MOST_LEARNED)) {
    const groups = free
      .map(waveOf)
      .map((leader) => ({ leader, members: free.filter((example) => isLike(example, leader)) }));
    const { leader, members } = groups.reduce((a, b) => (b.members.length > a.members.length ? b : a));
    if (members.length < GROUP.least) break;
    free = free.filter((example) => !members.includes(example));
    const averaged = members.slice(0, GROUP.most);
    const samples = averageOf(averaged, leader);
    if (
      swingsOf(Float64Array.from(samples)) > MOST_SWINGS ||
      !averaged.some((example) => isLike(example, samples))
    )
      continue;
    let number = 1;
    while (tails.some(({ id }) => id === `tail${number}`)) number++;
    tails.push({
      id: `tail${number}`,
      name: `Tail ${number}`,
      enabled: true,
      samples,
      examples: averaged.length,
    });
  }
  return tails;
}

/** The weights of a tail's spline, in which form a study holds it. */
export function weightsOfTail({ samples }: Tail): number[] {
  const weights = weightsFor(samples.length / TAIL_RATE);
  return Array.from(
    splineOf((seconds) => valueBetween(samples, seconds * TAIL_RATE), weights),
    rounded,
  );
}
