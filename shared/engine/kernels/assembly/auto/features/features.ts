/**
 * Describes a candidate by what tells a click from a note: how well it is explained, whether the music is the
 * same after it as before, and whether its like comes again a pitch period away. No feature depends on gain.
 */
import * as F from "../../../auto-features";
import { CELL, SPAN } from "../../../auto-sizes";
import { largestSingleMagnitude } from "../../arithmetic/extremes";
import { Candidate } from "../search/candidates";
import { Findings } from "../search/findings";
import { Levels } from "./levels";
import { log, record, Singles, Values, values } from "../../memory/records";
import { Recurrence } from "./recurrence";

const REMOVED_LENGTH = 6 * CELL;

/** The energy of a waveform, of its differences and of its sums of 8, and the spread of its energy in time. */
@unmanaged
class Outline {
  energy!: f64;
  sharp!: f64;
  smooth!: f64;
  spread!: f64;

  measure<T>(x: Values<T>, length: i32): void {
    let energy = 1e-30;
    let sharp = energy;
    let smooth = energy;
    let fourth = energy * energy;
    for (let t = 0, sum = 0.0, last = 0.0; t < length; t++) {
      const value = <f64>x[t];
      sum += value - (t < 8 ? 0 : <f64>x[t - 8]);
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
  private removed!: Singles;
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
    describer.removed = values<f32>(REMOVED_LENGTH);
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
    this.wave.measure<f64>(candidate.wave, candidate.length);
    this.white.measure<f32>(this.removed, REMOVED_LENGTH);
    const height = this.peak(before, centre, -2, 2);

    this.describeFit(candidate);
    candidate.set(F.HEIGHT, log(height) - noise);
    this.describeWaves(candidate, cell, noise);
    this.describeSurroundings(candidate, cell, noise);
    this.describeResidual(candidate, cell, noise);
    this.describeChanges(candidate, cell);
    this.describePeaks(candidate, height);
    this.describeSurprise(candidate, cell);
    candidate.set(F.SIZE_OVER_LANE, log(this.wave.energy) / 2 - this.music.overall());
    candidate.set(F.SHARPNESS_OVER_LANE, log(this.wave.sharp) / 2 - this.treble.overall());
    candidate.set(F.NOISE_OVER_LANE, noise - this.residual.overall());
    this.recurrence.describe(candidate, this.removed.at(2 * CELL), height);
  }

  /** Between two numbers of cells from `centre`. */
  private peak(x: Singles, centre: i32, first: i32, end: i32): f64 {
    return this.floor + largestSingleMagnitude(x.at(centre + first * CELL), (end - first) * CELL);
  }

  private describeFit(candidate: Candidate): void {
    const main = candidate.main;
    candidate.set(F.SCORE, log(candidate.score));
    candidate.set(F.MAIN_SCORE, log(1 + max(0, main.score)));
    candidate.set(F.RIVAL_SHARE, max(0, min(1.5, main.rivalScore / max(1, main.score))));
    candidate.set(F.IS_SPAN, main.family === SPAN ? 1 : 0);
    candidate.set(F.LENGTH_OR_FAMILY, main.family === SPAN ? log(main.length) : <f64>main.family);
    candidate.set(F.LEVEL, main.level);
    candidate.set(F.PULSE_COUNT, log(candidate.pulseCount));
  }

  private describeWaves(candidate: Candidate, cell: i32, noise: f64): void {
    const wave = this.wave;
    const white = this.white;
    candidate.set(F.SIZE_OVER_MUSIC, log(wave.energy) / 2 - this.music.log(cell - 16, cell + 16));
    candidate.set(F.SHARPNESS_OVER_TREBLE, log(wave.sharp) / 2 - this.treble.log(cell - 16, cell + 16));
    candidate.set(F.SHARPNESS, log(wave.sharp / wave.energy));
    candidate.set(F.SPREAD, log(wave.spread));
    candidate.set(F.WHITE_SIZE_OVER_NOISE, log(this.floor * this.floor + white.energy) / 2 - noise);
    candidate.set(F.WHITE_SHARPNESS, log(white.sharp / white.energy));
    candidate.set(F.WHITE_SMOOTHNESS, log(white.smooth / white.energy));
    candidate.set(F.WHITE_SPREAD, log(white.spread));
  }

  private describeSurroundings(candidate: Candidate, cell: i32, noise: f64): void {
    const treble = this.treble.log(cell - 32, cell + 32);
    candidate.set(F.TREBLE_OVER_MUSIC, treble - this.music.log(cell - 32, cell + 32));
    candidate.set(F.TREBLE_OVER_NOISE, treble - noise);
    candidate.set(F.MATCHED_GAIN, log(candidate.main.matchedGain));
    candidate.set(F.PEAK_LEFT_HERE, log(this.peak(this.findings.after, candidate.centre, -2, 4)) - noise);
    candidate.set(F.PEAK_LEFT_AROUND, log(this.peak(this.findings.after, candidate.centre, -64, 64)) - noise);
  }

  private describeResidual(candidate: Candidate, cell: i32, noise: f64): void {
    const residual = this.residual;
    candidate.set(F.RESIDUAL_BEFORE_128, residual.log(cell - 128, cell - 40) - noise);
    candidate.set(F.RESIDUAL_BEFORE_40, residual.log(cell - 40, cell - 14) - noise);
    candidate.set(F.RESIDUAL_BEFORE_14, residual.log(cell - 14, cell - 6) - noise);
    candidate.set(F.RESIDUAL_BEFORE_6, residual.log(cell - 6, cell - 2) - noise);
    candidate.set(F.RESIDUAL_BEFORE_2, residual.log(cell - 2, cell) - noise);
    candidate.set(F.RESIDUAL_AFTER_2, residual.log(cell, cell + 2) - noise);
    candidate.set(F.RESIDUAL_AFTER_5, residual.log(cell + 2, cell + 5) - noise);
    candidate.set(F.RESIDUAL_AFTER_12, residual.log(cell + 5, cell + 12) - noise);
    candidate.set(F.RESIDUAL_AFTER_28, residual.log(cell + 12, cell + 28) - noise);
    candidate.set(F.RESIDUAL_AFTER_64, residual.log(cell + 28, cell + 64) - noise);
    candidate.set(F.RESIDUAL_AFTER_160, residual.log(cell + 64, cell + 160) - noise);
  }

  private describeChanges(candidate: Candidate, cell: i32): void {
    candidate.set(F.MUSIC_CHANGE_8, change(this.music, cell, 8));
    candidate.set(F.MUSIC_CHANGE_32, change(this.music, cell, 32));
    candidate.set(F.MUSIC_CHANGE_128, change(this.music, cell, 128));
    candidate.set(F.MUSIC_BULGE, bulge(this.music, cell));
    candidate.set(F.TREBLE_CHANGE_8, change(this.treble, cell, 8));
    candidate.set(F.TREBLE_CHANGE_32, change(this.treble, cell, 32));
    candidate.set(F.TREBLE_CHANGE_128, change(this.treble, cell, 128));
    candidate.set(F.TREBLE_BULGE, bulge(this.treble, cell));
  }

  private describePeaks(candidate: Candidate, height: f64): void {
    const before = this.findings.before;
    const centre = candidate.centre;
    candidate.set(F.PEAK_BEFORE_10, log(this.peak(before, centre, -10, -3) / height));
    candidate.set(F.PEAK_AFTER_10, log(this.peak(before, centre, 3, 10) / height));
    candidate.set(F.PEAK_BEFORE_32, log(this.peak(before, centre, -32, -10) / height));
    candidate.set(F.PEAK_AFTER_32, log(this.peak(before, centre, 10, 32) / height));
    candidate.set(F.PEAK_BEFORE_96, log(this.peak(before, centre, -96, -32) / height));
    candidate.set(F.PEAK_AFTER_96, log(this.peak(before, centre, 32, 96) / height));
  }

  private describeSurprise(candidate: Candidate, cell: i32): void {
    const earlier = this.foreseen.log(cell - 40, cell - 4);
    candidate.set(F.SURPRISE_3, this.foreseen.log(cell - 2, cell + 3) - earlier);
    candidate.set(F.SURPRISE_8, this.foreseen.log(cell + 3, cell + 8) - earlier);
    candidate.set(F.SURPRISE_24, this.foreseen.log(cell + 8, cell + 24) - earlier);
    candidate.set(F.SURPRISE_72, this.foreseen.log(cell + 24, cell + 72) - earlier);
  }
}

function change(levels: Levels, cell: i32, reach: i32): f64 {
  return log(levels.mean(cell, cell + reach) / levels.mean(cell - reach, cell));
}

function bulge(levels: Levels, cell: i32): f64 {
  return log(levels.mean(cell - 2, cell + 4) / levels.mean(cell - 32, cell + 32));
}
