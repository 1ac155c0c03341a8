import fc from "fast-check";
import { expect, test } from "vitest";
import { matchingGainDb } from "../../../../shared/engine/finish/advice.ts";
import { openListening } from "../../../../shared/engine/finish/listening.ts";
import { copyOf, openCut, timelineOf } from "../../../../shared/engine/finish/output/copy.ts";
import { excerptOf } from "../../../../shared/engine/finish/output/cut.ts";
import { loudnessOf, measure } from "../../../../shared/engine/finish/output/loudness.ts";
import { Timeline } from "../../../../shared/engine/finish/output/timeline.ts";
import { planFinish } from "../../../../shared/engine/finish/plan.ts";
import { answer } from "../../../../shared/engine/finish/questions.ts";
import { memorySource } from "../../../../shared/engine/in-memory.ts";
import { expectSameHoweverRead } from "../../../support/finish.ts";
import { arProcess, chord, differences, generate, INT16, quantised } from "../../../support/signals.ts";
import { decibels, peakOf, readAll } from "../../../support/tones.ts";

const RATE = 16_000;
const sourceOf = (...channels) =>
  memorySource({ sampleRate: RATE, channels: channels.map((each) => quantised(each)), sampleFormat: INT16 });
const walls = sourceOf(
  chord(3, { sampleRate: RATE, hiss: 0.003 }),
  chord(3, { sampleRate: RATE, seed: 2, hiss: 0.003 }),
);
const sine = (hertz, size = 0.1) =>
  generate(3 * RATE, (t) => size * Math.sin((2 * Math.PI * hertz * t) / RATE));
const rmsOf = (samples) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

async function finished(source, settings, { starts = [0], trims = [], rate = RATE, keptNoise } = {}) {
  const { info } = source;
  const tracks = starts.map((start, i) => ({ id: i + 1, start, end: starts[i + 1] ?? info.frames }));
  const learn = (question) => answer(source, question);
  const side = { name: "a.wav", info, tracks, keptNoise };
  const { plan, warnings } = await planFinish({ settings, bypassed: [], trims }, side, learn);
  const cut = openCut(source, plan, rate);
  const readings = [];
  for (const { at } of timelineOf(plan, RATE, rate).placed) readings.push(await measure(excerptOf(cut, at)));
  return {
    plan,
    warnings,
    learn,
    copy: (request = {}) => copyOf({ master: info, plan, cut, readings }, request),
  };
}

test.each([
  ["lateral", (left, right) => (left + right) / 2],
  ["vertical", (left, right) => (left - right) / 2],
  ["left", (left) => left],
  ["right", (_, right) => right],
])("channels=%s is its formula, rounded and not dithered", async (channels, mix) => {
  const [left, right] = await readAll(walls);
  const copy = (await finished(walls, { channels })).copy();
  expect(await readAll(copy.audio)).toEqual([quantised(left.map((value, t) => mix(value, right[t])))]);
  expect(copy.dithered).toBe(false);
});

test("a trim and its fades leave every other sample as it was", async () => {
  const [original] = await walls.read(8000, 32_000);
  const copy = (await finished(walls, { trim: "0.5-2.5", "fade-in": "0.25", "fade-out": "0.5" })).copy();
  const [samples] = await readAll(copy.audio);
  expect(samples).toHaveLength(32_000);
  expect(differences(samples, original).filter((t) => t >= 4000 && t < 24_000)).toEqual([]);
  for (const t of [0, 1000, 2000, 3000])
    expect(samples[t]).toBeCloseTo((original[t] * (1 - Math.cos((Math.PI * t) / 4000))) / 2, 4);
  expect(peakOf(samples.subarray(-20))).toBeLessThan(1e-4);
});

test("a preamplifier's curve is undone at the transfer's speed, and the disc's applied at the right one", async () => {
  const gainAt = (hertz) => Math.hypot(1, 1000 / 1590) / Math.hypot(1, hertz / 1590);
  const settings = { "undo-curve": "treble:1590", speed: "2", curve: "treble:1590" };
  const [samples] = await readAll((await finished(sourceOf(sine(2000)), settings)).copy().audio);
  expect(samples).toHaveLength(1.5 * RATE);
  expect(decibels((rmsOf(samples.subarray(8000, 16_000)) * Math.SQRT2) / 0.1)).toBeCloseTo(
    decibels(gainAt(4000) / gainAt(2000)),
    1,
  );
});

const EVERY_STEP = {
  channels: "best",
  speed: "+3%",
  curve: "hmv",
  rumble: "30",
  hiss: "8",
  noise: "0-1",
  fade: "0.1",
};

test("a copy is the same however it is read, and its tracks join to make the side", async () => {
  const { copy } = await finished(
    walls,
    { ...EVERY_STEP, loudness: "-20" },
    { starts: [0, 20_001], rate: 11_025 },
  );
  await expectSameHoweverRead(() => copy().audio);
  const [[side], [first], [second]] = await Promise.all(
    [[0, 1], [0], [1]].map((pieces) => readAll(copy({ pieces }).audio)),
  );
  expect(differences(side, Float64Array.from([...first, ...second]))).toEqual([]);
});

test("what is played is what is exported, and with the hiss that was removed makes up the rest", async () => {
  const settings = {
    channels: "lateral",
    curve: "aes",
    hiss: "8",
    noise: "0-1",
    trim: "1-",
    loudness: "-20",
  };
  const { plan, copy } = await finished(walls, settings);
  const { gainsDb, audio } = copy({ lossy: true });
  const heard = (steps, take) =>
    openListening(walls, { ...plan, steps }, { take, gainsDb }).read(0, 3 * RATE);
  const [left, right] = await heard(plan.steps, "finished");
  expect(differences(left.subarray(RATE), (await readAll(audio))[0])).toEqual([]);
  expect([differences(left, right), peakOf(left.subarray(0, RATE))]).toEqual([[], 0]);
  const [[hiss], [before]] = [
    await heard(plan.steps, "hiss"),
    await heard(plan.steps.slice(0, -1), "finished"),
  ];
  expect(peakOf(hiss)).toBeGreaterThan(1e-3);
  expect(peakOf(before.map((value, t) => value - left[t] - hiss[t]))).toBeLessThan(1e-12);
});

test("one gain keeps the tracks' balance, and a gain for each brings each to the target", async () => {
  const source = sourceOf(sine(1000).map((value, t) => (t < 24_000 ? value : value / 2)));
  const levels = async (gain) => {
    const { copy } = await finished(source, { loudness: "-20", gain }, { starts: [0, 24_000] });
    const audios = [[0], [1], [0, 1]].map((pieces) => copy({ pieces }).audio);
    return Promise.all(audios.map(async (audio) => loudnessOf([await measure(audio)]).integrated));
  };
  const [first, second, side] = await levels("side");
  expect(first - second).toBeCloseTo(6.02, 1);
  expect(side).toBeCloseTo(-20, 1);
  for (const level of await levels("track")) expect(level).toBeCloseTo(-20, 1);
});

test.each([
  [{ curve: "riaa" }, {}, /lowered by [\d.]+ dB, as it would clip/],
  [{}, { lossy: true }, /as it would clip as MP3/],
  [
    { loudness: "-5" },
    {},
    /lowered by [\d.]+ dB to -[\d.]+ LUFS, not -5, as its true peak would pass -1 dBTP/,
  ],
])("%j %j is lowered with a warning, never clipped", async (settings, request, warning) => {
  const copy = (await finished(sourceOf(sine(40, 0.98)), settings)).copy(request);
  expect(copy.warnings).toEqual([expect.stringMatching(warning)]);
  const peakDb = decibels(peakOf((await readAll(copy.audio))[0]));
  expect(peakDb).toBeLessThan(-1);
  expect(peakDb).toBeGreaterThan(-2);
});

test("silence is given no gain, and says so", async () => {
  const copy = (await finished(sourceOf(new Float64Array(RATE)), { loudness: "-16", hiss: "10" })).copy();
  expect(copy.gainsDb).toEqual([0]);
  expect(copy.warnings).toEqual([expect.stringContaining("too quiet")]);
});

test("the matching gain gives the finish the loudness of the flat audio", async () => {
  const source = sourceOf(arProcess([0.9], 3 * RATE), arProcess([0.9], 3 * RATE, { seed: 2 }));
  const { plan, learn } = await finished(source, { channels: "lateral", curve: "nab", rumble: "40" });
  const matched = openListening(source, plan, {
    take: "finished",
    gainsDb: [await matchingGainDb(plan, learn)],
  });
  const [flat, heard] = [loudnessOf([await measure(source)]), loudnessOf([await measure(matched)])];
  expect(Math.abs(heard.integrated - flat.integrated)).toBeLessThan(0.3);
});

test("with no silent groove the source's noise is used, and with neither it says that it used the music", async () => {
  const keptNoise = () => ({ all: { hertz: [0, 8000], db: [[-90, -90]] } });
  const withSource = await finished(walls, { hiss: "6" }, { keptNoise });
  expect([withSource.plan.steps[0].values.from, withSource.warnings]).toEqual(["source", []]);
  expect((await finished(walls, { hiss: "6" })).warnings).toEqual([
    expect.stringContaining("quietest moments"),
  ]);
  await expect(finished(walls, { hiss: "6", noise: "source" })).rejects.toThrow("a.wav: no noise is kept");
});

test("a marker keeps its place in the music through speed and cuts, and goes with what is cut", () => {
  const edges = fc
    .uniqueArray(fc.nat(100_000), { minLength: 4, maxLength: 4 })
    .map((all) => all.sort((a, b) => a - b));
  fc.assert(
    fc.property(
      edges,
      fc.double({ min: 1, max: 4, noNaN: true }),
      fc.nat(100_000),
      ([a, b, c, d], ratio, position) => {
        const pieces = [
          { start: a, end: b },
          { start: c, end: d },
        ];
        const followed = new Timeline(pieces, 1, ratio).followed([{ position, length: 0, name: "x" }]);
        const index = pieces.findIndex(({ start, end }) => position >= start && position < end);
        if (index < 0) return followed.length === 0;
        const kept = position - pieces[index].start + index * (b - a);
        return Math.abs(followed[0].position - kept * ratio) <= 2 && followed[0].length === 0;
      },
    ),
    { seed: 14, numRuns: 500 },
  );
});

test("fades that are longer than their track draw a warning", async () => {
  expect((await finished(walls, { fade: "2" })).warnings).toEqual([
    expect.stringContaining("longer than its 3.0 s"),
  ]);
  expect((await finished(walls, { fade: "1.5" })).warnings).toEqual([]);
});
