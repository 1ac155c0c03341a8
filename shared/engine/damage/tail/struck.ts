/**
 * The low band round one blow, as a tail over autoregressive music. The tail is a spline that is shared with other
 * blows, bent a little in size, decay and pitch. The few cells of the blow itself are unknown.
 */
import { type BlockModel, fitBlockModel } from "../../model/block-model.ts";
import { fillGaps } from "../../repair/fill-gaps.ts";
import { bridge } from "../../repair/interpolate.ts";
import { envelopeOf } from "../prior.ts";
import { levelBefore, meanOf } from "../sketch/blows.ts";
import { type Column, eliminated, gramOf, solved, whitenedColumn } from "./small-equations.ts";
import { basisAt, durationOf, type Spline, splineOf, valueAt } from "./spline.ts";

const ORDER = 40;
/** In cells: before the blow, the least and the most that the music's model hears after it, and the blow's own. */
const BEFORE = 240;
const MODELLED = 420;
const HEAD = { before: 3, after: 4 };
/** The music's loudness is followed over this many cells. */
const LOUDNESS_REACH = 24;
/** A tail's start and its bulk may each differ from the next one's. */
const EARLY_SECONDS = 0.025;
const LATE_SECONDS = 0.1;
/** Either way, as a share of the cells since the blow. */
const SMOOTHING = { share: 0.1, most: 15 };
const SLOPE_STEP = 2e-5;
const FITTING_ROUNDS = 4;

/**
 * The tail is gain·exp(early·φ₁ + late·φ₂)·spline(t + delay + pitch·t + glide·φ₁·EARLY_SECONDS),
 * where φ rises from 0 to 1 in the early or the late time. These are the deviations of all but the gain.
 */
const DEVIATIONS = { early: 0.08, late: 0.3, delay: 0.0005, pitch: 0.05, glide: 0.04 };

interface Expected {
  mean: number;
  deviation: number;
}

export class Struck {
  /** In cells of the band that was given. */
  readonly at: number;
  /** Gain, early, late, delay, pitch and glide. */
  bends = [1, 0, 0, 0, 0, 0];
  /** The gain's standard error. */
  doubt = Infinity;
  readonly #rate: number;
  readonly #noiseVariance: number;
  readonly #first: number;
  readonly #samples: Float64Array;
  /** Within `#samples`. */
  readonly #head: { start: number; end: number };
  #model: BlockModel | undefined;
  #weights: Float64Array = new Float64Array();

  constructor(
    low: Float64Array,
    at: number,
    seconds: number,
    { rate, noiseVariance }: { rate: number; noiseVariance: number },
  ) {
    const cell = Math.round(at);
    this.at = at;
    this.#rate = rate;
    this.#noiseVariance = noiseVariance / 16;
    this.#first = Math.max(0, cell - BEFORE);
    this.#samples = low.slice(this.#first, cell + Math.max(MODELLED, Math.ceil(seconds * rate)));
    const own = cell - this.#first;
    this.#head = {
      start: Math.max(0, own - HEAD.before),
      end: Math.min(this.#samples.length, own + HEAD.after),
    };
  }

  #secondsAt(index: number): number {
    return (this.#first + index - this.at) / this.#rate;
  }

  #bent(seconds: number): { gain: number; time: number; early: number; late: number } {
    const early = -Math.expm1(-seconds / EARLY_SECONDS);
    const late = -Math.expm1(-seconds / LATE_SECONDS);
    const bends = this.bends;
    const time = seconds + bends[3] + bends[4] * seconds + bends[5] * EARLY_SECONDS * early;
    return { gain: Math.exp(bends[1] * early + bends[2] * late), time, early, late };
  }

  /** The low band itself, less its level before the blow, and the smoother the later. */
  heardAt(seconds: number): number {
    const at = this.at - this.#first;
    const cell = Math.max(this.#head.end, Math.round(at + seconds * this.#rate));
    const reach = Math.floor(Math.min(SMOOTHING.most, SMOOTHING.share * (cell - at)));
    const near = this.#samples.subarray(cell - reach, cell + reach + 1);
    return near.length > 0 ? meanOf(near) - levelBefore(this.#samples, at) : 0;
  }

  /** This blow's own tail. */
  tailOf(shared: Spline): Spline {
    return splineOf((seconds) => {
      const { gain, time } = this.#bent(seconds);
      return this.bends[0] * gain * valueAt(shared, time);
    }, shared.length);
  }

  /** The samples less the tail, with the blow bridged. */
  #musicUnder(shared: Spline): Float64Array {
    const music = this.#samples.slice();
    const own = this.tailOf(shared);
    const end = Math.min(music.length, this.#head.end + Math.ceil(durationOf(own.length) * this.#rate));
    for (let t = this.#head.end; t < end; t++) music[t] -= valueAt(own, this.#secondsAt(t));
    if (this.#model) fillGaps(music, [this.#head], this.#model);
    else bridge(music, this.#head);
    return music;
  }

  /** Learns the music from what this tail leaves. */
  listen(shared: Spline): void {
    const music = this.#musicUnder(shared);
    const heard = music.subarray(0, this.#head.end + MODELLED);
    this.#model = fitBlockModel(heard, Math.min(ORDER, heard.length >> 3), this.#noiseVariance);
    const { filter, mean, variance } = this.#model;
    this.#weights = new Float64Array(music.length).fill(1);
    const errors = whitenedColumn(
      { start: 0, values: music.map((value) => value - mean) },
      filter,
      this.#weights,
    ).values;
    errors.fill(Math.sqrt(variance), 0, filter.length - 1);
    // The first rows lack a past, and count for nothing.
    this.#weights = envelopeOf(errors, LOUDNESS_REACH).map((power, t) =>
      t < filter.length - 1 ? 0 : 1 / Math.sqrt(power + 0.05 * variance),
    );
  }

  /** The normal equations for explaining `target` by `columns`, whatever the blow's own cells hold. */
  #equationsOf(columns: Column[], target: Float64Array): Float64Array[] {
    const { filter, mean } = this.#model as BlockModel;
    const unknown = Array.from({ length: this.#head.end - this.#head.start }, (_, k) => ({
      start: this.#head.start + k,
      values: Float64Array.of(1),
    }));
    const all = [...unknown, ...columns, { start: 0, values: target.map((value) => value - mean) }];
    return eliminated(
      gramOf(all.map((column) => whitenedColumn(column, filter, this.#weights))),
      unknown.length,
    );
  }

  /** For the weights of the shared spline: the upper rows of [M g], and a last row that is of no use. */
  evidence(weights: number): Float64Array[] {
    const columns = Array.from({ length: weights }, () => ({ start: 0, values: [] as number[] }));
    const shares = new Float64Array(4);
    for (let t = this.#head.end; t < this.#samples.length; t++) {
      const { gain, time } = this.#bent(this.#secondsAt(t));
      const index = basisAt(time, shares);
      for (let k = 0; k < 4 && index + k < weights; k++) {
        const column = columns[index + k];
        if (column.values.length === 0) column.start = t;
        column.values.push(this.bends[0] * gain * shares[k]);
      }
    }
    return this.#equationsOf(columns, this.#samples);
  }

  /** For a tail that is known already. */
  fit(shared: Spline, gain: Expected): void {
    this.bends[0] = gain.mean;
    for (let round = 0; round < FITTING_ROUNDS; round++) {
      this.listen(shared);
      this.bendTo(shared, gain);
    }
  }

  /** One step of Gauss and Newton. */
  bendTo(shared: Spline, gain: Expected): void {
    const start = this.#head.end;
    const length = Math.min(this.#samples.length - start, Math.ceil(durationOf(shared.length) * this.#rate));
    const columns = this.bends.map(() => ({ start, values: new Float64Array(length) }));
    const rest = this.#samples.slice();
    for (let t = 0; t < length; t++) {
      const seconds = this.#secondsAt(start + t);
      const { gain: decay, time, early, late } = this.#bent(seconds);
      const shape = decay * valueAt(shared, time);
      const value = this.bends[0] * shape;
      const slope = (this.bends[0] * decay * valueAt(shared, time + SLOPE_STEP) - value) / SLOPE_STEP;
      rest[start + t] -= value;
      columns[0].values[t] = shape;
      columns[1].values[t] = value * early;
      columns[2].values[t] = value * late;
      columns[3].values[t] = slope;
      columns[4].values[t] = slope * seconds;
      columns[5].values[t] = slope * EARLY_SECONDS * early;
    }
    const rows = this.#equationsOf(columns, rest).slice(0, -1);
    const deviations = [gain.deviation, ...Object.values(DEVIATIONS)];
    this.doubt = 1 / Math.sqrt(rows[0][0]);
    rows.forEach((row, k) => {
      row[k] += deviations[k] ** -2;
      row[rows.length] -= (this.bends[k] - (k === 0 ? gain.mean : 0)) * deviations[k] ** -2;
    });
    const steps = solved(rows);
    const within = (value: number, k: number): number =>
      Math.max(-3 * deviations[k], Math.min(3 * deviations[k], value));
    this.bends = this.bends.map((bend, k) => (k === 0 ? bend + steps[k] : within(bend + steps[k], k)));
  }
}
