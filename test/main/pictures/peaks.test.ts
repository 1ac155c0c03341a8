import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { measureMaster } from "../../../main/workers/measure-peaks.ts";
import { measurePeaks, measureSharpness, Pyramid } from "../../../shared/engine/dsp/peak-pyramid.ts";
import { SidePeaks } from "../../../main/pictures/side-peaks.ts";
import { spectrogramTile } from "../../../main/pictures/spectrogram.ts";
import { heightOfFrequency } from "../../../shared/contract/api/audio.ts";
import { axisOf, FREQUENCY_SCALES, heightOn } from "../../../shared/contract/frequency-axis.ts";
import { choiceOf, LOOKS } from "../../../renderer/waveform/spectrum-look.ts";
import { memorySource } from "../../../shared/engine/in-memory.ts";
import { scratchFolder } from "../../support/folders.ts";
import { writeMaster } from "../../support/write-master.ts";
import { pagesOf } from "../../../shared/rendition/pages/page.ts";
import { spellPage } from "../../../shared/rendition/pages/plain-page.ts";

const FRAMES = 1_100_003;

async function side() {
  const folder = scratchFolder();
  const samples = Float64Array.from(
    { length: FRAMES },
    (_, n) => Math.round(8000 * Math.sin(n * n * 1e-7)) / 32768,
  );
  const path = await writeMaster(join(folder, "side.wav"), { sampleRate: 8000, channels: [samples] });
  const master = { path, sha256: "abc", channels: 1, frames: FRAMES };
  const tasks = [];
  const inWorker = (task) => (tasks.push(task), measureMaster(task));
  return {
    master,
    samples,
    tasks,
    cache: join(folder, "peaks"),
    open: () => new SidePeaks(master, { folder: join(folder, "peaks"), inWorker }),
  };
}

const repairs = (revision, ...starts) => ({
  id: 1,
  revision,
  stamp: `r${revision}`,
  layersIn(span) {
    const patches = starts.map((start) => ({ channel: 0, start, samples: Float64Array.of(0.75) }));
    const pages = pagesOf(span).map((page) => [page, [{ plain: true, data: spellPage(page, patches) }]]);
    return new Map(pages.filter(([, [{ data }]]) => data));
  },
});

async function settle(peaks, master, state) {
  await peaks.update(master, state);
  await expect.poll(() => peaks.progress, { timeout: 60_000 }).toBe(1);
}

function expectPeaks([pyramid], samples, ...patched) {
  const expected = samples.slice();
  for (const frame of patched) expected[frame] = 0.75;
  for (const level of [4, 6, 11])
    expect(pyramid.read(level, 0, Infinity)).toEqual(measurePeaks(expected, 4 ** level));
}

test("peaks are measured once, and again if their file is damaged", async () => {
  const { master, samples, tasks, cache, open } = await side();
  await settle(open(), master, repairs(0, 500));
  tasks.length = 0;
  const reopened = open();
  await reopened.update(master, repairs(0, 500));
  expect(tasks).toEqual([]);
  expectPeaks(reopened.original, samples);
  expectPeaks(reopened.restored, samples, 500);

  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), "cut short");
  const again = open();
  await settle(again, master, repairs(0, 500));
  expectPeaks(again.restored, samples, 500);
});

test("a known edit is mended on the spot, and an unknown one by measuring again", async () => {
  const { master, samples, tasks, open } = await side();
  const peaks = open();
  await settle(peaks, master, repairs(0, 500));
  tasks.length = 0;
  peaks.noteEdit(1, 1, [{ start: FRAMES - 1, end: FRAMES }]);
  peaks.noteEdit(1, 2, [{ start: 500, end: 501 }]);
  await peaks.update(master, repairs(2, FRAMES - 1));
  expect(tasks).toEqual([]);
  expectPeaks(peaks.restored, samples, FRAMES - 1);

  await settle(peaks, master, repairs(3, 70_000));
  expectPeaks(peaks.restored, samples, 70_000);
});

test("a master that cannot be read is reported", async () => {
  const { master, open } = await side();
  const peaks = open();
  const gone = { ...master, path: `${master.path}.gone` };
  await settle(peaks, gone, undefined);
  await expect(peaks.update(gone, undefined)).rejects.toThrow(/side\.wav\.gone/);
});

function tileOf(channels, level, choice) {
  const sharpness = async () => new Pyramid(measureSharpness(channels));
  return spectrogramTile(memorySource({ sampleRate: 48_000, channels }), level, 0, sharpness, choice);
}

test.each([0, 255, 256, 5000, 16_383])(
  "far out, a click %i frames into a column shows there",
  async (offset) => {
    const hum = () => Float64Array.from({ length: 100_000 }, (_, n) => 0.5 * Math.sin(n / 50));
    const channels = [hum(), hum()];
    channels[1][3 * 2 ** 14 + offset] += 0.1;
    const trebleOfRight = (await tileOf(channels, 14)).subarray(256 * (256 + 20));
    expect(trebleOfRight[3]).toBeGreaterThan(trebleOfRight[2] + 80);
  },
);

test.each([3, 8, 11, 13])("at level %i, a tone lies at its frequency and its level", async (level) => {
  const tone = Float64Array.from(
    { length: 200_000 },
    (_, n) => 0.1 * Math.sin((2 * Math.PI * 6000 * n) / 48_000),
  );
  const tile = await tileOf([tone], level);
  const column = Array.from({ length: 256 }, (_, row) => tile[256 * row + 20]);
  expect(column[255 - Math.floor(256 * heightOfFrequency(6000, 48_000))]).toBeCloseTo(
    (255 * 100) / 120,
    -0.7,
  );
  expect(column[20]).toBeLessThan(80);
});

const tones = (size, ...frequencies) =>
  Float64Array.from({ length: 150_000 }, (_, n) =>
    frequencies.reduce((sum, hertz) => sum + size * Math.sin((2 * Math.PI * hertz * n) / 48_000), 0),
  );

/** The level in dB at a frequency and a column. */
async function pictureOf(samples, level, choice) {
  const tile = await tileOf([samples], level, choice);
  const rowOf = (hertz) => 255 - Math.floor(256 * heightOn(axisOf(48_000, choice), hertz));
  return (hertz, column) => -120 * (1 - tile[256 * rowOf(hertz) + column] / 255);
}

test.each(FREQUENCY_SCALES.flatMap((scale) => [5, 300].map((windowMs) => [scale, windowMs])))(
  "on a %s scale with a %i ms window, a tone lies at its frequency and its level",
  async (scale, windowMs) => {
    const at = await pictureOf(tones(0.1, 3000), 8, { scale, lowHz: 500, highHz: 9000, windowMs });
    expect(Math.abs(at(3000, 200) + 20)).toBeLessThan(1.5);
    expect(Math.max(at(1500, 200), at(6000, 200))).toBeLessThan(-65);
  },
);

test.each([
  ["hum", 7, 255],
  ["hum", 16, 1],
  ["rumble", 10, 70],
])("the %s view parts 50 from 60 Hz at level %i", async (name, level, column) => {
  const at = await pictureOf(tones(0.01, 50, 60), level, choiceOf(LOOKS[name], 48_000));
  for (const hertz of [50, 60]) expect(Math.abs(at(hertz, column) + 40)).toBeLessThan(1.5);
  expect(at(55, column)).toBeLessThan(-58);
});

test("loud treble folds no false hum into a low range", async () => {
  const at = await pictureOf(
    tones(0.3, 6000 - 390, 12_000 + 200, 24_000 - 100),
    10,
    choiceOf(LOOKS.hum, 48_000),
  );
  for (const hertz of [390, 200, 100]) expect(at(hertz, 70)).toBeLessThan(-90);
});

test("the crackle view parts two faint ticks 3 ms apart, which the standard view runs together", async () => {
  const samples = tones(0.3, 440);
  for (const column of [100, 109]) samples[16 * column + 8] += 0.01;
  const dipIn = async (look) => {
    const at = await pictureOf(samples, 4, choiceOf(look, 48_000));
    return at(12_000, 100) - at(12_000, 104);
  };
  expect(await dipIn(LOOKS.crackle)).toBeGreaterThan(20);
  expect(await dipIn(LOOKS.standard)).toBeLessThan(6);
});

test("a range above what the rate holds, and the longest window on a moment of audio, still give a tile", async () => {
  const moment = tones(0.1, 18_000).subarray(0, 480);
  for (const choice of [
    { lowHz: 30_000, highHz: 40_000 },
    { windowMs: 2000 },
    { scale: "logarithmic", highHz: 1, windowMs: 21 },
  ]) {
    const tile = await tileOf([moment], 0, choice);
    expect(tile).toHaveLength(256 * 256);
    expect(tile.some((level) => level > 0)).toBe(true);
  }
});
