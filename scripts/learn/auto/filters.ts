/** Simple processing for training mixtures, all at 48 kHz. */
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { removeRumble } from "../../../shared/engine/templates/grooves/rumble.ts";

export const RATE = 48_000;

export function rms(x: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < x.length; t++) sum += x[t] * x[t];
  return Math.sqrt(sum / x.length);
}

export const peakOf = (x: Float64Array): number =>
  x.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-12);
export const highPassed = (x: Float64Array, hz: number): Float64Array => removeRumble(x, hz, RATE);

export function addAt(
  target: Float64Array,
  position: number,
  wave: ArrayLike<number>,
  gain = 1,
): Float64Array {
  const end = Math.min(wave.length, target.length - position);
  for (let t = Math.max(0, -position); t < end; t++) target[position + t] += gain * wave[t];
  return target;
}

export const scaled = (x: Float64Array, gain: number): Float64Array =>
  addAt(new Float64Array(x.length), 0, x, gain);
export const atSpeed = (x: Float64Array, speed: number): Float64Array =>
  speed === 1 ? x : resample(x, Math.round(RATE * speed * 147), RATE * 147);

export function onePole(x: Float64Array, hz: number): Float64Array {
  const keep = Math.exp((-2 * Math.PI * hz) / RATE);
  const y = new Float64Array(x.length);
  for (let t = 0, state = 0; t < x.length; t++) y[t] = state = keep * state + 1e-20 + (1 - keep) * x[t];
  return y;
}

/** Multiplies what lies above `hz` by `gain`. */
export const shelved = (x: Float64Array, hz: number, gain: number): Float64Array =>
  addAt(scaled(x, gain), 0, onePole(x, hz), 1 - gain);

export function resonated(x: Float64Array, hz: number, bandwidthHz: number): Float64Array {
  const radius = Math.exp((-Math.PI * bandwidthHz) / RATE);
  const [a1, a2] = [2 * radius * Math.cos((2 * Math.PI * hz) / RATE), -radius * radius];
  const y = new Float64Array(x.length);
  for (let t = 0, y1 = 0, y2 = 0; t < x.length; t++) {
    y[t] = x[t] + 1e-20 + a1 * y1 + a2 * y2;
    y2 = y1;
    y1 = y[t];
  }
  return y;
}
