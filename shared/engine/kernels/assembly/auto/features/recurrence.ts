/** Whether a pulse comes again nearby, as those of a voice, a reed or a brass instrument do, and a click's does not. */
import * as F from "../../../auto-features";
import { laneTotal, largestSingle, largestSingleMagnitude, placeOf } from "../../arithmetic/extremes";
import { singleFilter } from "../../arithmetic/filters";
import { singleSum } from "../../arithmetic/single-precision";
import { Candidate } from "../search/candidates";
import { log, record, Singles, values } from "../../memory/records";

/** The part of the whitened pulse that is looked for, and how far: a period of 60 Hz at 48 kHz. */
const PATTERN_LEAD = 8;
const PATTERN_LENGTH = 24;
const REACH = 800;
const APART = 32;
/** The music's period is sought in its sums over this many samples. */
const STEP = 8;
/** In steps. The longest is a period of 27 Hz, a contrabassoon's lowest. */
const SHORTEST_PERIOD = 8;
const LONGEST_PERIOD = 224;
const WINDOW = 96;
/** How far a pulse may stray from one period after the last. */
const STRAY = 16;

/** The trapezoidal sum of one step. */
function stepSum(x: usize): f32 {
  return (
    inline.always(laneTotal(f32x4.add(v128.load(x), v128.load(x, 16)))) -
    (load<f32>(x) + load<f32>(x, 28)) * 0.5
  );
}

@unmanaged
export class Recurrence {
  private whitened!: Singles;
  private floor!: f64;
  /** The sums' differences, which weigh the partials, that fix the period, above the bass, that may have another. */
  private coarse!: Singles;
  /** Of a window of them, from each on. */
  private energies!: Singles;
  private matches!: Singles;

  /** `music` is the lane without its pulses, and `whitened` its residual with them. */
  static make(music: Singles, whitened: Singles, length: i32, floor: f64): Recurrence {
    const recurrence = record<Recurrence>();
    const count = length / STEP - 2;
    const coarse = values<f32>(count);
    const energies = values<f32>(count);
    const sums = values<f64>(count + 1);
    for (let n = 0, earlier = stepSum(music.at(0)), sum = 0.0; n < count; n++) {
      const later = inline.always(stepSum(music.at((n + 1) * STEP)));
      const change = later - earlier;
      coarse[n] = change;
      sums[n + 1] = sum += <f64>change * change;
      earlier = later;
    }
    const least = WINDOW * floor * floor;
    for (let n = 0; n + WINDOW <= count; n++) energies[n] = <f32>(sums[n + WINDOW] - sums[n] + least);
    recurrence.whitened = whitened;
    recurrence.floor = floor;
    recurrence.coarse = coarse;
    recurrence.energies = energies;
    recurrence.matches = values<f32>(2 * REACH);
    return recurrence;
  }

  /** `pulse` is the address of the whitened pulse's centre, and `height` its peak. */
  describe(candidate: Candidate, pulse: usize, height: f64): void {
    const matches = this.matches;
    // How much of the pulse is found again anywhere earlier and later: with the same sign, and with either.
    this.match(pulse, candidate.centre - REACH, 2 * REACH);
    const own = this.floor * this.floor + abs(matches[REACH]);
    const later = matches.at(REACH + APART);
    candidate.set(F.ECHO_BEFORE, min(2, largestSingle(matches.at(0), REACH - APART) / own));
    candidate.set(
      F.ECHO_OF_EITHER_SIGN_BEFORE,
      min(2, largestSingleMagnitude(matches.at(0), REACH - APART) / own),
    );
    candidate.set(F.ECHO_AFTER, min(2, largestSingle(later, REACH - APART) / own));
    candidate.set(F.ECHO_OF_EITHER_SIGN_AFTER, min(2, largestSingleMagnitude(later, REACH - APART) / own));
    // And what lies exactly one period of the music away.
    for (let side = -1; side <= 1; side += 2) {
      const first = candidate.centre + side * STEP * this.period(candidate, side) - STRAY;
      this.match(pulse, first, 2 * STRAY);
      const echo = min(2, largestSingle(matches.at(0), 2 * STRAY) / own);
      const peak = this.floor + largestSingleMagnitude(this.whitened.at(first), 2 * STRAY);
      candidate.set(side < 0 ? F.PERIOD_ECHO_BEFORE : F.PERIOD_ECHO_AFTER, echo);
      candidate.set(side < 0 ? F.PERIOD_PEAK_BEFORE : F.PERIOD_PEAK_AFTER, log(peak / height));
    }
  }

  private match(pulse: usize, first: i32, count: i32): void {
    const x = this.whitened.at(first - PATTERN_LEAD);
    singleSum(this.matches.at(0), count, x, 1, pulse - 4 * PATTERN_LEAD, 1, PATTERN_LENGTH);
  }

  /** The lag at which the music best repeats on one side. Describes the candidate by it, and by how well. */
  private period(candidate: Candidate, side: i32): i32 {
    const energies = this.energies;
    const products = this.matches;
    const here = (candidate.centre + STEP / 2) / STEP - WINDOW / 2;
    const first = side < 0 ? here - LONGEST_PERIOD : here + SHORTEST_PERIOD;
    const count = LONGEST_PERIOD - SHORTEST_PERIOD;
    singleFilter(products.at(0), count, this.coarse.at(first), this.coarse.at(here), WINDOW);
    const energy = v128.load32_splat(energies.at(here));
    for (let n = 0; n < count; n += 4) {
      const total = f32x4.add(energy, v128.load(energies.at(first + n)));
      v128.store(products.at(n), f32x4.div(v128.load(products.at(n)), total));
    }
    const best = largestSingle(products.at(0), count);
    const lag = best > 0 ? abs(first + placeOf(products.at(0), best) - here) : SHORTEST_PERIOD;
    candidate.set(side < 0 ? F.PERIOD_BEFORE : F.PERIOD_AFTER, log(lag));
    candidate.set(side < 0 ? F.APERIODICITY_BEFORE : F.APERIODICITY_AFTER, log(1.01 - min(1, 2 * <f64>best)));
    return lag;
  }
}
