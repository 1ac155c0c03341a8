/** Gathers pulses into candidates: one for each thing that may be a click. */
import { centreOf } from "./fit-pulses.ts";
import type { FoundPulse } from "./frame-search.ts";

export interface Candidate {
  /** The strongest first. */
  pulses: FoundPulse[];
  centre: number;
  score: number;
  /** The sum of the pulses' waveforms, from `start`. */
  wave: Float64Array;
  start: number;
  /** The log of the waveform's norm. */
  loudness: number;
}

const MOST_PULSES = 8;

function sumOf(pulses: FoundPulse[]): { wave: Float64Array; start: number } {
  if (pulses.length === 1) return pulses[0];
  const start = Math.min(...pulses.map((pulse) => pulse.start));
  const wave = new Float64Array(Math.max(...pulses.map((pulse) => pulse.start + pulse.length)) - start);
  for (const pulse of pulses) {
    for (let t = 0; t < pulse.length; t++) wave[pulse.start - start + t] += pulse.wave[t];
  }
  return { wave, start };
}

function candidateOf(pulses: FoundPulse[]): Candidate {
  const { wave, start } = sumOf(pulses);
  const score = pulses.reduce((sum, pulse) => sum + pulse.score, 0);
  let energy = 1e-30;
  for (let t = 0; t < wave.length; t++) energy += wave[t] * wave[t];
  return { pulses, centre: centreOf(pulses[0]), score, wave, start, loudness: Math.log(energy) / 2 };
}

/** In order of time. */
export function gatherCandidates(pulses: FoundPulse[], radius: number): Candidate[] {
  const groups = new Map<number, FoundPulse[]>();
  for (const pulse of pulses.toSorted((a, b) => b.score - a.score)) {
    const centre = centreOf(pulse);
    // Leaders are more than a radius apart, so each has a slot of its own.
    const slot = Math.floor(centre / radius);
    const group = [slot, slot - 1, slot + 1]
      .map((each) => groups.get(each))
      .find((each) => each && Math.abs(centreOf(each[0]) - centre) <= radius);
    if (!group) groups.set(slot, [pulse]);
    else if (group.length < MOST_PULSES) group.push(pulse);
  }
  return [...groups.values()].map(candidateOf).sort((a, b) => a.centre - b.centre);
}
