import { expect, test } from "vitest";
import { resampled } from "../../../../../shared/engine/finish/output/resampled.ts";
import { expectSameHoweverRead } from "../../../../support/finish.ts";
import { resamplingErrorDb, throughSox } from "../../../../support/signal-errors.ts";
import { chord, differences, generate } from "../../../../support/signals.ts";
import { decibels, peakOf, readAll, sourceOf } from "../../../../support/tones.ts";

const RATES = [
  [96_000, 44_100],
  [96_000, 48_000],
  [44_100, 96_000],
  [95_999, 48_000],
  [96_000 * (80 / 78.26), 96_000],
  [44_100 * (78.26 / 80), 44_100],
  [1600, 384_000],
  [384_000, 16_000],
];

test.each(RATES)(
  "from %d to %d Hz, a sine is exact to -130 dB, or is gone if it would alias",
  async (from, to) => {
    const highest = from / Math.min(from, to);
    for (const share of [0.002, 0.6, 0.907, 0.96, 1.0005, 0.999 * highest].filter((each) => each < highest))
      expect(await resamplingErrorDb(from, to, share), `at ${share} of Nyquist`).toBeLessThan(-130);
  },
);

test("after three hours, positions are still exact to -120 dB at 20 kHz", async () => {
  for (const from of [96_000, 98_134.375])
    expect(await resamplingErrorDb(from, 44_100, 0.907, 10_800)).toBeLessThan(-120);
});

test.each([
  [96_000, 44_100],
  [44_100, 48_000],
])("from %i to %i Hz it gives the samples of SoX's best, up to both ends", async (from, to) => {
  const tones = chord(0.5, { sampleRate: from, hiss: 0 });
  const samples = tones.map(
    (value, t) => (value + 0.2 * Math.sin((1e5 * t) / from)) * Math.sin((Math.PI * t) / tones.length) ** 2,
  );
  const [got] = await readAll(resampled(sourceOf(from, samples), to));
  const wanted = throughSox(samples, from, `rate -v ${to}`);
  expect(got).toHaveLength(wanted.length);
  expect(decibels(peakOf(got.map((value, t) => value - wanted[t])))).toBeLessThan(-115);
});

test("equal rates give the source", () => {
  const source = sourceOf(44_100, chord(0.01));
  expect(resampled(source, 44_100)).toBe(source);
});

test.each([
  [0, 0],
  [1, 0],
  [2, 1],
  [960, 441],
])("%i frames become %i, and silence stays silent", async (frames, wanted) => {
  const [output] = await readAll(resampled(sourceOf(96_000, new Float64Array(frames)), 44_100));
  expect(output).toHaveLength(wanted);
  expect(peakOf(output)).toBe(0);
});

test.each([44_100, 100_000])(
  "at %i Hz each channel is resampled alone, to the same bits however it is read",
  async (rate) => {
    const channels = [1, 2, 3].map((k) => generate(80_000, (t) => Math.sin((t * t) / (1e5 * k))));
    const open = () => resampled(sourceOf(96_000.5, ...channels), rate);
    await expectSameHoweverRead(open);
    for (const [channel, together] of (await readAll(open())).entries()) {
      const [alone] = await readAll(resampled(sourceOf(96_000.5, channels[channel]), rate));
      expect(differences(alone, together)).toEqual([]);
    }
  },
);
