/** What a moment of audio sounds like between its clicks: how loud it is, and its narrow peaks. */
import type { Span } from "../../../contract/alarm.ts";
import { binPower, type FftPlan, planFft } from "../../dsp/fft.ts";
import { median, robustDeviation } from "../../dsp/statistics.ts";
import { withKernels } from "../../kernels/kernels.ts";
import { hannWindow } from "../../model/block-model.ts";
import { bridge } from "../../repair/interpolate.ts";
import { finiteSamples } from "../../basics/samples.ts";
import { joinSpans } from "../../basics/spans.ts";
import { removeRumble } from "./rumble.ts";

/** Notes are listened for up to a third of this rate, and above hum and rumble. */
const ANALYSIS_RATE = 12000;
const LOWEST_NOTE_HZ = 200;
/** The strong harmonics of 50 and 60 Hz mains that lie among the notes. */
const HUM_HZ = [200, 240, 250, 300, 350, 360];
const HUM_WIDTH_HZ = 8;
const FFT_SIZE = 2048;
/** Steps past this many deviations are clicks, and are bridged with this many neighbours. */
const CLICK_DEVIATIONS = 4;
const CLICK_MARGIN = 3;
/** Of that threshold: noise alone never steps so far. */
const SURE_CLICK = 1.4;
const BINS_PER_BAND = 32;
/** A bin of noise exceeds its band's median this many times with probability 2^-16. */
const PEAK_OVER_MEDIAN = 16;

export interface Sound {
  /** The robust deviation of the loudest channel's middle frequencies. */
  level: number;
  /** The bins of their spectrum that stand out, and the power of all the others. */
  peaks: { bin: number; power: number }[];
  noise: number;
  /** The peaks' power over the noise floor's. Those of the clicks count too, since low brass is a train of them. */
  prominence: number;
  spectrum?: Float32Array;
  hasClick: boolean;
  /** Digital silence: nothing but an offset and dither. */
  blank: boolean;
}

const stepFor = (sampleRate: number): number => Math.max(1, Math.round(sampleRate / ANALYSIS_RATE));

/** The frames that `describeSound` listens to: about 170 ms. */
export const soundLength = (sampleRate: number): number => FFT_SIZE * stepFor(sampleRate);

/** Plain averaging lets some treble alias, which is harmless: noise stays noise, and a tone a tone. */
function decimated(samples: Float64Array, step: number): Float64Array {
  const output = new Float64Array(Math.min(FFT_SIZE, Math.floor(samples.length / step)));
  for (let n = 0; n < output.length; n++) {
    let sum = 0;
    for (let k = n * step; k < (n + 1) * step; k++) sum += samples[k];
    output[n] = sum / step;
  }
  return output;
}

/** Regular crackle has a pitch of its own, so it must go before any filter spreads it. True if it met a sure click. */
function bridgeClicks(samples: Float64Array): boolean {
  const steps = new Float64Array(samples.length);
  for (let n = 1; n < samples.length; n++) steps[n] = samples[n] - samples[n - 1];
  const threshold = CLICK_DEVIATIONS * robustDeviation(steps);
  const clicks: Span[] = [];
  let isSure = false;
  for (let n = 1; n < samples.length; n++) {
    if (Math.abs(steps[n]) <= threshold) continue;
    isSure ||= Math.abs(steps[n]) > SURE_CLICK * threshold;
    clicks.push({ start: Math.max(0, n - CLICK_MARGIN), end: Math.min(samples.length, n + CLICK_MARGIN) });
  }
  for (const click of joinSpans(clicks)) bridge(samples, click);
  return isSure;
}

const isHum = (hertz: number): boolean => HUM_HZ.some((hum) => Math.abs(hertz - hum) < HUM_WIDTH_HZ);

export const powerOf = (peaks: Sound["peaks"]): number => peaks.reduce((sum, { power }) => sum + power, 0);

function analysed(samples: Float64Array, rate: number, fft: FftPlan) {
  const window = hannWindow(samples.length);
  for (let n = 0; n < samples.length; n++) fft.samples[n] = samples[n] * window[n];
  fft.forward();
  const band = new Float64Array(BINS_PER_BAND);
  const spectrum = new Float32Array(Math.ceil(FFT_SIZE / 3) + BINS_PER_BAND);
  const peaks: Sound["peaks"] = [];
  let [noise, floor] = [0, 0];
  for (
    let first = Math.round((LOWEST_NOTE_HZ * FFT_SIZE) / rate);
    first < FFT_SIZE / 3;
    first += band.length
  ) {
    for (let k = 0; k < band.length; k++) band[k] = binPower(fft.spectrum, first + k);
    spectrum.set(band, first);
    const middle = median(band);
    const threshold = PEAK_OVER_MEDIAN * middle;
    floor += (band.length * middle) / Math.LN2;
    for (let k = 0, bin = first; k < band.length; k++, bin++) {
      if (band[k] > threshold && !isHum((bin * rate) / FFT_SIZE)) peaks.push({ bin, power: band[k] });
      else noise += band[k];
    }
  }
  return { peaks, noise, spectrum, floor };
}

function isBlank(samples: Float64Array, quantum: number): boolean {
  return samples.every((value) => Math.abs(value - samples[0]) <= 2 * quantum);
}

export function describeSound(channels: Float64Array[], sampleRate: number, quantum: number): Sound {
  const finite = channels.map(finiteSamples);
  const silent = { level: 0, peaks: [], noise: 0, prominence: 0, hasClick: false, blank: true };
  if (finite.every((samples) => isBlank(samples, quantum))) return silent;
  const step = stepFor(sampleRate);
  const rate = sampleRate / step;
  const lows = finite.map((samples) => decimated(samples, step));
  const hasClick = lows.map(bridgeClicks).includes(true);
  const middles = lows.map((samples) => removeRumble(samples, LOWEST_NOTE_HZ, rate));
  const levels = middles.map(robustDeviation);
  const level = Math.max(...levels);
  const sound = { ...silent, level, hasClick, blank: false };
  // Between clicks laid on digital silence there is nothing to hear.
  if (level < quantum) return sound;
  const loudest = levels.indexOf(level);
  return withKernels((kernels) => {
    const fft = planFft(kernels, FFT_SIZE);
    const { floor, ...between } = analysed(middles[loudest], rate, fft);
    const mayBePulsed = hasClick && between.peaks.length > 0;
    const whole = mayBePulsed ? analysed(decimated(finite[loudest], step), rate, fft) : between;
    const prominence = Math.max(powerOf(between.peaks), powerOf(whole.peaks)) / floor;
    return { ...sound, ...between, prominence };
  });
}
