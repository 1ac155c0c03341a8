/** What a pass over a lane has found. */
import { subtractSingles } from "../../arithmetic/single-precision";
import { addScaled } from "../../arithmetic/vectors";
import { Pulse } from "../fitting/pulse";
import { Doubles, record, Singles, Values, values } from "../../memory/records";

@unmanaged
export class Findings {
  /** The lane without the pulses. */
  rest!: Singles;
  /** The whitened lane with its pulses, and without. */
  before!: Singles;
  after!: Singles;
  /** The others are linked to it. */
  latest!: Pulse | null;
  count!: i32;

  /** The latest first. */
  list(): Values<Pulse> {
    const pulses = values<Pulse>(this.count);
    let pulse = this.latest;
    for (let i = 0; pulse; i++) {
      pulses[i] = pulse;
      pulse = pulse.previous;
    }
    return pulses;
  }

  /** Subtracts `wave`, which `singles` holds too, and lists a copy of the pulse: as a new one, or in place of a `part` of it found earlier. */
  add(pulse: Pulse, wave: Doubles, singles: Singles, part: Pulse | null, keepWave: bool): void {
    subtractSingles(this.rest.at(pulse.start), singles.at(0), pulse.length);
    if (keepWave) {
      pulse.wave = values<f64>(pulse.length);
      memory.copy(pulse.wave.at(0), wave.at(0), 8 * pulse.length);
      if (part) addScaled(pulse.wave.at(part.start - pulse.start), part.wave.at(0), 1, part.length);
    }
    if (part) {
      pulse.previous = part.previous;
      part.become(pulse);
      return;
    }
    const listed = record<Pulse>();
    listed.become(pulse);
    listed.previous = this.latest;
    this.latest = listed;
    this.count++;
  }
}
