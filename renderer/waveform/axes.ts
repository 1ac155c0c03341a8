/** Ticks and labels for time, amplitude and frequency. */
import type { Span } from "../../shared/contract/alarm.ts";
import { type FrequencyAxis, heightOn } from "../../shared/contract/frequency-axis.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { parseTime } from "../../shared/time.ts";

/** 1:02.345, or 1:00:02.345 from an hour on. */
export function formatPosition(frame: number, sampleRate: number, decimals: number = 3): string {
  const unit = 10 ** decimals;
  const units = Math.round((frame / sampleRate) * unit);
  const minutes = Math.floor(units / (60 * unit));
  const seconds = ((units % (60 * unit)) / unit).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  if (minutes < 60) return `${minutes}:${seconds}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${seconds}`;
}

/** Reads what `formatPosition` writes, or plain seconds, with a point or a comma. */
export function parsePosition(text: string, sampleRate: number): number | undefined {
  const seconds = parseTime(text);
  return seconds === undefined ? undefined : Math.round(sampleRate * seconds);
}

export const decimalsOfMs = (ms: number): number => (ms < 10 ? 2 : ms < 100 ? 1 : 0);

export function formatDuration(frames: number, sampleRate: number): string {
  const ms = (1000 * frames) / sampleRate;
  if (ms >= 1000) return formatPosition(frames, sampleRate);
  return `${ms.toFixed(decimalsOfMs(ms))} ms`;
}

/** "8.0 s", or "1.00 ms" where tenths of a second would say too little. */
export function formatSpanLength(frames: number, sampleRate: number): string {
  return frames < sampleRate ? formatDuration(frames, sampleRate) : `${(frames / sampleRate).toFixed(1)} s`;
}

/** Seconds between labels, and the ticks that divide them. */
const TIME_STEPS = [
  ...[1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1].flatMap((unit) => [
    [unit, 5],
    [2 * unit, 4],
    [5 * unit, 5],
  ]),
  ...[1, 60].flatMap((unit) => [
    [10 * unit, 5],
    [15 * unit, 3],
    [30 * unit, 3],
    [60 * unit, 4],
    [120 * unit, 4],
    [300 * unit, 5],
  ]),
];
const LABEL_SPACING = 96;

export interface Tick {
  frame: number;
  label?: string;
}

export function timeTicks(view: Span, sampleRate: number, width: number): Tick[] {
  const least = ((spanLength(view) / sampleRate) * LABEL_SPACING) / width;
  const [step, parts] = TIME_STEPS.find(([seconds]) => seconds >= least) ?? [
    3600 * Math.ceil(least / 3600),
    1,
  ];
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const frames = (step * sampleRate) / parts;
  const ticks: Tick[] = [];
  for (let n = Math.floor(view.start / frames / parts) * parts; n * frames <= view.end; n++) {
    const frame = n * frames;
    ticks.push({ frame, label: n % parts === 0 ? formatPosition(frame, sampleRate, decimals) : undefined });
  }
  return ticks;
}

const ROUND_HERTZ = [1, 10, 100, 1000, 10_000, 100_000].flatMap((unit) => [unit, 2 * unit, 5 * unit]);
const FREQUENCY_SPACING = 15;

/** Round frequencies to mark on an axis `height` pixels tall, and how far each lies above its foot. */
export function frequencyTicks(axis: FrequencyAxis, height: number): { label: string; offset: number }[] {
  const { scale, lowHz, highHz } = axis;
  const range = highHz - lowHz;
  const step = ROUND_HERTZ.find((hertz) => (hertz * height) / range >= FREQUENCY_SPACING) ?? range;
  const isEven = scale === "linear" || highHz < (scale === "mixed" ? 4000 : 0) || highHz < 4 * lowHz;
  const first = Math.floor(lowHz / step) + 1;
  const candidates = isEven
    ? Array.from({ length: Math.ceil(range / step) }, (_, n) => (first + n) * step)
    : ROUND_HERTZ.filter((hertz) => scale !== "mixed" || hertz >= 1000);
  const ticks = [];
  let below = 6 - FREQUENCY_SPACING;
  for (const hertz of candidates) {
    const offset = height * heightOn(axis, hertz);
    if (offset - below < FREQUENCY_SPACING - 1e-6 || offset > height - 6) continue;
    ticks.push({ label: hertz < 1000 ? `${hertz} Hz` : `${hertz / 1000} kHz`, offset });
    below = offset;
  }
  return ticks;
}

/** Levels in dBFS to mark in a lane, and how many pixels each lies from its centre line. */
export function amplitudeTicks(gain: number, halfHeight: number): { decibels: number; offset: number }[] {
  const spacing = 18;
  const ticks = [];
  let above = halfHeight + spacing / 2;
  for (let decibels = 6; decibels > -150; decibels -= 3) {
    const offset = 10 ** (decibels / 20) * gain * halfHeight;
    if (offset < spacing) break;
    if (above - offset < spacing) continue;
    ticks.push({ decibels, offset });
    above = offset;
  }
  return ticks;
}
