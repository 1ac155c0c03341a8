import { expect, test } from "vitest";
import { suggestSpeeds } from "../../../../../shared/engine/finish/pitch/suggest-speed.ts";
import { findTuning } from "../../../../../shared/engine/finish/pitch/tuning.ts";
import { hiss, humOf, sumOf } from "../../../../support/hum.ts";
import { generate } from "../../../../support/signals.ts";
import { sourceOf } from "../../../../support/tones.ts";

const RATE = 8000;
const FRAMES = 4 * RATE;
const HARMONICS = { 1: 1, 2: 0.5, 3: 0.3 };
const voice = (hertz) => humOf(FRAMES, RATE, { hertz, level: 0.1, harmonics: HARMONICS }).samples;
const tuningOf = (...parts) => findTuning(sourceOf(RATE, sumOf(hiss(FRAMES, 0.003), ...parts)));
const humAt = (...fundamentals) => ({
  hertz: fundamentals[0],
  lines: fundamentals.map((hertz) => ({ period: RATE / hertz })),
});

test.each([-47, -20, 0, 38])(
  "a tune played %i cents off is measured within a cent, over hum",
  async (cents) => {
    const tune = voice(
      (t) => 440 * 2 ** ([0, -5, 3, 7, -2, -9, 2, 0, 0][Math.floor(2 * t)] / 12 + cents / 1200),
    );
    const tuning = await tuningOf(tune, humOf(FRAMES, RATE, { hertz: 50, level: 0.03 }).samples);
    expect(Math.abs(tuning.cents - cents)).toBeLessThan(1);
    expect(tuning.confidence).toBeGreaterThan(0.9);
  },
);

test.each([
  ["a gliding voice", () => voice((t) => 180 + 50 * Math.sin(7 * t))],
  ["drums", () => generate(FRAMES, (t) => 0.5 * Math.exp(-(t % 4000) / 300) * Math.sin(0.15 * (t % 4000)))],
  ["hum", () => humOf(FRAMES, RATE, { hertz: 60, level: 0.1 }).samples],
  ["hiss", () => hiss(FRAMES, 0.1, 2)],
])("there is no tuning in %s", async (_, samples) => expect(await tuningOf(samples())).toBeNull());

test.each([0, 80, FRAMES])("there is no tuning in %i frames of silence", async (frames) => {
  expect(await findTuning(sourceOf(RATE, new Float64Array(frames)))).toBeNull();
});

test("sharp music is slowed, with a word on semitones and old pitch", () => {
  const [suggestion] = suggestSpeeds({ cents: 38, confidence: 0.9 }, null);
  expect(suggestion).toMatchObject({ from: "tuning", speed: 0.9783 });
  expect(suggestion.reason).toMatch(/38 cents above.*nearest semitone.*pitch standards/);
});

test("only hum that lies off the mains suggests a speed, and halfway between them it suggests two", () => {
  const speedsOf = (hum) => suggestSpeeds(null, hum).map(({ speed }) => speed);
  expect(speedsOf(humAt(50.05))).toEqual([]);
  expect(speedsOf(humAt(48.91))).toEqual([1.0223]);
  expect(speedsOf(humAt(60, 61.2))).toEqual([0.9804]);
  expect(speedsOf(humAt(54.5))).toEqual([0.9174, 1.1009]);
});
