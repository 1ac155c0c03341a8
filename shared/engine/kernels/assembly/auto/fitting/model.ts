/** An autoregressive model of the music, refitted frame after frame. */
import { autocorrelate, levinson, squareMagnitudes } from "../../one-channel/autoregression";
import { fftForward, fftInverse } from "../../signal/fourier";
import { multiply } from "../../arithmetic/products";
import { doubleFilter, singleFilter, TAP_STEP } from "../../arithmetic/filters";
import { toSingles } from "../../arithmetic/single-precision";
import { weightedSum } from "../../arithmetic/weighted-sums";
import { LONGEST_SPAN } from "../../../auto-sizes";
import { Correlator } from "./correlator";
import { Doubles, record, Singles, Values, values } from "../../memory/records";

/** White noise this far below the signal keeps the equations of pure tones well conditioned. */
const CONDITIONING = 1e-10;
/** From this order, two FFTs cost less than the direct sums. */
const FFT_ORDER = 40;

@unmanaged
export class Model {
  order!: i32;
  window!: i32;
  /** A, the whitening filter, with filter[0] = 1. */
  filter!: Doubles;
  /** The lags of R = AᵀA, from -order to order, and zeros after. */
  lags!: Doubles;
  /** Of the residual, over the window. */
  variance!: f64;
  /** Counts the fits, so that what is computed from one is known to be stale. */
  fits!: i32;
  /** The variance of rounding, below which no model goes. */
  noiseVariance!: f64;
  /** The part of a lane that windows keep to. */
  start!: i32;
  end!: i32;
  /** Without one, the model keeps to double precision, and cannot `whiten` or `match`. */
  correlator!: Correlator | null;
  /** The filter's length, rounded up to suit `singleFilter`. */
  taps!: i32;
  private singleTaps!: Singles;
  private reversedTaps!: Singles;
  private reversed!: Doubles;
  private r!: Doubles;
  private hann!: usize;
  private roots!: usize;
  private tapered!: Doubles;
  private work!: Doubles;

  private static make(order: i32, window: i32): Model {
    const model = record<Model>();
    model.order = order;
    model.window = window;
    model.filter = values<f64>(order + 1);
    model.reversed = values<f64>(order + 1);
    model.lags = values<f64>(2 * order + 1 + LONGEST_SPAN);
    return model;
  }

  static inSingles(order: i32, window: i32, correlator: Correlator): Model {
    const model = Model.make(order, window);
    model.correlator = correlator;
    model.r = values<f64>(order + 1);
    model.taps = (order + TAP_STEP) & -TAP_STEP;
    model.singleTaps = values<f32>(model.taps);
    model.reversedTaps = values<f32>(model.taps);
    return model;
  }

  static inDoubles(order: i32, window: i32, hann: usize, roots: usize): Model {
    const model = Model.make(order, window);
    model.hann = hann;
    model.roots = roots;
    model.tapered = values<f64>(window);
    model.r = values<f64>(window + 2);
    model.work = values<f64>(window);
    return model;
  }

  /** Fits the window of x around `centre`, slid inwards at the lane's ends. */
  fit<T>(x: Values<T>, centre: i32): void {
    const length = this.window;
    const first =
      this.end - this.start < length
        ? (this.start + this.end - length) >> 1
        : max(this.start, min(centre - length / 2, this.end - length));
    // An offset stays in: the model learns it as it does rumble, and no filter has to subtract it.
    const correlator = this.correlator;
    if (correlator) correlator.correlate<T>(this.r, x.from(first), this.order + 1);
    this.solve(correlator ? this.r : this.doubleCorrelation(x.at(first)));
  }

  private solve(r: Doubles): void {
    const order = this.order;
    const length = this.window;
    const windowEnergy = (3.0 * length) / 8;
    r[0] += r[0] * CONDITIONING + this.noiseVariance * windowEnergy;
    const filter = this.filter;
    const lags = this.lags;
    this.variance = levinson(filter.at(0), this.reversed.at(0), r.at(0), order) / windowEnergy;
    autocorrelate(lags.at(order), filter.at(0), order + 1, order + 1);
    for (let lag = 1; lag <= order; lag++) lags[order - lag] = lags[order + lag];
    this.fits++;
    if (!this.correlator) return;
    const taps = this.singleTaps;
    const reversed = this.reversedTaps.from(this.taps - 1);
    toSingles(taps.at(0), filter.at(0), order + 1);
    for (let k = 0; k <= order; k++) reversed[-k] = taps[k];
  }

  /** The residual A·x, of singles. Like the two filters below, it takes addresses and rounds `count` up. */
  whiten(out: usize, x: usize, count: i32): void {
    singleFilter(out, count, x - 4 * (this.taps - 1), this.reversedTaps.at(0), this.taps);
  }

  /** Aᵀ·e, which turns a residual into the matched residual. */
  match(out: usize, e: usize, count: i32): void {
    singleFilter(out, count, e, this.singleTaps.at(0), this.taps);
  }

  /** The matched residual R·x, in one step and in double precision. */
  whitenAndMatch(out: usize, x: usize, count: i32): void {
    const first = x - 8 * this.order;
    if (this.correlator) doubleFilter(out, count, first, this.lags.at(0), 2 * this.taps);
    else weightedSum(out, count, first, 1, this.lags.at(0), 1, 2 * this.order + 1);
  }

  private doubleCorrelation(x: usize): Doubles {
    const samples = this.tapered.at(0);
    multiply(samples, x, this.hann, this.window);
    const spectrum = this.r.at(0);
    if (this.order < FFT_ORDER) {
      autocorrelate(spectrum, samples, this.window, this.order + 1);
      return this.r;
    }
    fftForward(samples, spectrum, this.work.at(0), this.roots, this.window);
    squareMagnitudes(spectrum, this.window / 2 + 1);
    fftInverse(spectrum, samples, this.work.at(0), this.roots, this.window);
    return this.tapered;
  }
}
