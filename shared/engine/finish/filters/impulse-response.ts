/** An FIR filter with the gain and phase of an analogue network, by sampling its frequency response. */
import { fftSizeFor, planFft } from "../../dsp/fft.ts";
import { withKernels } from "../../kernels/kernels.ts";
import { productOf, type Response } from "./responses.ts";

export interface ImpulseResponse {
  taps: Float64Array;
  /** The tap of time zero. Those before it look ahead. */
  origin: number;
}

/** Stands for 0 Hz, where a response may have a pole or be 0/0. */
const ALMOST_DC = 1e-9;
/** The taper 1 - exp(-(f/8)²) takes 0.017 dB at 20 Hz. No shape dies away in time faster than a Gaussian. */
const TAPER_HERTZ = 8;
/** A gain that would rise for ever levels off here. */
const LEVELLING_HERTZ = 64_000;
/** The share of the band that has the network's phase: 20 kHz of 22.05. */
const TRUE_BAND = 0.91;

/** The bass alone rings for long, so its length is found at a low rate, through a Gaussian low-pass. */
const PROBE = { rate: 2048, size: 8192, origin: 1024, hertz: 250 };
/** What the taps that are left out may add to the gain: a share of the deep bass's, but no less than -110 dB. */
const RELATIVE_ERROR = 1e-4;
const LEAST_ERROR = 3e-6;
/** On each side, for the ringing near Nyquist. */
const LEAST_TAPS = 256;
/** The share of each side over which the taps fade out. */
const FADED_SHARE = 0.2;
/** These bound the memory. Only a corner of a few hertz at a rate of megahertz reaches them. */
const MOST_BEFORE = 1 << 19;
const MOST_AFTER = 5 << 19;

const gainAt = (response: Response, hertz: number): number => Math.hypot(...response(hertz));

/** Bounds a gain that is infinite at either end of the spectrum, outside the audible band and with no change of phase. */
function bounded(response: Response): Response {
  const factors = [response];
  if (gainAt(response, 1e-6) > 10 * gainAt(response, 1e-4))
    factors.push((hertz) => [-Math.expm1(-((hertz / TAPER_HERTZ) ** 2)), 0]);
  if (gainAt(response, 1e10) > 10 * gainAt(response, 1e8))
    factors.push((hertz) => [(1 + (hertz / LEVELLING_HERTZ) ** 16) ** (-1 / 16), 0]);
  return factors.length > 1 ? productOf(factors) : response;
}

/** A sampled filter's gain is real at Nyquist. Only the phase is turned to meet it, so that a curve and its undoing still cancel. */
function meetingNyquist(response: Response, nyquist: number): Response {
  const [lastRe, lastIm] = response(nyquist);
  const lastPhase = Math.atan2(lastIm, lastRe);
  const turn: Response = (hertz) => {
    const along = (hertz / nyquist - TRUE_BAND) / (1 - TRUE_BAND);
    const angle = -lastPhase * (along - Math.sin(Math.PI * along) / Math.PI);
    return [Math.cos(angle), Math.sin(angle)];
  };
  const turned = productOf([response, turn]);
  return (hertz) => (hertz > TRUE_BAND * nyquist ? turned(hertz) : response(hertz));
}

/** One period of the impulse response, with time zero at `origin`. */
function sampled(response: Response, rate: number, size: number, origin: number): Float64Array {
  return withKernels((kernels) => {
    const plan = planFft(kernels, size);
    const { spectrum, samples } = plan;
    for (let bin = 0; bin <= size / 2; bin++) {
      const gain = response(Math.max(ALMOST_DC, (bin * rate) / size));
      spectrum[2 * bin] = gain[0];
      spectrum[2 * bin + 1] = bin % (size / 2) === 0 ? 0 : gain[1];
    }
    plan.inverse();
    const taps = new Float64Array(size);
    taps.set(samples.subarray(size - origin));
    taps.set(samples.subarray(0, size - origin), origin);
    return taps;
  });
}

/** How many seconds the response lasts before time zero, and after it. */
function extentOf(response: Response): { before: number; after: number } {
  const lowPass: Response = (hertz) => [Math.exp(-((hertz / PROBE.hertz) ** 2)), 0];
  const taps = sampled(productOf([response, lowPass]), PROBE.rate, PROBE.size, PROBE.origin);
  const allowed = Math.max(LEAST_ERROR, RELATIVE_ERROR * Math.min(gainAt(response, 2), gainAt(response, 20)));
  const secondsFrom = (end: number, step: number) => {
    let at = end;
    for (let lost = 0; at !== PROBE.origin && (lost += Math.abs(taps[at])) < allowed;) at += step;
    return Math.abs(at - PROBE.origin) / PROBE.rate;
  };
  return { before: secondsFrom(0, 1), after: secondsFrom(PROBE.size - 1, -1) };
}

export function impulseResponse(network: Response, rate: number): ImpulseResponse {
  const response = bounded(network);
  const extent = extentOf(response);
  const tapsFor = (seconds: number, most: number) =>
    Math.min(most, Math.max(LEAST_TAPS, Math.ceil((seconds * rate) / (1 - FADED_SHARE / 2))));
  const origin = tapsFor(extent.before, MOST_BEFORE);
  const after = tapsFor(extent.after, MOST_AFTER);
  const length = origin + after;
  const taps = sampled(meetingNyquist(response, rate / 2), rate, fftSizeFor(length), origin).slice(0, length);
  const fade = (end: number, step: number, count: number) => {
    for (let i = 0; i < count; i++) taps[end + step * i] *= 0.5 - 0.5 * Math.cos((Math.PI * i) / count);
  };
  fade(0, 1, FADED_SHARE * origin);
  fade(length - 1, -1, FADED_SHARE * after);
  return { taps, origin };
}
