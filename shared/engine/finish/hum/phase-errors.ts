/** What the readings along a track say of how far its phase is out. */
import { fftSizeFor, planFft } from "../../dsp/fft.ts";
import { withKernels } from "../../kernels/kernels.ts";
import { READING_HOPS } from "../../kernels/hum-sizes.ts";
import { DETAIL, fitPartials, flatTaper, hannTaper, powerOf, significanceOf, type Steady } from "./fit.ts";
import { FIRST_READING, type Partial, type Readings, wholeReadings } from "./readings.ts";

const LOCAL_READINGS = 17;
const LOCAL_STEP = 4;
/** The mark on which the first whole reading is centred. */
const FIRST_MARK = READING_HOPS / 2;
/** Noise alone seldom gives a partial more significance than this. */
const CHANCE = 6;
/** A steady error is sought in this many harmonics, up to this many radians a hop (0.4 Hz). */
const TURN_HARMONICS = 6;
const MOST_TURN = 0.2;

/** The slow error of a rough track at each mark, in radians, from how short fits turn from one to the next. */
export function slowErrors(readings: Readings, partials: Partial[], marks: number): Float64Array {
  const taper = hannTaper(LOCAL_READINGS);
  const turns: number[] = [];
  let before: Steady[] | undefined;
  for (let first = 0; first + LOCAL_READINGS <= wholeReadings(readings); first += LOCAL_STEP) {
    const fits = fitPartials(readings, partials.length, FIRST_READING + first, taper);
    let [sum, total] = [0, CHANCE];
    before?.forEach((a, i) => {
      const b = fits[i];
      const { harmonic } = partials[i];
      const weight = Math.max(0, Math.min(significanceOf(a), significanceOf(b)) - CHANCE);
      sum += weight * harmonic * Math.atan2(a.re * b.im - a.im * b.re, a.re * b.re + a.im * b.im);
      total += weight * harmonic ** 2;
    });
    if (before) turns.push(sum / total / LOCAL_STEP);
    before = fits;
  }
  const errors = new Float64Array(marks);
  for (let mark = 1; mark < marks && turns.length > 0; mark++) {
    const i = Math.floor((mark - 1 - FIRST_MARK - (LOCAL_READINGS >> 1)) / LOCAL_STEP);
    errors[mark] = errors[mark - 1] + turns[Math.max(0, Math.min(turns.length - 1, i))];
  }
  return errors;
}

/** The error of phase at each mark, and its inverse variance. Harmonic k of amplitude a reads a·(1 + ik·error). */
export function phaseErrors(
  readings: Readings,
  partials: Partial[],
  marks: number,
  doubt: number,
): { errors: Float64Array; weights: Float64Array } {
  const taper = flatTaper(wholeReadings(readings));
  const [sums, weights] = [new Float64Array(marks), new Float64Array(marks)];
  fitPartials(readings, partials.length, FIRST_READING, taper, (i, fit, details) => {
    const { harmonic } = partials[i];
    const trust = 2 * Math.max(0, 1 - CHANCE / significanceOf(fit));
    const curvature = trust * harmonic ** 2 * powerOf(fit);
    for (let t = 0, at = 0; trust > 0 && t < taper.length; t++, at += DETAIL.stride) {
      const weight = curvature * details[at + DETAIL.weight];
      const share = 1 / (1 + weight * doubt * doubt);
      sums[FIRST_MARK + t] +=
        share * trust * harmonic * (details[at + DETAIL.im] * fit.re - details[at + DETAIL.re] * fit.im);
      weights[FIRST_MARK + t] += share * weight;
    }
  });
  return { errors: sums.map((sum, mark) => sum / weights[mark] || 0), weights };
}

/** The steady turn, in radians a hop, at which the weighted readings of the first harmonics add up best. */
export function steadyTurn(readings: Readings, partials: Partial[]): number {
  const taper = flatTaper(wholeReadings(readings));
  const size = fftSizeFor(8 * taper.length);
  const reach = Math.ceil((MOST_TURN * size * TURN_HARMONICS) / (2 * Math.PI));
  const scores = new Float64Array(2 * reach + 1);
  fitPartials(readings, partials.length, FIRST_READING, taper, (i, fit, details) => {
    const { harmonic } = partials[i];
    if (harmonic > TURN_HARMONICS) return;
    withKernels((kernels) => {
      const fft = planFft(kernels, size);
      const [re, im] = (["re", "im"] as const).map((part) => {
        fft.samples.fill(0);
        for (let t = 0, at = 0; t < taper.length; t++, at += DETAIL.stride)
          fft.samples[t] = taper[t] * (details[at + DETAIL[part]] + fit[part] * details[at + DETAIL.weight]);
        fft.forward();
        return fft.spectrum.slice();
      });
      for (let step = -reach; step <= reach; step++) {
        const at = 2 * Math.round((Math.abs(step) * harmonic) / TURN_HARMONICS);
        const sign = step < 0 ? -1 : 1;
        scores[reach + step] +=
          ((re[at] - sign * im[at + 1]) ** 2 + (sign * re[at + 1] + im[at]) ** 2) / fit.precision;
      }
    });
  });
  return (2 * Math.PI * (scores.indexOf(Math.max(...scores)) - reach)) / (size * TURN_HARMONICS);
}

/** The log-likelihood of hum along a track against none. No reading gives more than 1, or a silent groove would decide. */
export function supportFor(readings: Readings, partials: Partial[]): number {
  const taper = flatTaper(wholeReadings(readings));
  let support = 0;
  fitPartials(readings, partials.length, FIRST_READING, taper, (_, fit, details) => {
    if (significanceOf(fit) < CHANCE) return;
    for (let at = 0; at < DETAIL.stride * taper.length; at += DETAIL.stride) {
      const own = powerOf(fit) * details[at + DETAIL.weight];
      support +=
        (own + 2 * (details[at + DETAIL.re] * fit.re + details[at + DETAIL.im] * fit.im)) / (1 + own);
    }
  });
  return support;
}
