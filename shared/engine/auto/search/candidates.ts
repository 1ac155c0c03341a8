/** A candidate is one thing that may be a click. Its record and its arrays lie in the kernels' scratch memory. */
import { type Kernels, scratch, viewOf } from "../../kernels/kernels.ts";
import type { Pulse } from "../models/pulse.ts";
import { SAME_EVENT } from "../../kernels/auto-sizes.ts";

export interface Candidate {
  address: number;
  /** The strongest first. */
  pulses: Pulse[];
  centre: number;
  score: number;
  /** The sum of the pulses' waveforms, from `start`. */
  wave: Float64Array;
  start: number;
  /** The log of the waveform's norm. */
  loudness: number;
  /** The deviation of a sample of the music, given those on both sides of it. */
  uncertainty: number;
  /** The address of its features, which are singles. */
  features: number;
}

/** A candidate with what is believed of it so far. Positions are at the working rate. */
export interface Sighting {
  candidate: Candidate;
  position: number;
  probability: number;
}

const NUMBERS = { own: 9, pulse: 4, most: 64 };

function candidateOf(address: number, numbers: Float64Array): Candidate {
  const pulses: Pulse[] = [];
  for (let i = NUMBERS.own; pulses.length < numbers[8]; i += NUMBERS.pulse)
    pulses.push({
      family: numbers[i] | 0,
      start: numbers[i + 1] | 0,
      length: numbers[i + 2] | 0,
      level: numbers[i + 3] | 0,
    });
  return {
    address,
    pulses,
    centre: numbers[0] | 0,
    score: numbers[1],
    start: numbers[2] | 0,
    wave: viewOf(Float64Array, numbers[4], numbers[3]),
    loudness: numbers[5],
    uncertainty: numbers[6],
    features: numbers[7] | 0,
  };
}

/** In order of time. */
export function candidatesOf(kernels: Kernels, survey: number): Candidate[] {
  const numbers = scratch(Float64Array, NUMBERS.most);
  const candidates: Candidate[] = [];
  for (let address; (address = kernels.candidateAt(survey, candidates.length));) {
    kernels.readCandidate(numbers.byteOffset, address);
    candidates.push(candidateOf(address, numbers));
  }
  return candidates;
}

/** The sightings are in order of time. */
export function strongestNear(
  sightings: Sighting[],
  position: number,
  reach = SAME_EVENT,
): Sighting | undefined {
  let first = 0;
  for (let high = sightings.length; first < high;) {
    const middle = (first + high) >> 1;
    if (sightings[middle].position < position - reach) first = middle + 1;
    else high = middle;
  }
  let best: Sighting | undefined;
  for (let i = first; i < sightings.length && sightings[i].position <= position + reach; i++)
    if (!best || sightings[i].candidate.score > best.candidate.score) best = sightings[i];
  return best;
}
