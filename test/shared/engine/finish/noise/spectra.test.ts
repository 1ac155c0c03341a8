import { expect, test } from "vitest";
import { spectrumSchema } from "../../../../../shared/contract/finish.ts";
import { FLOOR_DB } from "../../../../../shared/engine/finish/noise/densities.ts";
import { learnNoise } from "../../../../../shared/engine/finish/noise/learn-noise.ts";
import { meanSpectrum } from "../../../../../shared/engine/finish/noise/mean-spectrum.ts";
import { findQuiet } from "../../../../../shared/engine/finish/noise/quiet.ts";
import { drawnSide, whiteNoise } from "../../../../support/drawn-side.ts";
import { chord, withClicks } from "../../../../support/signals.ts";
import { formulaSource, sourceOf } from "../../../../support/tones.ts";

const RATE = 24_000;
const all = ({ info }) => [{ start: 0, end: info.frames }];
const whiteDb = (deviation) => 10 * Math.log10((2 * deviation ** 2) / RATE);

const levelsIn = ({ hertz, db }, low, high, channel = 0) =>
  db[channel].filter((_, i) => hertz[i] >= low && hertz[i] < high);
const meanIn = (...band) => levelsIn(...band).reduce((sum, db, _, { length }) => sum + db / length, 0);
const BANDS = [
  [100, 500],
  [500, 2000],
  [2000, 11_000],
];

test.each(["grooves", "quietest"])(
  "white noise from the %s has its true density, in each channel",
  async (from) => {
    const source = sourceOf(RATE, whiteNoise(5 * RATE, 0.01), whiteNoise(5 * RATE, 0.001, 2));
    const noise = spectrumSchema.parse(await learnNoise(source, all(source), from));
    expect(noise.hertz).toEqual(noise.hertz.toSorted((a, b) => a - b));
    for (const band of BANDS) {
      expect(Math.abs(meanIn(noise, ...band, 0) - whiteDb(0.01))).toBeLessThan(0.7);
      expect(Math.abs(meanIn(noise, ...band, 1) - whiteDb(0.001))).toBeLessThan(0.7);
    }
  },
);

test("clicks with many times the noise's energy raise it by under a decibel", async () => {
  const places = Array.from({ length: 12 }, (_, i) => 1000 + 7919 * i);
  const clicked = withClicks(whiteNoise(4 * RATE, 0.001), places, {
    sampleRate: RATE,
    size: 0.5,
    hertz: 3000,
  });
  const source = sourceOf(RATE, clicked);
  const noise = await learnNoise(source, all(source), "marked");
  for (const band of BANDS) expect(Math.abs(meanIn(noise, ...band) - whiteDb(0.001))).toBeLessThan(1);
});

test("a held chord is left out of the noise beneath it", async () => {
  const source = sourceOf(RATE, chord(5, { sampleRate: RATE, hiss: 0.002 }));
  const { from, stretches } = await findQuiet(source);
  const noise = await learnNoise(source, stretches, from);
  expect(from).toBe("quietest");
  expect(Math.max(...levelsIn(noise, 20, 12_000))).toBeLessThan(whiteDb(0.002) + 20);
  expect(Math.abs(meanIn(noise, 2000, 11_000) - whiteDb(0.002))).toBeLessThan(0.7);
});

test("a wash of music that never rests is not taken for noise", async () => {
  const { samples } = drawnSide([{ kind: "wash", seconds: 5, fall: 5 }], { sampleRate: RATE, noise: 0 });
  const source = sourceOf(RATE, samples);
  const noise = await learnNoise(source, (await findQuiet(source)).stretches, "quietest");
  expect(meanIn(noise, 500, 11_000)).toBeLessThan(whiteDb(0.05) - 25 - 8);
});

test.each([[[]], [[{ start: 0, end: RATE }]], [[{ start: 2 * RATE, end: 3 * RATE }]]])(
  "stretches with nothing in them give the floor: %j",
  async (stretches) => {
    for (const from of ["marked", "quietest"]) {
      const noise = spectrumSchema.parse(
        await learnNoise(sourceOf(RATE, new Float64Array(RATE)), stretches, from),
      );
      expect(new Set(noise.db[0])).toEqual(new Set([FLOOR_DB]));
    }
  },
);

test("an hour is sampled, and not read whole", async () => {
  let frames = 0;
  const hour = formulaSource(4000, 3600 * 4000, (t) => (frames++, Math.sin(t)));
  await learnNoise(hour, all(hour), "marked");
  expect(frames).toBeLessThan(10 * 4000);
  await meanSpectrum(hour);
  expect(frames).toBeLessThan(60 * 4000);
});

test("the mean spectrum leaves out what is 10 dB down, and integrates to the mean square of the rest", async () => {
  const tone = (t) => (t < 10 * RATE ? 0.2 : 0.002) * Math.sin((2 * Math.PI * 1000 * t) / RATE);
  const { hertz, db } = spectrumSchema.parse(await meanSpectrum(formulaSource(RATE, 20 * RATE, tone)));
  const power = db[0].reduce(
    (sum, level, i) => sum + (10 ** (level / 10) * ((hertz[i + 1] ?? 0) - (hertz[i - 1] ?? 0))) / 2,
    0,
  );
  expect(Math.abs(10 * Math.log10(power / 0.02))).toBeLessThan(0.5);
  expect(Math.abs(hertz[db[0].indexOf(Math.max(...db[0]))] - 1000)).toBeLessThan(20);
});

test.each([0, 5, 480])("%i frames of silence have a mean spectrum at the floor", async (frames) => {
  const { db } = spectrumSchema.parse(await meanSpectrum(sourceOf(RATE, new Float64Array(frames))));
  expect(new Set(db[0])).toEqual(new Set([FLOOR_DB]));
});
