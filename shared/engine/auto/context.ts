/**
 * Describes a candidate's company. A faint pulse among many sure clicks is crackle; the same pulse alone in clean
 * music is part of the music. This is the prior, estimated from the block itself.
 */
import type { Candidate } from "./candidates.ts";
import { SPAN } from "./pulse.ts";

/** A candidate with what is believed of it so far. Positions are at the working rate. */
export interface Sighting {
  candidate: Candidate;
  position: number;
  probability: number;
}

/** Rates are per this many samples, a second at 48 kHz. */
const SECOND = 48_000;
const REACHES = [130, 600, 2500, 15_000];
const SURE = 0.9;
/** Sightings this close are one event, seen in two channels or two bands. */
const SAME_MOMENT = 32;
const SAME_EVENT = 160;

/** The index of the first sighting at or after `position`. */
function firstFrom(sightings: Sighting[], position: number): number {
  let [low, high] = [0, sightings.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sightings[middle].position < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function strongestNear(
  sightings: Sighting[],
  position: number,
  reach = SAME_EVENT,
): Sighting | undefined {
  let best: Sighting | undefined;
  for (let i = firstFrom(sightings, position - reach); sightings[i]?.position <= position + reach; i++) {
    if (!best || sightings[i].candidate.score > best.candidate.score) best = sightings[i];
  }
  return best;
}

function correlation(a: Candidate, b: Candidate): number {
  let sum = 0;
  const end = Math.min(a.start + a.wave.length, b.start + b.wave.length);
  for (let t = Math.max(a.start, b.start); t < end; t++) sum += a.wave[t - a.start] * b.wave[t - b.start];
  return sum / Math.exp(a.loudness + b.loudness);
}

/** How a candidate compares with the strongest sighting near it among `others`. */
function coincidence({ candidate, position }: Sighting, others: Sighting[], sameBand: boolean): number[] {
  const other = strongestNear(others, position, sameBand ? SAME_MOMENT : SAME_EVENT);
  if (!other) return [0, 0, 0, 0, 0];
  const louder = Math.max(-4, Math.min(4, other.candidate.loudness - candidate.loudness));
  const fit = sameBand ? correlation(candidate, other.candidate) : (position - other.position) / SAME_EVENT;
  return [1, other.probability, Math.log(other.candidate.score), louder, fit];
}

/** The logs of the sizes in which a disc's clicks resemble each other. */
function traitsOf(candidate: Candidate): number[] {
  const { loudness, score, pulses } = candidate;
  return [loudness, Math.log(score), Math.log(pulses[0].length), pulses[0].level];
}

/** Sums over a channel's sightings, weighted by their probabilities. */
export class Census {
  readonly sightings: Sighting[];
  readonly #seconds: number;
  readonly #expected = [0];
  readonly #totals = { sure: 0, loud: 0, spans: 0 };
  readonly #traits = Array.from({ length: 4 }, () => ({ sum: 0, squares: 0 }));

  /** The sightings are in order of time, over `length` samples. */
  constructor(sightings: Sighting[], length: number) {
    this.sightings = sightings;
    this.#seconds = Math.max(1, length / SECOND);
    const totals = this.#totals;
    sightings.forEach(({ candidate, probability }, i) => {
      this.#expected.push(this.#expected[i] + probability);
      if (probability > SURE) totals.sure++;
      if (candidate.score > 100) totals.loud += probability;
      if (candidate.pulses[0].family === SPAN) totals.spans += probability;
      traitsOf(candidate).forEach((value, n) => {
        this.#traits[n].sum += probability * value;
        this.#traits[n].squares += probability * value * value;
      });
    });
  }

  /** The logs of the rates of clicks, sure clicks, loud clicks and candidates, less a share that is the asker's `own`. */
  rates(own: number): number[] {
    const { sure, loud } = this.#totals;
    const { length } = this.sightings;
    const counts = [this.#expected[length] - own, sure - (own > SURE ? 1 : 0), loud, length];
    return counts.map((count) => Math.log(0.1 + Math.max(0, count) / this.#seconds));
  }

  describe({ candidate, position }: Sighting, own: number): number[] {
    const { sightings } = this;
    const expected = this.#expected[sightings.length];
    const features = this.rates(own);
    features.push(
      (expected + 0.5) / (sightings.length + 1),
      (this.#totals.spans + 0.5) / (expected + 1),
      Math.log(this.#seconds),
    );
    for (const reach of REACHES) {
      const [first, next] = [firstFrom(sightings, position - reach), firstFrom(sightings, position + reach)];
      features.push(
        Math.log(0.1 + Math.max(0, this.#expected[next] - this.#expected[first] - own)),
        Math.log1p(next - first),
      );
    }
    traitsOf(candidate).forEach((value, n) => {
      const { sum, squares } = this.#traits[n];
      const mean = (sum + 0.1 * value) / (expected + 0.1);
      const variance = (squares + 0.1 * value * value) / (expected + 0.1) - mean * mean;
      features.push(value - mean, Math.sqrt(Math.max(0, variance)));
    });
    return features;
  }
}

/** For a click candidate: its channel's other candidates, and its partner's, if it is one of a pair. */
export function clickContext(sighting: Sighting, own: Census, partner: Census | undefined): number[] {
  return own
    .describe(sighting, sighting.probability)
    .concat(
      partner ? 1 : 0,
      coincidence(sighting, partner?.sightings ?? [], true),
      partner ? partner.rates(0) : own.rates(sighting.probability),
      coincidence(sighting, own.sightings, false),
    );
}

/** For a bump candidate: the clicks accepted in its channel, of which it may be a tail. */
export function bumpContext(sighting: Sighting, clicks: Census): number[] {
  return [...clicks.describe(sighting, 0), ...coincidence(sighting, clicks.sightings, false)];
}
