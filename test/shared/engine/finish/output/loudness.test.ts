import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../../../shared/engine/dsp/random.ts";
import { kWeightingTerms } from "../../../../../shared/engine/finish/output/k-weighting.ts";
import { kWeighting, loudnessOf, measure } from "../../../../../shared/engine/finish/output/loudness.ts";
import { peakMeter } from "../../../../../shared/engine/finish/output/true-peak.ts";
import { windowedSinc } from "../../../../../shared/engine/finish/output/windowed-sinc.ts";
import { ffmpegLoudness, swellingNoise } from "../../../../support/signal-errors.ts";
import { generate } from "../../../../support/signals.ts";
import { decibels, peakOf, sourceOf } from "../../../../support/tones.ts";

const RATE = 48_000;
const loudness = async (rate, ...channels) => loudnessOf([await measure(sourceOf(rate, ...channels))]);
const expectWithin = (got, wanted, tolerance, name) =>
  expect(Math.abs(got - wanted), name).toBeLessThanOrEqual(tolerance);

/** A 1 kHz sine, in parts of [seconds, dBFS]. */
function tone(...parts) {
  const samples = new Float64Array(Math.round(RATE * parts.reduce((sum, [seconds]) => sum + seconds, 0)));
  let start = 0;
  for (const [seconds, db] of parts) {
    const tenth = generate(RATE / 100, (t) => 10 ** (db / 20) * Math.sin((2 * Math.PI * 1000 * t) / RATE));
    for (let i = 0; i < Math.round(100 * seconds); i++, start += tenth.length) samples.set(tenth, start);
  }
  return samples;
}

const stereo = (...parts) => {
  const samples = tone(...parts);
  return loudness(RATE, samples, samples);
};
const repeated = (times, ...parts) => Array(times).fill(parts).flat();

describe("EBU Tech 3341", () => {
  test.each([
    [1, -23, [[20, -23]]],
    [2, -33, [[20, -33]]],
    [
      3,
      -23,
      [
        [10, -36],
        [60, -23],
        [10, -36],
      ],
    ],
    [
      4,
      -23,
      [
        [10, -72],
        [10, -36],
        [60, -23],
        [10, -36],
        [10, -72],
      ],
    ],
    [
      5,
      -23,
      [
        [20, -26],
        [20.1, -20],
        [20, -26],
      ],
    ],
  ])("case %i is %i LUFS", async (_, lufs, parts) =>
    expectWithin((await stereo(...parts)).integrated, lufs, 0.1),
  );

  test("case 6 weighs five channels, and the low-frequency one counts for nothing", async () => {
    const [front, centre, back] = [-28, -24, -30].map((db) => tone([2, db]));
    expectWithin((await loudness(RATE, front, front, centre, back, back)).integrated, -23, 0.1);
    expectWithin((await loudness(RATE, front, front, centre, centre, back, back)).integrated, -23, 0.1);
  });

  test("cases 9 and 12 fill the short-term and momentary windows to -23 LUFS", async () => {
    expectWithin((await stereo(...repeated(5, [1.34, -20], [1.66, -30]))).maxShortTerm, -23, 0.1);
    expectWithin((await stereo(...repeated(25, [0.18, -20], [0.22, -30]))).maxMomentary, -23, 0.1);
  });

  test.each([
    [15, 4, 0, 0.5],
    [16, 4, 45, 0.5],
    [17, 6, 60, 0.5],
    [18, 8, 67.5, 0.5],
    [19, 4, 45, 1.41],
  ])("case %i has its sine's true peak", async (_, period, degrees, size) => {
    const fade = (t) => Math.min(1, t / 480, (4799 - t) / 480);
    const samples = generate(
      4800,
      (t) => size * fade(t) * Math.sin(2 * Math.PI * (t / period + degrees / 360)),
    );
    const { truePeak, samplePeak } = await measure(sourceOf(RATE, samples));
    expectWithin(decibels(truePeak), decibels(size), 0.01);
    expect(samplePeak).toBe(peakOf(samples));
  });
});

test.each([
  [1, 10, [-20, -30]],
  [2, 5, [-20, -15]],
  [3, 20, [-40, -20]],
  [4, 15, [-50, -35, -20, -35, -50]],
])("EBU Tech 3342's case %i has a range of %i LU", async (_, range, levels) => {
  expectWithin((await stereo(...levels.map((db) => [20, db]))).range, range, 0.1);
});

test("at 48 kHz the filter has the coefficients of BS.1770", () => {
  const table = [
    1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585,
    -1.99004745483398, 0.99007225036621,
  ];
  kWeightingTerms(RATE).forEach((term, i) => expect(term).toBeCloseTo(table[i], 9));
});

test.each([20, 100, 1000, 2000, 10_000])("kWeighting is the meter's gain at %i Hz", async (hertz) => {
  const { energies } = await measure(
    sourceOf(
      RATE,
      generate(RATE / 2, (t) => Math.sin((2 * Math.PI * hertz * t) / RATE)),
    ),
  );
  expectWithin(10 * Math.log10((2 * energies[4]) / kWeighting(hertz)), 0, 0.02);
});

test.each([
  [44_100, 1],
  [96_000, 2],
  [8000, 6],
])("at %i Hz with %i channels it reads as ffmpeg does, and its peak is no lower", async (rate, count) => {
  const channels = swellingNoise(8, rate, count, rate);
  const [got, { maxTruePeak, range, ...levels }] = [
    await loudness(rate, ...channels),
    ffmpegLoudness(channels, rate),
  ];
  for (const [name, value] of Object.entries(levels)) expectWithin(got[name], value, 0.03, name);
  expectWithin(got.range, range, 0.1);
  expect(got.maxTruePeak).toBeGreaterThan(maxTruePeak - 0.01);
  expect(got.maxTruePeak).toBeLessThan(maxTruePeak + 0.5);
});

test("nor is its peak lower where the audio starts at full level", async () => {
  const square = generate(22_050, (t) => (Math.sin(t / 17) > 0 ? 0.8 : -0.8));
  const { maxTruePeak } = await loudness(44_100, square);
  expect(maxTruePeak).toBeGreaterThan(ffmpegLoudness([square], 44_100).maxTruePeak - 0.01);
});

test("the peak's search skips nothing that a search of every phase finds, however the audio is cut", () => {
  const weightAt = windowedSinc(0.5, 16, 9);
  const rows = Array.from({ length: 64 }, (_, phase) =>
    generate(32, (tap) => weightAt(phase / 64 + 15 - tap)),
  );
  const random = seededRandom(5);
  for (let run = 0; run < 30; run++) {
    const [omega, noise] = [Math.PI * random.uniform() ** 2, random.uniform() ** 6];
    const fade = (t) => (t < 32 ? 0 : run % 2 ? 1 : Math.sin((Math.PI * t) / 300) ** 0.5);
    const samples = generate(300, (t) => fade(t) * (Math.sin(omega * t) + noise * random.normal()));
    const padded = Float64Array.of(...Array(32).fill(0), ...samples, ...Array(32).fill(0));
    let wanted = 0;
    for (const row of rows) {
      const total = row.reduce((sum, weight) => sum + weight);
      for (let t = 0; t + 32 <= padded.length; t++) {
        let sum = 0;
        for (let tap = 0; tap < 32; tap++) sum += row[tap] * padded[t + tap];
        wanted = Math.max(wanted, Math.abs(sum / total));
      }
    }
    const meter = peakMeter(1);
    for (const piece of [samples.subarray(0, 7 * run), samples.subarray(7 * run)]) meter.add([piece]);
    expect(meter.end().truePeak).toBeCloseTo(wanted, 9);
  }
});

test("readings join into the whole, and a gain moves the absolute gate as it would the audio", async () => {
  const samples = tone([4, -60], [4, -68]);
  const halves = [samples.subarray(0, 4 * RATE), samples.subarray(4 * RATE)];
  const readings = await Promise.all(halves.map((half) => measure(sourceOf(RATE, half))));
  const wanted = await loudness(
    RATE,
    samples.map((value) => 10 * value),
  );
  const got = loudnessOf(readings, 20);
  for (const name of ["integrated", "range", "maxMomentary", "maxShortTerm"])
    expectWithin(got[name], wanted[name], 0.01, name);
  expect(loudnessOf(readings).integrated + 20).toBeGreaterThan(got.integrated + 1);
});

test("values that the audio is too quiet or too short for are absent", async () => {
  expect(await loudness(RATE, new Float64Array(4 * RATE))).toEqual({});
  expect(await loudness(RATE, new Float64Array(0))).toEqual({});
  expect(loudnessOf([])).toEqual({});
  expect(Object.keys(await stereo([0.39, -20]))).toEqual(["maxTruePeak"]);
  expect(Object.keys(await stereo([0.4, -20]))).toEqual(["integrated", "maxTruePeak", "maxMomentary"]);
  expect((await stereo([1, -80])).integrated).toBeUndefined();
});

test.each([1600, 11_025, 45_080.4])("a rate of %d Hz has ten steps a second", async (rate) => {
  const samples = generate(Math.ceil(10 * rate), (t) => Math.sin((2 * Math.PI * 200 * t) / rate));
  const { energies } = await measure(sourceOf(rate, samples));
  expect(energies).toHaveLength(100);
  expectWithin(10 * Math.log10((2 * energies[99]) / kWeighting(200)), 0, rate < 8000 ? 1.5 : 0.2);
});
