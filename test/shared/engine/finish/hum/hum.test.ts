import { describe, expect, test } from "vitest";
import { dehummed } from "../../../../../shared/engine/finish/hum/dehummed.ts";
import { findHum, humSchema } from "../../../../../shared/engine/finish/hum/find-hum.ts";
import { marksOf, phaseThrough } from "../../../../../shared/engine/finish/hum/hum.ts";
import { expectSameHoweverRead } from "../../../../support/finish.ts";
import {
  hiss,
  HUM_CASES,
  humFall,
  humOf,
  levelOfPart,
  removeHum,
  runHumCase,
  sounding,
  sumOf,
} from "../../../../support/hum.ts";
import { chord, generate } from "../../../../support/signals.ts";
import { readAll, sourceOf } from "../../../../support/tones.ts";

const RATE = 2000;
const humAndHiss = (seconds, options, rate = RATE) => {
  const [hum, clean] = [humOf(seconds * rate, rate, options).samples, hiss(seconds * rate, 1e-4)];
  return { hum, clean, input: sumOf(hum, clean) };
};

test.each(Object.keys(HUM_CASES))(
  "hum %s falls by 30 dB in every second, and a note keeps its level",
  async (name) => {
    const { worst, leastHarmonic, noteDb } = await runHumCase(
      HUM_CASES[name],
      name.includes("40") ? 8000 : RATE,
    );
    expect(worst).toBeGreaterThan(30);
    expect(leastHarmonic).toBeGreaterThan(30);
    expect(Math.abs(noteDb)).toBeLessThan(0.1);
  },
);

test("hum is followed from one stretch of a long side into the next", async () => {
  const { hum, clean, input } = humAndHiss(60, { hertz: (t) => 50.3 + 0.3 * Math.sin(t / 2) + 0.005 * t });
  const found = await removeHum(RATE, [input]);
  expect(found.hum.lines[0].anchors.length).toBeGreaterThan(1);
  expect(humFall(found.output[0], clean, hum, RATE).worst).toBeGreaterThan(35);
});

test("each channel loses its own hum, also from a mix of them at another rate and phase", async () => {
  const rate = 44_100;
  const left = humAndHiss(4, { hertz: 50.2, harmonics: { 1: 1, 3: 0.3 } }, rate);
  const right = humAndHiss(4, { hertz: 50.2, harmonics: { 2: 1, 4: 0.5 }, seed: 2 }, rate);
  const { hum, output } = await removeHum(rate, [left.input, right.input]);
  expect(hum.hertz).toBeCloseTo(50.2, 2);
  expect(humFall(output[0], left.clean, left.hum, rate).worst).toBeGreaterThan(45);
  expect(humFall(output[1], right.clean, right.hum, rate).worst).toBeGreaterThan(45);
  const mix = left.hum.map((value, t) => 3 * value - (right.hum[t - 20] ?? 0));
  const [rest] = await readAll(dehummed(sourceOf(1.0222 * rate, mix), hum));
  expect(humFall(rest, new Float64Array(mix.length), mix, rate).whole).toBeGreaterThan(40);
});

test("the cutter's hum and the turntable's both go", async () => {
  const cutters = humAndHiss(10, { hertz: 51.3, level: 0.005 });
  const hum = sumOf(cutters.hum, humOf(10 * RATE, RATE, { hertz: 50, seed: 3 }).samples);
  const found = await removeHum(RATE, [sumOf(hum, cutters.clean)]);
  expect(found.hum.lines).toHaveLength(2);
  expect(humFall(found.output[0], cutters.clean, hum, RATE).worst).toBeGreaterThan(30);
});

test("a silent groove lets the hum go from under music that hides it", async () => {
  const { hum, clean } = humAndHiss(8, { hertz: 50.1 });
  const music = sumOf(clean, hiss(8 * RATE, 0.1, 7).fill(0, 0, 2 * RATE));
  const { output } = await removeHum(RATE, [sumOf(music, hum)]);
  expect(humFall(output[0], music, hum, RATE).worst).toBeGreaterThan(30);
});

test("hum that begins after digital silence is found, and the silence stays", async () => {
  const { hum, clean, input } = humAndHiss(10, { hertz: 50 });
  const { output } = await removeHum(RATE, [input.fill(0, 0, 3 * RATE)]);
  const after = (samples) => samples.subarray(4 * RATE);
  expect(humFall(after(output[0]), after(clean), after(hum), RATE).worst).toBeGreaterThan(30);
  expect(Math.max(...output[0].subarray(0, 2 * RATE).map(Math.abs))).toBeLessThan(1e-5);
});

test("a loud tone that happens to lie on a high harmonic is kept", async () => {
  const tone = generate(4 * 4000, (t) => 0.2 * Math.sin((2 * Math.PI * 1000 * t) / 4000 + 1));
  const { hum, output } = await removeHum(4000, [sumOf(tone, humAndHiss(4, { hertz: 50 }, 4000).input)]);
  expect(hum.lines[0].harmonics).not.toContain(20);
  expect(levelOfPart(output[0], tone)).toBeCloseTo(0, 2);
});

test("a choice of mains leaves the other alone", async () => {
  const source = sourceOf(RATE, humAndHiss(4, { hertz: 60 }).input);
  expect(await findHum(source, "50")).toBeNull();
  expect((await findHum(source, "60")).hertz).toBeCloseTo(60, 2);
});

describe("there is no hum in", () => {
  const note = (options) => humAndHiss(6, { level: 0.1, ...options }).input;
  test.each([
    ["hiss", () => hiss(6 * RATE, 0.1)],
    ["digital silence", () => new Float64Array(6 * RATE)],
    ["a constant", () => new Float64Array(6 * RATE).fill(0.5)],
    ["ten milliseconds", () => hiss(20, 0.1)],
    ["a held chord", () => chord(6, { sampleRate: RATE })],
    ["a pedal G from end to end", () => note({ hertz: 49 })],
    ["a soft pedal A from end to end", () => note({ hertz: 55, level: 0.005 })],
    ["a pedal B from end to end", () => note({ hertz: 61.8 })],
    ["a soft, flat G that stops", () => note({ hertz: 48.7, level: sounding(0.5, 4.5, 0.01) })],
    [
      "a looped drum",
      () => generate(6 * RATE, (t) => 0.3 * Math.exp(-(t % 980) / 80) * Math.sin(0.2 * (t % 980))),
    ],
  ])("%s", async (_, samples) => expect(await findHum(sourceOf(RATE, samples()), "auto")).toBeNull());
});

test("the samples are the same however they are read", async () => {
  const source = sourceOf(32_000, humAndHiss(5, { hertz: (t) => 50 + 0.05 * t }, 32_000).input);
  const hum = await findHum(source, "auto");
  await expectSameHoweverRead(() => dehummed(source, hum));
});

test("the stored phase follows the marks, with one knot in five seconds for a steady hum", () => {
  const steady = generate(500, (hop) => 7680.3 * hop);
  expect(phaseThrough(steady, [1, 5]).lags).toHaveLength(8);
  const wandering = steady.map((mark, hop) => mark + 300 * Math.sin(hop / 20));
  const markOf = marksOf(phaseThrough(wandering, [1, 5]));
  expect(Math.max(...wandering.map((mark, hop) => Math.abs(markOf(hop) - mark)))).toBeLessThan(0.4);
});

describe("a stored hum", () => {
  const line = {
    period: 40,
    harmonics: [1, 64],
    knotHops: 2,
    lags: [],
    anchors: [{ from: 0, hop: 1e9, looseness: 0 }],
  };

  test("is refused if its phase would run backwards", () => {
    expect(humSchema.safeParse({ hertz: 50, lines: [line] }).success).toBe(true);
    expect(humSchema.safeParse({ hertz: 50, lines: [{ ...line, lags: [0, -400] }] }).success).toBe(false);
  });

  test.each([0, 10, 700, 5000])("of another recording gives finite samples for %i frames", async (frames) => {
    const hum = humSchema.parse({ hertz: 50, lines: [{ ...line, lags: [64, -64, 64] }] });
    const output = await readAll(dehummed(sourceOf(RATE, hiss(frames, 0.1), new Float64Array(frames)), hum));
    expect(output.map((samples) => samples.filter(Number.isFinite).length)).toEqual([frames, frames]);
  });
});
