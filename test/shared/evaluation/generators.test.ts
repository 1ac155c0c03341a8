import { expect, test } from "vitest";
import { powerSpectrum } from "../../../shared/engine/dsp/fft.ts";
import {
  butterworthResponse,
  clicksAtSnr,
  generateClicks,
} from "../../../shared/evaluation/click-generator.ts";
import { measureDifference } from "../../../shared/evaluation/difference.ts";
import { withRandomImpulses } from "../../../shared/evaluation/random-impulses.ts";

const sampleRate = 44100;
const music = new Float64Array(10 * sampleRate).map((_, n) => 0.3 * Math.sin(0.05 * n));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const variance = (values) => mean(values.map((value) => value ** 2)) - mean(values) ** 2;

test("intervals have the gamma distribution's mean and variance", () => {
  const { positions } = generateClicks(200 * sampleRate, sampleRate, 1);
  const intervals = positions.slice(1).map((position, i) => position - positions[i]);
  expect(mean(intervals) / (0.2 * 2433.8)).toBeCloseTo(1, 1);
  expect(variance(intervals) / (0.2 * 2433.8 ** 2)).toBeCloseTo(1, 1);
});

test("lone clicks have lognormal areas of either sign", () => {
  const { disturbance, positions } = generateClicks(200 * sampleRate, sampleRate, 2);
  const areas = positions
    .filter((at, i) => at - positions[i - 1] > 200 && positions[i + 1] - at > 200)
    .map((at) => disturbance.subarray(at, at + 200).reduce((sum, sample) => sum + sample));
  const logs = areas.map((area) => Math.log(Math.abs(area)));
  expect(mean(logs)).toBeCloseTo(-3.63, 1);
  expect(Math.sqrt(variance(logs))).toBeCloseTo(0.74, 1);
  expect(Math.abs(mean(areas.map(Math.sign)))).toBeLessThan(0.06);
});

test("the filter has a third-order Butterworth's response", () => {
  const power = powerSpectrum(butterworthResponse(6000, 48000), 256);
  for (const bin of [0, 16, 32, 64, 100]) {
    const warped = Math.tan((Math.PI * bin) / 256) / Math.tan(Math.PI / 8);
    expect(power[bin] * (1 + warped ** 6)).toBeCloseTo(1, 6);
  }
});

test.each(["gain", "density"])("the SNR is as asked for, by %s", (by) => {
  for (const snrDb of [20, 30, 40, 50]) {
    const { disturbance } = clicksAtSnr(music, { sampleRate, snrDb, by, seed: 3 });
    const damaged = music.map((sample, n) => sample + disturbance[n]);
    expect(measureDifference([music], [damaged]).snrDb).toBeCloseTo(snrDb, 6);
  }
});

test("10 dB more SNR means the same clicks by gain, and about a tenth as many by density", () => {
  const count = (snrDb, by) => clicksAtSnr(music, { sampleRate, snrDb, by, seed: 4 }).positions.length;
  expect(count(30, "gain")).toBe(count(20, "gain"));
  expect(Math.log10(count(20, "density") / count(30, "density"))).toBeCloseTo(1, 0);
});

test("a seed fixes the clicks, and silence gets none", () => {
  const positions = (seed) => generateClicks(sampleRate, sampleRate, seed).positions;
  expect(positions(5)).toEqual(positions(5));
  expect(positions(5)).not.toEqual(positions(6));
  const { disturbance } = clicksAtSnr(new Float64Array(8000), {
    sampleRate: 8000,
    snrDb: 40,
    by: "density",
    seed: 1,
  });
  expect(disturbance.every((sample) => sample === 0)).toBe(true);
});

test("random impulses replace the given share of samples, within the music's range", () => {
  const { damaged, positions } = withRandomImpulses(music, 0.05, 1);
  expect(positions.length / music.length).toBeCloseTo(0.05, 2);
  expect(measureDifference([music], [damaged]).differingSamples).toBe(positions.length);
  expect(variance(positions.map((n) => damaged[n]))).toBeCloseTo(0.3 ** 2 / 3, 3);
});
