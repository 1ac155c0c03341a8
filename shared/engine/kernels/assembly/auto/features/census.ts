/**
 * Describes a candidate's company. A faint pulse among many sure clicks is crackle; the same pulse alone in clean
 * music is part of the music. This is the prior, estimated from the block itself.
 */
import { SAME_EVENT, SPAN } from "../../../auto-sizes";
import { dot } from "../../arithmetic/vectors";
import { Candidate } from "../search/candidates";
import { Doubles, log, record, Values, values } from "../../memory/records";

/** Rates are per this many samples, a second at 48 kHz. */
const SECOND = 48_000.0;
const REACHES = changetype<Values<i32>>(memory.data<i32>([130, 600, 2500, 15_000]));
const SURE = 0.9;
const LOUD_SCORE = 100;
/** Candidates this close are one event, seen in two channels. */
const SAME_MOMENT = 32;
const TRAITS = 4;

/** The logs of the sizes in which a disc's clicks resemble each other. */
function trait(candidate: Candidate, index: i32): f64 {
  if (index === 0) return candidate.loudness;
  if (index === 1) return log(candidate.score);
  return index === 2 ? log(candidate.main.length) : <f64>candidate.main.level;
}

function correlation(a: Candidate, b: Candidate): f64 {
  const start = max(a.start, b.start);
  const length = max(0, min(a.start + a.length, b.start + b.length) - start);
  return (
    dot(a.wave.at(start - a.start), b.wave.at(start - b.start), length) / Math.exp(a.loudness + b.loudness)
  );
}

/** Sums over a channel's click candidates, weighted by their probabilities. */
@unmanaged
export class Census {
  /** In order of time. */
  items!: Values<Candidate>;
  probabilities!: Doubles;
  count!: i32;
  private seconds!: f64;
  /** Running sums of the probabilities. */
  private expected!: Doubles;
  private sure!: f64;
  private loud!: f64;
  private spans!: f64;
  private traitSums!: Doubles;
  private traitSquares!: Doubles;

  /** Of `length` samples. */
  static of(items: Values<Candidate>, probabilities: Doubles, count: i32, length: i32): Census {
    const census = record<Census>();
    census.items = items;
    census.probabilities = probabilities;
    census.count = count;
    census.seconds = max(1, length / SECOND);
    census.expected = values<f64>(count + 1);
    census.traitSums = values<f64>(TRAITS);
    census.traitSquares = values<f64>(TRAITS);
    for (let i = 0; i < count; i++) {
      const probability = probabilities[i];
      census.expected[i + 1] = census.expected[i] + probability;
      if (probability > SURE) census.sure++;
      if (items[i].score > LOUD_SCORE) census.loud += probability;
      if (items[i].main.family === SPAN) census.spans += probability;
      for (let n = 0; n < TRAITS; n++) {
        const value = trait(items[i], n);
        census.traitSums[n] += probability * value;
        census.traitSquares[n] += probability * value * value;
      }
    }
    return census;
  }

  /** By the rates of clicks, sure clicks, loud clicks and candidates, less the share that is the candidate's `own`. */
  describeRates(candidate: Candidate, own: f64): void {
    candidate.describe(this.logRate(this.expected[this.count] - own));
    candidate.describe(this.logRate(this.sure - (own > SURE ? 1 : 0)));
    candidate.describe(this.logRate(this.loud));
    candidate.describe(this.logRate(this.count));
  }

  /** By those rates, by the clicks around `position`, and by how typical the candidate is of them all. */
  describe(candidate: Candidate, position: i32, own: f64): void {
    const expected = this.expected[this.count];
    this.describeRates(candidate, own);
    candidate.describe((expected + 0.5) / (this.count + 1));
    candidate.describe((this.spans + 0.5) / (expected + 1));
    candidate.describe(log(this.seconds));
    for (let i = 0; i < 4; i++) {
      const first = this.firstFrom(position - REACHES[i]);
      const next = this.firstFrom(position + REACHES[i]);
      candidate.describe(log(0.1 + max(0, this.expected[next] - this.expected[first] - own)));
      candidate.describe(log(1 + next - first));
    }
    for (let n = 0; n < TRAITS; n++) {
      const value = trait(candidate, n);
      const mean = (this.traitSums[n] + 0.1 * value) / (expected + 0.1);
      const square = (this.traitSquares[n] + 0.1 * value * value) / (expected + 0.1);
      candidate.describe(value - mean);
      candidate.describe(sqrt(max(0, square - mean * mean)));
    }
  }

  /** By the strongest of these near `position`, which are either the `partner` channel's or its own channel's. */
  describeCoincidence(candidate: Candidate, position: i32, partner: bool): void {
    const reach = partner ? SAME_MOMENT : SAME_EVENT;
    const items = this.items;
    let best = -1;
    for (let i = this.firstFrom(position - reach); i < this.count && items[i].centre <= position + reach; i++)
      if (best < 0 || items[i].score > items[best].score) best = i;
    if (best < 0) {
      for (let n = 0; n < 5; n++) candidate.describe(0);
      return;
    }
    const other = items[best];
    candidate.describe(1);
    candidate.describe(this.probabilities[best]);
    candidate.describe(log(other.score));
    candidate.describe(max(-4.0, min(4.0, other.loudness - candidate.loudness)));
    candidate.describe(partner ? correlation(candidate, other) : <f64>(position - other.centre) / SAME_EVENT);
  }

  private logRate(count: f64): f64 {
    return log(0.1 + max(0, count) / this.seconds);
  }

  /** The index of the first at or after `position`. */
  private firstFrom(position: i32): i32 {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (this.items[middle].centre < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
