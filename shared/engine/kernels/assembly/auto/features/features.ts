/**
 * Describes a candidate by what tells a click from a note: how well it is explained, whether the music is the
 * same after it as before, and whether its like comes again a pitch period away. No feature depends on gain.
 */
import { CELL, SPAN } from "../../../auto-sizes";
import { largestMagnitude } from "../../signal/cells";
import { Candidate } from "../search/candidates";
import { Findings } from "../search/findings";
import { Levels } from "./levels";
import { Doubles, log, record, Values, values } from "../../memory/records";
import { Recurrence } from "./recurrence";

/** The edges of the stretches, in cells from the candidate, over which levels and peaks are compared. */
const RESIDUAL_EDGES = changetype<Values<i32>>(
  memory.data<i32>([-128, -40, -14, -6, -2, 0, 2, 5, 12, 28, 64, 160]),
);
const PEAK_EDGES = changetype<Values<i32>>(memory.data<i32>([3, 10, 32, 96]));
const FORESEEN_EDGES = changetype<Values<i32>>(memory.data<i32>([-2, 3, 8, 24, 72]));
const REMOVED_LENGTH = 6 * CELL;

/** The energy of a waveform, of its differences and of its sums of 8, and the spread of its energy in time. */
@unmanaged
class Outline {
  energy!: f64;
  sharp!: f64;
  smooth!: f64;
  spread!: f64;

  measure(x: Doubles, length: i32): void {
    let energy = 1e-30;
    let sharp = energy;
    let smooth = energy;
    let fourth = energy * energy;
    for (let t = 0, sum = 0.0, last = 0.0; t < length; t++) {
      const value = x[t];
      sum += value - (t < 8 ? 0 : x[t - 8]);
      energy += value * value;
      sharp += (value - last) * (value - last);
      smooth += sum * sum;
      fourth += value * value * (value * value);
      last = value;
    }
    this.energy = energy;
    this.sharp = sharp;
    this.smooth = smooth;
    this.spread = (energy * energy) / fourth;
  }
}

@unmanaged
export class Describer {
  /** Of the lane without its pulses, of its slopes, and of its residual. */
  music!: Levels;
  treble!: Levels;
  residual!: Levels;
  /** Of the whole lane's residual under models of the music before it. */
  private foreseen!: Levels;
  private findings!: Findings;
  private floor!: f64;
  private recurrence!: Recurrence;
  private removed!: Doubles;
  private wave!: Outline;
  private white!: Outline;

  static make(findings: Findings, foreseen: Levels, start: i32, end: i32, floor: f64): Describer {
    const describer = record<Describer>();
    describer.music = Levels.of(findings.rest, start, end, floor, false);
    describer.treble = Levels.of(findings.rest, start, end, floor, true);
    describer.residual = Levels.of(findings.after, start, end, floor, false);
    describer.foreseen = foreseen;
    describer.findings = findings;
    describer.floor = floor;
    // A lane has as much room after its own samples as before them.
    describer.recurrence = Recurrence.make(findings.rest, findings.before, start + end, floor);
    describer.removed = values<f64>(REMOVED_LENGTH);
    describer.wave = record<Outline>();
    describer.white = record<Outline>();
    return describer;
  }

  describe(candidate: Candidate): void {
    const before = this.findings.before;
    const centre = candidate.centre;
    const cell = (centre + CELL / 2) / CELL;
    const noise = log(candidate.main.deviation);
    for (let t = 0, first = centre - 2 * CELL; t < REMOVED_LENGTH; t++)
      this.removed[t] = before[first + t] - this.findings.after[first + t];
    this.wave.measure(candidate.wave, candidate.length);
    this.white.measure(this.removed, REMOVED_LENGTH);
    const height = this.peak(before, centre, -2, 2);

    this.describeFit(candidate);
    candidate.describe(log(height) - noise);
    this.describeWaves(candidate, cell, noise);
    this.describeSurroundings(candidate, cell, noise);
    for (let i = 0; i < 3; i++) {
      candidate.describe(log(this.peak(before, centre, -PEAK_EDGES[i + 1], -PEAK_EDGES[i]) / height));
      candidate.describe(log(this.peak(before, centre, PEAK_EDGES[i], PEAK_EDGES[i + 1]) / height));
    }
    const earlier = this.foreseen.log(cell - 40, cell - 4);
    for (let i = 0; i < 4; i++)
      candidate.describe(this.foreseen.log(cell + FORESEEN_EDGES[i], cell + FORESEEN_EDGES[i + 1]) - earlier);
    candidate.describe(log(this.wave.energy) / 2 - this.music.overall());
    candidate.describe(log(this.wave.sharp) / 2 - this.treble.overall());
    candidate.describe(noise - this.residual.overall());
    this.recurrence.describe(candidate, this.removed.at(2 * CELL), height);
    candidate.ownFeatureCount = candidate.featureCount;
  }

  /** Between two numbers of cells from `centre`. */
  private peak(x: Doubles, centre: i32, first: i32, end: i32): f64 {
    return this.floor + largestMagnitude(x.at(centre + first * CELL), (end - first) * CELL);
  }

  private describeFit(candidate: Candidate): void {
    const main = candidate.main;
    candidate.describe(log(candidate.score));
    candidate.describe(log(1 + max(0, main.score)));
    candidate.describe(max(0, min(1.5, main.rivalScore / max(1, main.score))));
    candidate.describe(main.family === SPAN ? 1 : 0);
    candidate.describe(main.family === SPAN ? log(main.length) : <f64>main.family);
    candidate.describe(main.level);
    candidate.describe(log(candidate.pulseCount));
  }

  private describeWaves(candidate: Candidate, cell: i32, noise: f64): void {
    const wave = this.wave;
    const white = this.white;
    candidate.describe(log(wave.energy) / 2 - this.music.log(cell - 16, cell + 16));
    candidate.describe(log(wave.sharp) / 2 - this.treble.log(cell - 16, cell + 16));
    candidate.describe(log(wave.sharp / wave.energy));
    candidate.describe(log(wave.spread));
    candidate.describe(log(this.floor * this.floor + white.energy) / 2 - noise);
    candidate.describe(log(white.sharp / white.energy));
    candidate.describe(log(white.smooth / white.energy));
    candidate.describe(log(white.spread));
  }

  private describeSurroundings(candidate: Candidate, cell: i32, noise: f64): void {
    const treble = this.treble.log(cell - 32, cell + 32);
    candidate.describe(treble - this.music.log(cell - 32, cell + 32));
    candidate.describe(treble - noise);
    candidate.describe(log(candidate.main.matchedGain));
    candidate.describe(log(this.peak(this.findings.after, candidate.centre, -2, 4)) - noise);
    candidate.describe(log(this.peak(this.findings.after, candidate.centre, -64, 64)) - noise);
    for (let i = 0; i < 11; i++)
      candidate.describe(this.residual.log(cell + RESIDUAL_EDGES[i], cell + RESIDUAL_EDGES[i + 1]) - noise);
    describeChange(candidate, this.music, cell);
    describeChange(candidate, this.treble, cell);
  }
}

function describeChange(candidate: Candidate, levels: Levels, cell: i32): void {
  for (let reach = 8; reach <= 128; reach *= 4)
    candidate.describe(log(levels.mean(cell, cell + reach) / levels.mean(cell - reach, cell)));
  candidate.describe(log(levels.mean(cell - 2, cell + 4) / levels.mean(cell - 32, cell + 32)));
}
