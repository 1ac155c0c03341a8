/** Sinusoids through the finish's linear steps, and what comes out. */
import type { AudioSource } from "../../shared/contract/audio.ts";
import { memorySource } from "../../shared/engine/in-memory.ts";
import { generate } from "./signals.ts";

export const FLOAT64 = { kind: "float", bits: 64, validBits: 64 } as const;

export const decibels = (gain: number) => 20 * Math.log10(gain);
export const peakOf = (samples: Float64Array) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

export const sourceOf = (sampleRate: number, ...channels: Float64Array[]) =>
  memorySource({ sampleRate, channels, sampleFormat: FLOAT64 });

export const readAll = (source: AudioSource) => source.read(0, source.info.frames);

/** One channel of any length, computed as it is read. */
export function formulaSource(
  sampleRate: number,
  frames: number,
  valueAt: (frame: number) => number,
): AudioSource {
  return {
    info: { sampleRate, frames, channels: 1, sampleFormat: FLOAT64 },
    read: async (start, length) => [generate(Math.min(length, frames - start), (t) => valueAt(start + t))],
  };
}

/** The complex gain at one frequency, of an impulse response whose time zero is at `origin`. */
export function gainOf(taps: Float64Array, origin: number, cyclesASample: number): [number, number] {
  const omega = 2 * Math.PI * cyclesASample;
  const [turnRe, turnIm] = [Math.cos(omega), -Math.sin(omega)];
  let [cos, sin, re, im] = [Math.cos(omega * origin), Math.sin(omega * origin), 0, 0];
  for (let t = 0; t < taps.length; t++) {
    re += taps[t] * cos;
    im += taps[t] * sin;
    const next = cos * turnRe - sin * turnIm;
    sin = cos * turnIm + sin * turnRe;
    cos = next;
  }
  return [re, im];
}

/** `count` frequencies in equal ratios, with both ends. */
export const sweepOf = (low: number, high: number, count: number) =>
  Array.from({ length: count }, (_, i) => low * (high / low) ** (i / (count - 1)));
