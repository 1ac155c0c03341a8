import { expect, test } from "vitest";
import { ClippingMeter } from "../../../shared/engine/detect/clipping-meter.ts";
import { hiss, joined } from "../../support/grooves.ts";
import { chord, generate, INT16, INT24, quantised, withClicks } from "../../support/signals.ts";

const FLOAT = { kind: "float", bits: 32, validBits: 32 };
const INT8 = { kind: "int", bits: 8, validBits: 8 };
const clipped = (samples, high, low = -high) => samples.map((x) => Math.max(low, Math.min(high, x)));

function loud(seconds, peak, sampleRate = 48_000) {
  const samples = chord(seconds, { sampleRate });
  const largest = samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  return samples.map((x) => (x * peak) / largest);
}

function warningFor(samples, sampleFormat = INT16, sampleRate = 48_000) {
  const meter = new ClippingMeter({ sampleRate, sampleFormat, channels: 2 });
  const stored =
    sampleFormat.kind === "int" ? quantised(samples, sampleFormat.bits) : samples.map(Math.fround);
  for (let start = 0; start < stored.length; start += sampleRate) {
    const part = stored.subarray(start, start + sampleRate);
    meter.add([new Float64Array(part.length), part], start);
  }
  return meter.warning;
}

test.each([
  [0.9999, INT16, 44_100, "0.0"],
  [0.05, INT16, 96_000, "-26.0"],
  [0.5, INT8, 22_050, "-6.0"],
  [0.01, INT24, 192_000, "-40.0"],
  [2, FLOAT, 48_000, "6.0"],
])("clipping at %f is named, with its level: %j at %i Hz", (level, format, rate, decibels) => {
  expect(warningFor(clipped(loud(1, 2 * level, rate), level), format, rate)).toContain(`at ${decibels} dBFS`);
});

test("clipping is found on one side only, under louder clicks, under dither, and in one moment of a side", () => {
  const music = loud(1, 0.5);
  const dither = hiss(music.length, 0.4 / 32_768);
  expect(warningFor(clipped(music, 1, -0.3))).toMatch(/clipping/);
  expect(warningFor(withClicks(clipped(music, 0.25), [5000, 17_000, 29_000, 41_000]))).toMatch(/clipping/);
  expect(warningFor(clipped(music, 0.3).map((x, t) => x + dither[t]))).toMatch(/clipping/);
  const side = joined(loud(6, 0.9), loud(1, 0.3), clipped(loud(0.1, 0.8), 0.4), loud(1, 0.3));
  expect(warningFor(side)).toMatch(/from 0:07\S* to 0:07/);
});

test.each([
  ["music", loud(2, 0.99)],
  ["a square wave", generate(48_000, (t) => (t % 200 < 100 ? 0.5 : -0.5))],
  ["pulses in digital silence", generate(48_000, (t) => (t % 200 < 20 ? 0.9 : 0))],
  ["a low tone, which rounding flattens", generate(96_000, (t) => 0.05 * Math.sin((2 * Math.PI * t) / 1600))],
  ["a steady offset", generate(48_000, () => 0.25)],
  ["hiss on an offset", hiss(480_000, 0.002).map((x) => x + 0.02)],
  [
    "one click that overloads as it rings",
    clipped(
      loud(1, 0.3).map(
        (x, t) => x + (t < 9000 ? 0 : 9 * Math.exp((9000 - t) / 200) * Math.sin((t - 9000) / 6)),
      ),
      0.9999,
    ),
  ],
])("%s is not clipping", (_, samples) => {
  for (const format of [INT8, INT16, INT24, FLOAT]) expect(warningFor(samples, format)).toBeUndefined();
});
