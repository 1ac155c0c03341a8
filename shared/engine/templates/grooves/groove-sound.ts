/** What a moment of audio sounds like between its clicks: how loud, and whether it has a pitch. */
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
const BINS_PER_BAND = 32;
/** A bin of noise exceeds its band's median this many times with probability 2^-16. */
const PEAK_OVER_MEDIAN = 16;

export interface Sound {
  /** The robust deviation of the loudest channel's middle frequencies. */
  level: number;
  /** The share of their power that lies in narrow peaks. */
  tonality: number;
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

/** Regular crackle has a pitch of its own, so it must go before any filter spreads it. Works in place. */
function withoutClicks(samples: Float64Array): Float64Array {
  const steps = new Float64Array(samples.length);
  for (let n = 1; n < samples.length; n++) steps[n] = samples[n] - samples[n - 1];
  const threshold = CLICK_DEVIATIONS * robustDeviation(steps);
  const clicks: Span[] = [];
  for (let n = 1; n < samples.length; n++) {
    if (Math.abs(steps[n]) <= threshold) continue;
    clicks.push({ start: Math.max(0, n - CLICK_MARGIN), end: Math.min(samples.length, n + CLICK_MARGIN) });
  }
  for (const click of joinSpans(clicks)) bridge(samples, click);
  return samples;
}

const isHum = (hertz: number): boolean => HUM_HZ.some((hum) => Math.abs(hertz - hum) < HUM_WIDTH_HZ);

function tonalityOf(samples: Float64Array, rate: number, fft: FftPlan): number {
  const window = hannWindow(samples.length);
  for (let n = 0; n < samples.length; n++) fft.samples[n] = samples[n] * window[n];
  fft.forward();
  const band = new Float64Array(BINS_PER_BAND);
  let total = 0;
  let peaks = 0;
  for (let bin = Math.round((LOWEST_NOTE_HZ * FFT_SIZE) / rate); bin < FFT_SIZE / 3; bin += band.length) {
    for (let k = 0; k < band.length; k++) band[k] = binPower(fft.spectrum, bin + k);
    const threshold = PEAK_OVER_MEDIAN * median(band);
    for (let k = 0; k < band.length; k++) {
      total += band[k];
      if (band[k] > threshold && !isHum(((bin + k) * rate) / FFT_SIZE)) peaks += band[k];
    }
  }
  return total > 0 ? peaks / total : 0;
}

function isBlank(samples: Float64Array, quantum: number): boolean {
  return samples.every((value) => Math.abs(value - samples[0]) <= 2 * quantum);
}

export function describeSound(channels: Float64Array[], sampleRate: number, quantum: number): Sound {
  const finite = channels.map(finiteSamples);
  if (finite.every((samples) => isBlank(samples, quantum))) return { level: 0, tonality: 0, blank: true };
  const step = stepFor(sampleRate);
  const rate = sampleRate / step;
  const middles = finite.map((samples) =>
    removeRumble(withoutClicks(decimated(samples, step)), LOWEST_NOTE_HZ, rate),
  );
  const levels = middles.map(robustDeviation);
  const level = Math.max(...levels);
  // Between clicks laid on digital silence there is nothing to hear.
  if (level < quantum) return { level, tonality: 0, blank: false };
  const loudest = middles[levels.indexOf(level)];
  const tonality = withKernels((kernels) => tonalityOf(loudest, rate, planFft(kernels, FFT_SIZE)));
  return { level, tonality, blank: false };
}
