/** Tells music from an empty groove, whose noise is steady and has a smooth spectrum. */
import type { Span } from "../../../contract/alarm.ts";
import { fftSizeFor, powerSpectrum } from "../../../engine/dsp/fft.ts";
import { median, quantile } from "../../../engine/dsp/statistics.ts";
import { hannWindow } from "../../../engine/model/block-model.ts";
import { decibels, type View } from "./view.ts";

const FRAME_SECONDS = 0.08;
/** Above rumble and the strongest lines of hum. */
const BAND_HERTZ = { from: 200, to: 3000, width: 400 };
/** In dB. In a band of noise the mean power is 1.6 dB above the median. */
const PEAKY = 6;
/** As a ratio of power: the louder cells over the quieter, in drums or speech. Clicks are too brief to count. */
const UNSTEADY = 10;

function peakinessOf(frame: Float64Array, sampleRate: number): number {
  const window = hannWindow(frame.length);
  const power = powerSpectrum(frame.map((value, t) => value * window[t]));
  const binOf = (hertz: number): number => Math.round((hertz * frame.length) / sampleRate);
  const { from, to, width } = BAND_HERTZ;
  const excesses: number[] = [];
  for (let hertz = from; hertz < Math.min(to, sampleRate / 2 - width); hertz += width) {
    const band = power.subarray(binOf(hertz), binOf(hertz + width));
    excesses.push(decibels(band.reduce((sum, value) => sum + value) / band.length) - decibels(median(band)));
  }
  return Math.max(...excesses);
}

export function holdsMusic({ start, end }: Span, { restored, slopes, cell, sampleRate }: View): boolean {
  const cells = slopes.subarray(Math.floor(start / cell), Math.floor(end / cell));
  if (quantile(cells, 0.8) > UNSTEADY * quantile(cells, 0.2)) return true;
  const size = fftSizeFor(FRAME_SECONDS * sampleRate);
  const frames: number[] = [];
  for (let to = Math.floor(end); to - size >= start; to -= size)
    frames.push(peakinessOf(restored.subarray(to - size, to), sampleRate));
  return quantile(frames, 0.7) > PEAKY;
}
