/** Finds the pulses of one frame, strongest first: each is scored, subtracted, and leaves room to see the next. */
import type { Span } from "../../contract/alarm.ts";
import { type Kernels, scratch } from "../kernels/kernels.ts";
import { choosePulse, type Odds, ONLY_SPANS } from "./choose-pulse.ts";
import type { Lane } from "./lane.ts";
import { localDeviations } from "./local-deviation.ts";
import { at, type ModelSize, MusicModel } from "./music-model.ts";
import type { Priors } from "./priors.ts";
import { PulseSolver, type ScoredPulse } from "./pulse-solver.ts";
import type { FittedPulse } from "./pulse.ts";
import { SHAPE_LENGTH } from "./shapes.ts";

export interface SearchPass extends ModelSize, Odds {
  hop: number;
  /** A peak of this many deviations is examined. */
  trigger: number;
}

export interface FoundPulse extends FittedPulse, ScoredPulse {
  /** The best score of the other kind, span or shape. */
  rivalScore: number;
  /** Of the residual around it. */
  deviation: number;
  /** R's lag 0: how much better a sample is known from both sides than from one. */
  matchedGain: number;
}

/** The whitened lane with its pulses, and without. */
export interface Residuals {
  before: Float64Array;
  after: Float64Array;
}

export const CELL = 16;
/** Peaks this far into the next frame are tried too, so that a click's faint forerunner is not fitted alone. */
const LOOKAHEAD = 96;
const MARGIN = 224;
/** A frame is touched by no pulse that starts further from it than this. */
export const LONGEST_REACH = MARGIN + LOOKAHEAD + 2 * SHAPE_LENGTH;
const MOST_TRIES_A_CELL = 4;
const NO_WAVE = new Float64Array(0);

export class FrameSearch {
  /** A·y for what is left of the frame, from MARGIN before its start. */
  readonly #residual: Float64Array;
  /** R·y, likewise. */
  readonly #matched: Float64Array;
  readonly #kernels: Kernels;
  readonly #lane: Lane;
  readonly #pass: SearchPass;
  readonly #model: MusicModel;
  readonly #solver: PulseSolver;
  readonly #magnitudes: Float64Array;
  readonly #deviations: Float64Array;
  readonly #peaks: Float64Array;
  readonly #places: Int32Array;
  readonly #tries: Uint8Array;
  readonly #wave: Float64Array;
  readonly #filtered: Float64Array;
  readonly #paddedWave: Float64Array;

  constructor(kernels: Kernels, lane: Lane, priors: Priors, pass: SearchPass) {
    this.#kernels = kernels;
    this.#lane = lane;
    this.#pass = pass;
    this.#model = new MusicModel(kernels, pass, lane.noiseVariance);
    this.#solver = new PulseSolver(kernels, this.#model, priors);
    const length = pass.hop + LOOKAHEAD + 2 * MARGIN + pass.order;
    this.#residual = scratch(Float64Array, length);
    this.#matched = scratch(Float64Array, length);
    const cells = Math.ceil(length / CELL);
    this.#magnitudes = scratch(Float64Array, cells);
    this.#deviations = new Float64Array(cells);
    this.#peaks = scratch(Float64Array, cells);
    this.#places = scratch(Int32Array, cells);
    this.#tries = new Uint8Array(cells);
    this.#paddedWave = scratch(Float64Array, SHAPE_LENGTH + 2 * pass.order + 16);
    this.#wave = this.#paddedWave.subarray(pass.order);
    this.#filtered = scratch(Float64Array, SHAPE_LENGTH + pass.order);
  }

  /**
   * Subtracts from `rest` the pulses of the frame at `start`. The model and the music's level come from
   * `estimate`. Only the last pass gives `residuals` to fill, and only then do the pulses keep their waveforms.
   */
  search(start: number, rest: Float64Array, estimate: Float64Array, residuals?: Residuals): FoundPulse[] {
    const { hop, order, trigger } = this.#pass;
    const { own } = this.#lane;
    const offset = start - MARGIN;
    const length = this.#residual.length;
    this.#model.fit(estimate, start + hop / 2, own.start, own.end);
    this.#solver.forget();
    this.#model.whiten(this.#residual.byteOffset, at(estimate, offset), length);
    const cells = { start: MARGIN / CELL, end: (MARGIN + hop + LOOKAHEAD) / CELL };
    this.#kernels.cellMagnitudes(
      this.#magnitudes.byteOffset,
      this.#residual.byteOffset,
      this.#magnitudes.length,
    );
    const crackle = this.#pass.spanBias < ONLY_SPANS;
    localDeviations(this.#deviations, this.#magnitudes, cells, Math.sqrt(this.#lane.noiseVariance), crackle);
    if (estimate !== rest) this.#model.whiten(this.#residual.byteOffset, at(rest, offset), length);
    this.#model.match(this.#matched.byteOffset, this.#residual.byteOffset, length - order);
    residuals?.before.set(this.#residual.subarray(MARGIN, MARGIN + hop), start);
    this.#tries.fill(0);
    this.#findPeaks(cells);

    const found: FoundPulse[] = [];
    const peaks = this.#peaks;
    for (;;) {
      let cell = -1;
      for (let c = cells.start, most = 0; c < cells.end; c++) {
        if (peaks[c] > most && peaks[c] > trigger * this.#deviations[c]) {
          most = peaks[c];
          cell = c;
        }
      }
      if (cell < 0) break;
      const place = cell * CELL + this.#places[cell];
      const deviation = this.#deviations[cell];
      const strength = peaks[cell] / deviation;
      peaks[cell] = 0;
      if (this.#tries[cell]++ >= MOST_TRIES_A_CELL || offset + place < own.start || offset + place >= own.end)
        continue;
      const choice = choosePulse(
        this.#solver,
        { matched: this.#matched, place, strength, variance: deviation ** 2 },
        this.#pass,
      );
      if (!choice) continue;
      const { pulse, rivalScore } = choice;
      this.#subtract(pulse);
      const near = {
        start: Math.max(cells.start, (pulse.start >> 4) - 1),
        end: Math.min(cells.end, ((pulse.start + pulse.length) >> 4) + 3),
      };
      this.#findPeaks(near);
      if (place >= MARGIN + hop) continue;
      this.#kernels.addScaled(at(rest, offset + pulse.start), this.#wave.byteOffset, -1, pulse.length);
      found.push({
        family: pulse.family,
        start: offset + pulse.start,
        length: pulse.length,
        level: pulse.level,
        score: pulse.score,
        wave: residuals ? this.#wave.slice(0, pulse.length) : NO_WAVE,
        rivalScore,
        deviation,
        matchedGain: this.#model.lags[order],
      });
    }
    residuals?.after.set(this.#residual.subarray(MARGIN, MARGIN + hop), start);
    return found;
  }

  #findPeaks({ start, end }: Span): void {
    const { lags, order } = this.#model;
    this.#kernels.cellPeaks(
      at(this.#peaks, start),
      this.#places.byteOffset + 4 * start,
      at(this.#residual, start * CELL),
      at(this.#matched, start * CELL),
      1 / Math.sqrt(lags[order]),
      end - start,
    );
  }

  /** Takes the pulse out of both residuals, and leaves its waveform in #wave. */
  #subtract(pulse: ScoredPulse): void {
    const { order } = this.#model;
    const { start, length } = pulse;
    const filtered = this.#filtered.byteOffset;
    this.#paddedWave.fill(0);
    this.#solver.estimate(this.#wave, pulse, at(this.#matched, start));
    this.#model.whiten(filtered, this.#wave.byteOffset, length + order);
    this.#kernels.addScaled(at(this.#residual, start), filtered, -1, length + order);
    this.#model.match(
      at(this.#matched, start - order),
      at(this.#residual, start - order),
      length + 2 * order,
    );
  }
}
