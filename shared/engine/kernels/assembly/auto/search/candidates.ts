/** Gathers pulses into candidates: one for each thing that may be a click. */
import { PERIOD_PEAK_AFTER as LAST_OWN_FEATURE } from "../../../auto-features";
import { addScaled, dot } from "../../arithmetic/vectors";
import { Findings } from "./findings";
import { Pulse } from "../fitting/pulse";
import { Doubles, log, record, Values, values } from "../../memory/records";

const MOST_PULSES = 8;
const MOST_FEATURES = 128;

@unmanaged
export class Candidate {
  /** The strongest first. */
  pulses!: Values<Pulse>;
  pulseCount!: i32;
  centre!: i32;
  score!: f64;
  /** The sum of the pulses' waveforms, from `start`. */
  wave!: Doubles;
  start!: i32;
  length!: i32;
  /** The log of the waveform's norm. */
  loudness!: f64;
  /** Its own, and then its company's. */
  features!: Values<f32>;
  featureCount!: i32;

  get main(): Pulse {
    return this.pulses[0];
  }

  /** One of its own features, by its name in `auto-features.ts`. */
  set(feature: i32, value: f64): void {
    this.features[feature] = <f32>value;
  }

  forgetCompany(): void {
    this.featureCount = LAST_OWN_FEATURE + 1;
  }

  /** The next feature of its company. */
  describe(feature: f64): void {
    this.features[this.featureCount++] = <f32>feature;
  }

  sumPulses(): void {
    let start = this.main.start;
    let end = start;
    for (let i = 0; i < this.pulseCount; i++) {
      start = min(start, this.pulses[i].start);
      end = max(end, this.pulses[i].end);
      this.score += this.pulses[i].score;
    }
    this.start = start;
    this.length = end - start;
    this.wave = this.pulseCount > 1 ? values<f64>(this.length) : this.main.wave;
    for (let i = 0; i < this.pulseCount && this.pulseCount > 1; i++) {
      const pulse = this.pulses[i];
      addScaled(this.wave.at(pulse.start - start), pulse.wave.at(0), 1, pulse.length);
    }
    this.loudness = log(1e-30 + dot(this.wave.at(0), this.wave.at(0), this.length)) / 2;
  }
}

/** In order of time. */
@unmanaged
export class Candidates {
  items!: Values<Candidate>;
  count!: i32;
}

/** Shell's sort. */
function strongestFirst(findings: Findings): Values<Pulse> {
  const pulses = findings.list();
  for (let gap = findings.count; gap > 1;) {
    gap = gap / 3 + 1;
    for (let i = gap; i < findings.count; i++) {
      const pulse = pulses[i];
      let j = i;
      for (; j >= gap && pulses[j - gap].score < pulse.score; j -= gap) pulses[j] = pulses[j - gap];
      pulses[j] = pulse;
    }
  }
  return pulses;
}

function isNear(candidate: Candidate, centre: i32, radius: i32): bool {
  return changetype<usize>(candidate) !== 0 && abs(candidate.centre - centre) <= radius;
}

/** A weaker pulse within `radius` of a stronger is part of the same click. */
export function gatherCandidates(findings: Findings, radius: i32, laneLength: i32): Candidates {
  // Leaders are more than a radius apart, so each has a slot of its own.
  const slots = values<Candidate>(laneLength / radius + 1);
  const pulses = strongestFirst(findings);
  for (let i = 0; i < findings.count; i++) {
    const centre = pulses[i].centre;
    let slot = centre / radius;
    if (!isNear(slots[slot], centre, radius)) {
      if (isNear(slots[slot - 1], centre, radius)) slot--;
      else if (isNear(slots[slot + 1], centre, radius)) slot++;
      else {
        slots[slot] = record<Candidate>();
        slots[slot].centre = centre;
        slots[slot].pulses = values<Pulse>(MOST_PULSES);
      }
    }
    const candidate = slots[slot];
    if (candidate.pulseCount < MOST_PULSES) candidate.pulses[candidate.pulseCount++] = pulses[i];
  }
  const candidates = record<Candidates>();
  candidates.items = slots;
  for (let slot = 0; slot <= laneLength / radius; slot++) {
    const candidate = slots[slot];
    if (changetype<usize>(candidate) === 0) continue;
    candidate.features = values<f32>(MOST_FEATURES);
    candidate.forgetCompany();
    candidate.sumPulses();
    slots[candidates.count++] = candidate;
  }
  return candidates;
}
