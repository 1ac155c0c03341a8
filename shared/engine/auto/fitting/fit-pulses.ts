/**
 * The joint posterior mean of known pulses, by back-fitting: each in turn is put back, estimated with the others
 * out, and subtracted again. The model starts at a low order, which clicks mislead least, and ends at a high one.
 */
import { type Kernels, scratch, withKernels } from "../../kernels/kernels.ts";
import { frameStart, type Lane } from "../lanes/lane.ts";
import { at, makeModel } from "../models/music-model.ts";
import type { Priors } from "../models/priors.ts";
import { centreOf, levelTimes, type Pulse } from "../models/pulse.ts";
import { LONGEST_SPAN, SPAN } from "../../kernels/auto-sizes.ts";
import type { FitPass } from "../models/fits.ts";

export interface Estimate extends Pulse {
  centre: number;
  /** The address of the waveform that has been subtracted. */
  wave: number;
  /** How far the waveform stands out of the residual: the square of its height in deviations. */
  prominence: number;
  /** Whether another pulse is so near that fitting it moves this one's estimate. */
  crowded: boolean;
}

export interface PulseFit {
  lane: Lane;
  priors: Priors;
  /** The lane's samples without the pulses. */
  rest: Float64Array;
  /** In order of time. */
  estimates: Estimate[];
}

export interface Frame {
  centre: number;
  /** The loudest first. */
  estimates: Estimate[];
}

/** The last model leaves a smaller residual than the search's did, and against it a span has this many times the variance. */
const SPAN_LIFT = 16;
/**
 * Taking out a shape also takes the hiss in its nine or so strongest directions, and leaves a dip. So a trace
 * of each shape stays, this many deviations high: less than hiss alone often reaches.
 */
const TRACE = 3;
/**
 * What is left of a long, loud pulse bends the model, which then excuses it. So its frame is modelled and fitted
 * again, up to `rounds` times, while the residual's variance keeps falling below this share of the last.
 */
const SETTLING = { length: 60, prominence: 1e4, rounds: 8, share: 0.97 };

/** A model of a fit's `rest`, one frame at a time, and the estimates that follow from it. */
export class Fitter {
  /** Of the residual. */
  variance = 0;
  readonly #kernels: Kernels;
  readonly #rest: Float64Array;
  readonly #sweeps: number;
  readonly #model: number;
  readonly #solver: number;

  constructor(kernels: Kernels, { lane, priors, rest }: PulseFit, pass: FitPass) {
    this.#kernels = kernels;
    this.#rest = rest;
    this.#sweeps = pass.sweeps;
    this.#model = makeModel(kernels, pass, lane);
    this.#solver = kernels.makeSolver(this.#model, priors);
  }

  modelAround(centre: number): void {
    this.variance = this.#kernels.fitModel(this.#model, this.#rest.byteOffset, centre);
  }

  refit(estimate: Estimate): void {
    const { family, start, length, level, wave } = estimate;
    const energy = this.#kernels.refitPulse(this.#solver, at(this.#rest, start), wave, family, length, level);
    estimate.prominence = energy / this.variance;
  }

  refitAll(estimates: Estimate[]): void {
    for (let sweep = 0; sweep < this.#sweeps; sweep++)
      for (const each of estimates) if (sweep === 0 || each.crowded) this.refit(each);
  }

  settle({ centre, estimates }: Frame): void {
    const bends = ({ length, prominence }: Estimate): boolean =>
      length > SETTLING.length && prominence > SETTLING.prominence;
    for (let round = 0; round < SETTLING.rounds && estimates.some(bends); round++) {
      const last = this.variance;
      this.modelAround(centre);
      if (this.variance > SETTLING.share * last) return;
      this.refitAll(estimates);
    }
  }
}

export function framesOf(lane: Lane, estimates: Estimate[], hop: number): Frame[] {
  const frames: Frame[] = [];
  for (let first = 0, next = 0; first < estimates.length; first = next) {
    const end = frameStart(lane, estimates[first].centre, hop) + hop;
    while (next < estimates.length && estimates[next].centre < end) next++;
    frames.push({
      centre: (estimates[first].centre + estimates[next - 1].centre) >> 1,
      estimates: estimates.slice(first, next).sort((a, b) => b.level - a.level),
    });
  }
  return frames;
}

function estimatesOf(kernels: Kernels, pulses: Pulse[]): Estimate[] {
  const estimates = pulses
    .map((pulse) => {
      const { family, start, length, level } = pulse;
      const wave = kernels.allocate(8 * length);
      return { family, start, length, level, centre: centreOf(pulse), wave, prominence: 0, crowded: false };
    })
    .sort((a, b) => a.centre - b.centre);
  for (let i = 1; i < estimates.length; i++) {
    if (estimates[i].centre - estimates[i - 1].centre < LONGEST_SPAN)
      estimates[i].crowded = estimates[i - 1].crowded = true;
  }
  return estimates;
}

export function fitPulses(
  kernels: Kernels,
  lane: Lane,
  priors: Priors,
  pulses: Pulse[],
  passes: FitPass[],
): PulseFit {
  const fit = {
    lane,
    priors,
    rest: scratch(Float64Array, lane.samples),
    estimates: estimatesOf(kernels, pulses),
  };
  for (const pass of pulses.length > 0 ? passes : []) {
    const isLast = pass === passes.at(-1);
    if (isLast)
      for (const each of fit.estimates)
        if (each.family === SPAN) each.level = levelTimes(each.level, SPAN_LIFT);
    withKernels(() => {
      const fitter = new Fitter(kernels, fit, pass);
      for (const frame of framesOf(lane, fit.estimates, pass.hop)) {
        fitter.modelAround(frame.centre);
        fitter.refitAll(frame.estimates);
        if (isLast) fitter.settle(frame);
      }
    });
  }
  return fit;
}

/** Puts the shapes' traces back into the fit's `rest`, and returns it. */
export function withTraces(kernels: Kernels, { rest, estimates }: PulseFit): Float64Array {
  for (const { family, start, length, wave, prominence } of estimates) {
    if (family === SPAN) continue;
    kernels.addScaled(
      at(rest, start),
      wave,
      prominence > TRACE ** 2 ? TRACE / Math.sqrt(prominence) : 1,
      length,
    );
  }
  return rest;
}
